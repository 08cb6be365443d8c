package solver

import (
	"fmt"
	"math"
	"slices"

	"github.com/ladmpsap/pathway/internal/vec"
	"github.com/ladmpsap/pathway/solver/prox"
)

// etaMargin makes the inequality η > n‖A‖² strict.
const etaMargin = 1.02

// block is a Block with its buffers.
type block struct {
	Block
	separable prox.Separable

	step  float64   // 1/τ
	steps []float64 // 1/τ for each coordinate, if they vary

	gradient     []float64 // ∇g at the current point
	nextGradient []float64 // ∇g at the next point, once measured
	image        []float64 // A x
	scratch      []float64 // as long as x
}

// withEta returns the blocks with the default η filled in, for n blocks that
// move at once.
func withEta(blocks []Block, n int) ([]Block, error) {
	blocks = slices.Clone(blocks)
	for i, b := range blocks {
		given := b.Eta != 0 || b.EtaEach != nil
		if given && b.Set == nil {
			continue
		}
		norm := b.Map.Norm()
		if !(norm > 0 && finite(norm)) {
			return nil, fmt.Errorf("solver: block %d: the norm of the map is zero or not finite", i)
		}
		switch {
		case given:
		case b.Set != nil:
			blocks[i].Eta = etaMargin * float64(n+2) * norm * norm
		default:
			blocks[i].Eta = etaMargin * float64(n) * norm * norm
		}
	}
	return blocks, nil
}

func newBlock(b Block) *block {
	rows, cols := b.Map.Dims()
	k := &block{Block: b, image: vec.Make(rows), scratch: vec.Make(cols)}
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

// rowsOf returns the part of a constraint-sized vector that the block touches.
func (b *block) rowsOf(v []float64) []float64 { return v[b.Offset:][:len(b.image)] }

// update is equation (37):
//
//	next = prox of h/τ at x - (A'λ̂ + ∇g(x)) / τ.
//
// It leaves A'λ̂ in b.scratch and A next in b.image.
func (b *block) update(next, x, lambdaHat []float64) {
	b.Map.Adjoint(b.scratch, b.rowsOf(lambdaHat))
	direction := b.scratch
	if b.Gradient != nil {
		vec.AddScaled(next, b.scratch, 1, b.gradient)
		direction = next
	}
	if b.steps == nil {
		vec.AddScaled(next, x, -b.step, direction)
	} else {
		vec.SubMul(next, x, b.steps, direction)
	}
	if b.separable != nil {
		b.separable.ProxEach(next, b.steps)
	} else if b.Prox != nil {
		b.Prox.Prox(next, b.step)
	}
	b.Map.Apply(b.image, next)
}

// at returns each[k], or all if each is nil.
func at(each []float64, k int, all float64) float64 {
	if each == nil {
		return all
	}
	return each[k]
}
