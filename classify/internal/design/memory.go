package design

import "github.com/ladmpsap/pathway/internal/vec"

// Bytes bounds the memory of a Matrix and its columns, apart from the quantised copy that it may share. It
// has its own copy of some rows, exact and rounded.
func Bytes(samples, genes, copied, outputs int) int64 {
	// Slice headers, scales and coefficients: the matrix's own, those of three paths'
	// columns, and each workspace's for its products and their union.
	perGene := int64(750 + 100*outputs)
	perSample := int64(8 * (4*vec.MaxBatch + 4*outputs))
	// The allocator rounds each gathered or copied row up, by an eighth at most.
	rowBytes := 9 * int64(samples+8)
	rows := int64(min(genes, DefaultLimits.GatherLimit/max(samples, 1)) + copied)
	return perGene*int64(genes) + perSample*int64(samples) + rows*rowBytes + QuantisedBytes(samples+samples/8+32, copied)
}

// QuantisedBytes is the memory of a quantised copy.
func QuantisedBytes(samples, genes int) int64 {
	return 2 * int64(samples+vec.Int16Block) * int64(genes)
}
