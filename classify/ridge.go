package classify

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/ladmpsap/pathway/internal/vec"
	"github.com/ladmpsap/pathway/solver"
	"github.com/ladmpsap/pathway/solver/prox"
)

// ridge is μ‖w‖²/2. All of its genes are in the working set.
type ridge struct {
	all []int
	mu  float64
	w   []float64

	lastNorm float64 // ‖w‖ at the μ before the last
}

func newRidge(genes []int) *ridge { return &ridge{all: genes, w: make([]float64, len(genes))} }

// restart returns a hundredth of the trace of X'X/n, or 10 if that is more. Few
// directions of the loss are curved as much.
func (r *ridge) restart([]float64) float64 {
	clear(r.w)
	r.lastNorm = 0
	return max(10, float64(len(r.all))/100)
}

// begin lets the weights go on growing, a little slower than they did.
func (r *ridge) begin(mu, ahead float64, _ []float64) {
	norm := vec.Norm(r.w)
	if r.lastNorm > 0 {
		floats.Scale(math.Pow(norm/r.lastNorm, 0.8*ahead), r.w)
	}
	r.mu, r.lastNorm = mu, norm
}

func (r *ridge) genes() []int { return r.all }

func (r *ridge) weights() ([]float64, float64) { return r.w, r.mu * vec.Dot(r.w, r.w) / 2 }

// dual needs no scaling: the conjugate, ‖X'θ‖²/(2μ), is finite everywhere.
func (r *ridge) dual(gradient []float64) dualPoint {
	return dualPoint{scale: 1, conjugate: vec.Dot(gradient, gradient) / (2 * r.mu)}
}

func (r *ridge) dualWhole(_ []float64, working dualPoint) dualPoint { return working }
func (r *ridge) grow() bool                                         { return false }

// pose damps only once a round has taken dampAfter iterations. Most ridge fits end
// before the longer steps could repay the search for them.
func (r *ridge) pose(c *coupling) *program {
	const dampAfter = 20
	eta := c.eta
	if c.longest >= dampAfter {
		eta = c.dampedEta
	}
	block := solver.Block{Prox: prox.SquaredL2(r.mu), Map: c, Eta: eta(c)}
	return &program{blocks: []solver.Block{block}, x: [][]float64{r.w}}
}

func (r *ridge) adopt(at solver.Point)                { copy(r.w, at.X[0]) }
func (r *ridge) selected(func(int, []int, []float64)) {}
