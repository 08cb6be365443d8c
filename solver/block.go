package solver

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/ladmpsap/pathway/internal/vec"
	"github.com/ladmpsap/pathway/solver/linop"
	"github.com/ladmpsap/pathway/solver/prox"
)

// etaMargin makes the inequality η > n‖A‖² strict.
const etaMargin = 1.02

// block is a Block with its buffers.
type block struct {
	Block
	separable prox.Separable
	squares   linop.Map // A with its entries squared; nil if unknown or not needed

	step  float64   // 1/τ
	steps []float64 // 1/τ for each coordinate, if they vary

	gradient     []float64 // ∇g at the current point
	nextGradient []float64 // ∇g at the next point, once measured
	scratch      []float64 // as long as x

	// A x is factor times image. If direct, A is a multiple of the identity, and
	// the image is x itself, which spares each iteration two copies.
	image  []float64
	factor float64
	direct bool
	rows   int
	// descended says that only the prox remains of a direct block's next update.
	descended bool
}

// setEta fills in the paper's η for the caller's own blocks, as they were stated.
func setEta(blocks, stated []Block, alternate bool) error {
	for i, b := range stated {
		if b.hasEta() && b.Set == nil {
			continue
		}
		norm := b.Map.Norm()
		if !(norm > 0 && finite(norm)) {
			return errNorm(i)
		}
		sharing := len(stated) // how many blocks move at once
		if alternate {
			sharing = 1
		} else if b.Set != nil {
			sharing += 2
		}
		if !b.hasEta() {
			blocks[i].Eta = etaMargin * float64(sharing) * norm * norm
		}
	}
	return nil
}

func newBlock(b Block) *block {
	rows, cols := b.Map.Dims()
	k := &block{Block: b, rows: rows, factor: 1, scratch: vec.Make(cols)}
	if identity, ok := b.Map.(interface{ IdentityScale() float64 }); ok && b.Gradient == nil && !b.stepsVary() {
		k.direct, k.factor = true, identity.IdentityScale()
	} else {
		k.image = vec.Make(rows)
	}
	if b.Gradient != nil {
		k.gradient, k.nextGradient = vec.Make(cols), vec.Make(cols)
	}
	if b.stepsVary() {
		k.steps = vec.Make(cols)
		k.separable, _ = b.Prox.(prox.Separable)
	}
	return k
}

// setBeta sets the steps to 1/τ, where τ = T + β η.
func (b *block) setBeta(beta float64) {
	b.step = 1 / (b.Lipschitz + beta*b.Eta)
	for k := range b.steps {
		b.steps[k] = 1 / (at(b.LipschitzEach, k, b.Lipschitz) + beta*at(b.EtaEach, k, b.Eta))
	}
}

// rootTau sets dst to √τ, the weights of the norm in which steps contract.
func (b *block) rootTau(dst []float64) {
	for k := range dst {
		dst[k] = 1 / math.Sqrt(at(b.steps, k, b.step))
	}
}

// timesTau sets dst to τ x.
func (b *block) timesTau(dst, x []float64) {
	if b.steps == nil {
		floats.ScaleTo(dst, 1/b.step, x)
	} else {
		floats.DivTo(dst, x, b.steps)
	}
}

// primalSquare returns Σ η x², the square of a length in the units of the constraint.
func (b *block) primalSquare(x []float64) float64 {
	if b.EtaEach == nil {
		return b.Eta * vec.Dot(x, x)
	}
	var sum float64
	for k, eta := range b.EtaEach {
		sum += eta * x[k] * x[k]
	}
	return sum
}

// dualNorm returns √(Σ g²/η), the length of a gradient in the units of λ.
func (b *block) dualNorm(g []float64) float64 {
	if b.EtaEach == nil {
		return vec.Norm(g) / math.Sqrt(b.Eta)
	}
	var sum float64
	for k, eta := range b.EtaEach {
		if eta > 0 {
			sum += g[k] * g[k] / eta
		}
	}
	return math.Sqrt(sum)
}

func (b *block) largestEta() float64 { return max(b.Eta, vec.Largest(b.EtaEach)) }

// rowsOf returns the part of a constraint-sized vector that the block touches.
func (b *block) rowsOf(v []float64) []float64 { return v[b.Offset:][:b.rows] }

// update is equation (37):
//
//	next = prox of h/τ at x - (A'λ̂ + ∇g(x)) / τ.
//
// Unless direct, it leaves A'λ̂ in b.scratch.
func (b *block) update(next, x, lambdaHat []float64) {
	if b.direct {
		if !b.descended {
			vec.AddScaled(next, x, -b.step*b.factor, b.rowsOf(lambdaHat))
		}
		b.prox(next)
		b.apply(next)
		return
	}
	b.Map.Adjoint(b.scratch, b.rowsOf(lambdaHat))
	direction := b.scratch
	if b.Gradient != nil {
		vec.AddScaled(next, b.scratch, 1, b.gradient)
		direction = next
	}
	b.descend(next, x, direction)
	b.apply(next)
}

// apply makes the image that of x.
func (b *block) apply(x []float64) {
	if b.direct {
		b.image = x
	} else {
		b.Map.Apply(b.image, x)
	}
}

// descend sets next to the prox of h/τ at x - direction/τ.
func (b *block) descend(next, x, direction []float64) {
	if b.steps == nil {
		vec.AddScaled(next, x, -b.step, direction)
	} else {
		vec.SubMul(next, x, b.steps, direction)
	}
	b.prox(next)
}

func (b *block) prox(x []float64) {
	if b.separable != nil {
		b.separable.ProxEach(x, b.steps)
	} else if b.Prox != nil {
		b.Prox.Prox(x, b.step)
	}
}

// at returns each[k], or all if each is nil.
func at(each []float64, k int, all float64) float64 {
	if each == nil {
		return all
	}
	return each[k]
}
