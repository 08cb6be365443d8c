package classify

import (
	"errors"
	"math"

	"github.com/ladmpsap/pathway/internal/loss"
	"github.com/ladmpsap/pathway/internal/seq"
	"github.com/ladmpsap/pathway/internal/vec"
	"github.com/ladmpsap/pathway/outcome"
)

// Binary says of each sample whether it is of the positive class. A score is a log-odds, and the
// loss is Σ c_i log(1 + exp(-y_i u_i)) with y_i = ±1.
type Binary []bool

// Kind returns [KindBinary].
func (b Binary) Kind() Kind { return KindBinary }

// Outcome returns the response as plain data.
func (b Binary) Outcome() outcome.Outcome { return outcome.Outcome{Kind: outcome.Binary, Positive: b} }

// Len returns the number of samples.
func (b Binary) Len() int { return len(b) }

// Outputs returns 1.
func (b Binary) Outputs() int { return 1 }

// Select returns the response of the given samples.
func (b Binary) Select(samples []int) Response { return seq.Select(b, samples) }

func (b Binary) check(ClassWeight) error { return nil }

func (b Binary) objective(weight ClassWeight) (objective, error) {
	n, positives := len(b), seq.Count(b, true)
	if positives == 0 || positives == n {
		return objective{}, &ResponseError{"the training samples are all of one class", "add samples of the other"}
	}
	c, prior := vec.Make(n), weight.Prior(positives, n-positives)
	for i, positive := range b {
		c[i] = (1 - prior) / float64(n-positives)
		if positive {
			c[i] = prior / float64(positives)
		}
	}
	return objective{loss.Logistic(b, c), 0, 1}, nil
}

func (b Binary) describe(m *Model, weight ClassWeight, _ []float64) {
	positives := seq.Count(b, true)
	m.Prior, m.Prevalence = weight.Prior(positives, len(b)-positives), float64(positives)/float64(len(b))
}

func checkBinaryModel(m *Model) error {
	switch {
	case m.PositiveClass == "" || m.NegativeClass == "" || m.PositiveClass == m.NegativeClass:
		return errors.New("it does not name two classes")
	case !isShare(m.Prior) || !isShare(m.Prevalence):
		return errors.New("its prior and prevalence must lie between 0 and 1")
	}
	return nil
}

func isShare(p float64) bool { return p > 0 && p < 1 }

// Probability returns the probability of the positive class at a score.
func Probability(score float64) float64 { return 1 / (1 + math.Exp(-score)) }

// PriorShift is what to add to a score that assumes one share of positive samples,
// for the log-odds under another.
func PriorShift(assumed, actual float64) float64 {
	return math.Log(actual/(1-actual)) - math.Log(assumed/(1-assumed))
}
