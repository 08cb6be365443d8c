// Package scaling preconditions the constraint Σ A_i x_i = b.
//
// It finds a matrix S that multiplies the constraint, and a diagonal matrix η_i
// for each block, such that Σ S A_i η_i⁻¹ A_i' S' has no eigenvalue above 1, as
// convergence needs, and few far below 1, which would slow it.
//
// The first stage equilibrates the rows and the columns, which undoes their
// units. The second whitens the rows, which undoes their correlation; it needs
// an eigendecomposition, so the constraint must have few rows or few columns.
package scaling

import (
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/ladmpsap/pathway/solver/internal/lanczos"
	"github.com/ladmpsap/pathway/solver/linop"
)

// A Term is one block's A x.
type Term struct {
	Map, Squares linop.Map // A, and the squares of its entries
	Offset       int       // the first row
	// Part groups the columns that must share their η. Nil means all of them.
	Part func(col int) int

	// Eta is the result: the diagonal of η.
	Eta []float64

	entrywise bool // each column is known to be a part of its own
}

func (t *Term) cols() int {
	_, cols := t.Map.Dims()
	return cols
}

func (t *Term) rowsOf(v []float64) []float64 {
	rows, _ := t.Map.Dims()
	return v[t.Offset:][:rows]
}

// Equilibrate is the first stage. It returns a diagonal S, and sets each Eta in
// the right proportions. [Rows.Whiten] or [Rows.Bound] must follow.
func Equilibrate(terms []*Term, rows int) (s Rows, nonzeros int) {
	weights, nonzeros := rowWeights(terms, rows)
	for _, t := range terms {
		t.Eta = columnWeights(t, weights)
	}
	return newRows(weights), nonzeros
}

// Bound multiplies the Eta of terms that move at once by the least factor that
// makes them valid under s.
func (s Rows) Bound(terms []*Term, rows int) {
	diagonal, rest := splitDiagonal(terms, rows)
	s.Equilibrate(diagonal)
	s.Equilibrate(diagonal)
	norm2 := floats.Max(diagonal)
	if len(rest) > 0 {
		if floats.Min(diagonal) < norm2 { // or else it adds to every eigenvalue alike
			norm2, rest = 0, terms
		}
		norm := lanczos.Norm(newJoined(rest, rows, s.diagonal), 0.05)
		norm2 += norm * norm
	}
	for _, t := range terms {
		floats.Scale(norm2, t.Eta)
	}
}

func ones(n int) []float64 { return slices.Repeat([]float64{1}, n) }
