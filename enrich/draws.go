package enrich

import (
	"context"

	"github.com/ladmpsap/pathway/groups"
	"github.com/ladmpsap/pathway/internal/gemm"
)

const (
	// mostHeld bounds the values of which the test keeps a copy. A larger study's genes are
	// standardised anew, blockSize at a time, for each round of about longRound rows of outcomes.
	mostHeld  = 64 << 20
	blockSize = 480
	longRound = 20 * batchSize
)

// drawBatch is a batch of outcomes, and their products with every gene. Both have a column for each.
type drawBatch struct {
	outcomes, products gemm.Matrix
	draws              int
}

func newDrawBatch(g *genes) *drawBatch {
	rows := len(g.layout.outcome) * batchSize
	return &drawBatch{outcomes: gemm.New(len(g.layout.units), rows), products: gemm.New(len(g.indices), rows)}
}

// draw takes so many outcomes, each an orthonormal basis.
func (t *drawBatch) draw(next func() [][]float64, draws int) {
	t.draws = draws
	for c := range draws {
		for k, row := range next() {
			for u, v := range row {
				t.outcomes.Row(u)[k*batchSize+c] = v
			}
		}
	}
}

// roundSize is the number of batches that are multiplied together.
func roundSize(held bool, outcomeRows, workers int) int {
	if held {
		return workers
	}
	return max(workers, longRound/batchSize/outcomeRows)
}

// multiply shares the blocks of genes among the workers. It leaves off if the context ends.
func (d *resampler) multiply(ctx context.Context, drawBatches []*drawBatch) {
	g := d.workers[0].genes
	d.parallel((len(g.indices)+blockSize-1)/blockSize, func(w worker, k int) {
		if ctx.Err() != nil {
			return
		}
		from, to := k*blockSize, min((k+1)*blockSize, len(g.indices))
		block := g.block(from, to, &w.space)
		for _, t := range drawBatches {
			gemm.Mul(t.products.RowRange(from, to), block, t.outcomes)
		}
	})
}

// Bytes bounds the memory of [Test] on one thread, beside the data.
func Bytes(data Data, sets *groups.Selection) int64 {
	memberships, genes := sets.Dims()
	n, p, rows := int64(len(data.Residuals[0])), int64(genes), len(data.Residuals)
	copied := n * int64(len(sets.Genes()))
	held := copied <= mostHeld
	values := int64(roundSize(held, rows, 1)*rows*batchSize) * (n + p)
	values += 10*int64(memberships) + batchSize*(2*p+int64(int(statistics)+int(questions))*int64(sets.Len())) + blockSize*n
	// Clusters can shorten the rows enough for a copy.
	if held || data.Clusters != nil {
		values += min(copied, mostHeld)
	}
	return 8 * values
}
