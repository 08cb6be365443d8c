package scaling

import (
	"math"

	"github.com/ladmpsap/pathway/internal/vec"
)

// joined is the scaled terms side by side: D [A_1 η_1^(-1/2), A_2 η_2^(-1/2), …].
type joined struct {
	terms      []*Term
	diagonal   []float64 // D, or nil for the identity
	colFactors []float64
	x, y       []float64 // working storage
}

func newJoined(terms []*Term, rows int, diagonal []float64) *joined {
	g := &joined{terms: terms, diagonal: diagonal, y: make([]float64, rows)}
	for _, t := range terms {
		for _, eta := range t.Eta {
			g.colFactors = append(g.colFactors, 1/math.Sqrt(eta))
		}
	}
	g.x = make([]float64, len(g.colFactors))
	return g
}

func (g *joined) Dims() (rows, cols int) { return len(g.y), len(g.x) }

func (g *joined) Apply(dst, x []float64) {
	vec.Mul(g.x, x, g.colFactors)
	x = g.x
	clear(dst)
	for _, t := range g.terms {
		image, sum := t.rowsOf(g.y), t.rowsOf(dst)
		t.Map.Apply(image, x[:t.cols()])
		vec.AddScaled(sum, sum, 1, image)
		x = x[t.cols():]
	}
	if g.diagonal != nil {
		vec.Mul(dst, dst, g.diagonal)
	}
}

func (g *joined) Adjoint(dst, y []float64) {
	if g.diagonal != nil {
		vec.Mul(g.y, y, g.diagonal)
		y = g.y
	}
	rest := dst
	for _, t := range g.terms {
		t.Map.Adjoint(rest[:t.cols()], t.rowsOf(y))
		rest = rest[t.cols():]
	}
	vec.Mul(dst, dst, g.colFactors)
}
