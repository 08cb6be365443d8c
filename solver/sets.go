package solver

import (
	"slices"

	"github.com/ladmpsap/pathway/solver/linop"
)

// withCopies is the reformulation (27). For each block x with a Set it adds a
// block y in that set, and the rows ‖A‖ (x - y) = 0. The paper has 1 for that
// factor; ‖A‖ keeps the new rows in proportion to the old at any scale, and
// Theorem 5 applies as printed to the variable ‖A‖ x.
//
// It returns the blocks, the start and the number of rows, all extended. A
// start that already covers the copies is left as it is.
func withCopies(blocks []Block, start Point, rows int) ([]Block, Point, int) {
	ownBlocks, ownRows := len(blocks), rows
	extendStart := len(start.X) == ownBlocks
	for i, b := range blocks {
		if b.Set == nil {
			continue
		}
		mapRows, cols := b.Map.Dims()
		norm := b.Map.Norm()
		blocks[i].Map = linop.Stack(b.Map, linop.Zero(rows-b.Offset-mapRows, cols), linop.Identity(cols, norm)) // (28)
		blocks = append(blocks, Block{
			Prox: b.Set, Map: linop.Identity(cols, -norm), Offset: rows, Eta: etaMargin * 2 * norm * norm,
		})
		rows += cols
		if extendStart {
			start.X = append(slices.Clip(start.X), start.X[i])
		}
	}
	if len(start.Multiplier) == ownRows {
		start.Multiplier = append(slices.Clip(start.Multiplier), make([]float64, rows-ownRows)...)
	}
	return blocks, start, rows
}
