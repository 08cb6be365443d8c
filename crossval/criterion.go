package crossval

import "math"

// criterion is the held-out loss of the inner folds of one training part. It belongs to one goroutine.
type criterion struct {
	// scored lists, for each fold, the samples whose scores it takes.
	scored [][]int
	// visit gives add the independent parts of the loss, whose weights add up to 1.
	visit func(scores [][]float64, add func(loss, weight float64))
	// size is the number of observations that the loss is a mean over.
	size float64
	// centre is the origin of the scores.
	centre float64
	// leastScale is for a loss that does not end at 0: see [criterion.scale].
	leastScale float64
}

// pointwise is a weighted mean of each held-out sample's own loss.
func pointwise(inner []split, weight func(sample int) float64, loss func(sample int, scores []float64) float64) criterion {
	var c criterion
	for _, s := range inner {
		c.scored, c.size = append(c.scored, s.test), c.size+float64(len(s.test))
	}
	c.visit = func(scores [][]float64, add func(loss, weight float64)) {
		for k, s := range inner {
			outputs := len(scores[k]) / len(s.test)
			for at, i := range s.test {
				add(loss(i, scores[k][at*outputs:][:outputs]), weight(i))
			}
		}
	}
	return c
}

// scale is what a change from the given loss is measured against.
func (c criterion) scale(loss float64) float64 { return max(loss, c.leastScale) }

func (c criterion) loss(scores [][]float64) (mean float64) {
	c.visit(scores, func(loss, weight float64) { mean += weight * loss })
	return mean
}

func (c criterion) point(mu float64, scores [][]float64) TuningPoint {
	var losses, weights []float64
	var mean, variance float64
	c.visit(scores, func(loss, weight float64) {
		losses, weights, mean = append(losses, loss), append(weights, weight), mean+weight*loss
	})
	for k, loss := range losses {
		variance += square(weights[k] * (loss - mean))
	}
	return TuningPoint{Mu: mu, Loss: mean, StandardError: math.Sqrt(variance)}
}
