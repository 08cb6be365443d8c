package design

import "github.com/ladmpsap/pathway/internal/vec"

// Bytes bounds the memory of a Matrix and its columns, apart from the sketch that it may share. It
// has its own copy of some rows, exact and rounded.
func Bytes(samples, genes, copied, outputs int) int64 {
	// Slice headers, scales and coefficients: the matrix's own, those of three paths'
	// columns, and each lane's for its products and their union.
	perGene := int64(750 + 100*outputs)
	perSample := int64(8 * (4*vec.Lanes + 4*outputs))
	// The allocator rounds each gathered or copied row up, by an eighth at most.
	rowBytes := 9 * int64(samples+8)
	rows := int64(min(genes, DefaultLimits.GatherLimit/max(samples, 1)) + copied)
	return perGene*int64(genes) + perSample*int64(samples) + rows*rowBytes + SketchBytes(samples+samples/8+32, copied)
}

// SketchBytes is the memory of a sketch.
func SketchBytes(samples, genes int) int64 { return 2 * int64(samples+vec.Int16Block) * int64(genes) }
