package classify

import (
	"errors"

	"github.com/ladmpsap/pathway/internal/loss"
	"github.com/ladmpsap/pathway/internal/vec"
)

// logistic returns the loss of the given samples.
func logistic(classes []bool, samples []int, weight ClassWeight) (loss.Function, error) {
	n, positives := len(samples), 0
	positive := make([]bool, n)
	for k, i := range samples {
		if positive[k] = classes[i]; positive[k] {
			positives++
		}
	}
	if positives == 0 || positives == n {
		return nil, errors.New("classify: the training samples are all of one class")
	}
	c, prior := vec.Make(n), weight.Prior(positives, n-positives)
	for k := range c {
		if c[k] = (1 - prior) / float64(n-positives); positive[k] {
			c[k] = prior / float64(positives)
		}
	}
	return loss.Logistic(positive, c), nil
}
