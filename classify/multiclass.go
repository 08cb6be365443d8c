package classify

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/ladmpsap/pathway/internal/loss"
	"github.com/ladmpsap/pathway/internal/seq"
	"github.com/ladmpsap/pathway/outcome"
)

// Multiclass puts each sample in one of several classes. A model scores a sample for every class,
// and the loss is Σ c_i (log Σ_k exp u_ik - u_i,class). A set's norm is over its genes and all
// classes, and so is a gene's in the lasso.
type Multiclass struct {
	Names []string `json:"names"`
	// Class holds an index into Names for each sample.
	Class []int `json:"class"`
}

// Kind returns [KindMulticlass].
func (c Multiclass) Kind() Kind { return KindMulticlass }

// Outcome returns the response as plain data.
func (c Multiclass) Outcome() outcome.Outcome {
	return outcome.Outcome{Kind: outcome.Multiclass, Class: c.Class, ClassNames: c.Names}
}

// Len returns the number of samples.
func (c Multiclass) Len() int { return len(c.Class) }

// Outputs returns the number of classes.
func (c Multiclass) Outputs() int { return len(c.Names) }

// Select returns the response of the given samples.
func (c Multiclass) Select(samples []int) Response {
	return Multiclass{c.Names, seq.Select(c.Class, samples)}
}

// Shares returns each class's share of the total weight, which is the prior that a fit's scores
// assume. With [Unweighted] it is their prevalence.
func (c Multiclass) Shares(weight ClassWeight) []float64 {
	shares := make([]float64, len(c.Names))
	for k := range shares {
		shares[k] = 1 / float64(len(shares))
		if weight != Balanced {
			shares[k] = float64(seq.Count(c.Class, k)) / float64(len(c.Class))
		}
	}
	return shares
}

func (c Multiclass) check(weight ClassWeight) error {
	if !areClassNames(c.Names) {
		return &ResponseError{fmt.Sprintf("the classes are %q", c.Names), "give at least two, each with a name of its own"}
	}
	if slices.ContainsFunc(c.Class, func(k int) bool { return k < 0 || k >= len(c.Names) }) {
		return errors.New("classify: a sample's class is out of range")
	}
	for k, name := range c.Names {
		if n := seq.Count(c.Class, k); n < 2 {
			return &ResponseError{fmt.Sprintf("the class %q has %s", name, []string{"no sample", "one sample"}[n]), "leave that class out, or merge it with another"}
		}
	}
	return checkNoPositives(weight)
}

func areClassNames(names []string) bool {
	distinct := slices.Compact(slices.Sorted(slices.Values(names)))
	return len(names) >= 2 && len(distinct) == len(names) && distinct[0] != ""
}

func (c Multiclass) objective(weight ClassWeight) (objective, error) {
	each := c.Shares(weight)
	for k, name := range c.Names {
		n := seq.Count(c.Class, k)
		if n == 0 {
			return objective{}, &ResponseError{fmt.Sprintf("no training sample is of the class %q", name), "add samples of that class"}
		}
		each[k] /= float64(n)
	}
	return objective{loss.Softmax(c.Class, len(c.Names), seq.Select(each, c.Class)), 0, 1}, nil
}

// ModelClass is one of the several classes of a [Model].
type ModelClass struct {
	Name string `json:"name"`
	// Prior is the class's share that the scores assume, and Prevalence its share among the
	// training samples.
	Prior      float64 `json:"prior"`
	Prevalence float64 `json:"prevalence"`
	ClassRule
}

func (c Multiclass) describe(m *Model, weight ClassWeight, _ []float64) {
	m.resizeClasses(len(c.Names))
	prior, prevalence := c.Shares(weight), c.Shares(Unweighted)
	for k, name := range c.Names {
		m.Classes[k] = ModelClass{name, prior[k], prevalence[k], m.Classes[k].ClassRule}
	}
}

func (m *Model) resizeClasses(n int) {
	if len(m.Classes) != n {
		m.Classes = make([]ModelClass, n)
	}
}

func checkMulticlassModel(m *Model) error {
	var names []string
	rows := len(m.Linear().Covariates)
	for _, c := range m.Classes {
		names = append(names, c.Name)
		if len(c.Genes) != len(m.Genes) || len(c.Covariates) != rows {
			return fmt.Errorf("class %q needs a weight for each of %d genes and %d terms of covariates", c.Name, len(m.Genes), rows)
		}
		if !isShare(c.Prior) || !isShare(c.Prevalence) {
			return fmt.Errorf("the prior and prevalence of class %q must lie between 0 and 1", c.Name)
		}
	}
	if !areClassNames(names) {
		return errors.New("it does not name two or more different classes")
	}
	return nil
}

// ClassShifts returns what to add to each class's score, for probabilities under the prevalence
// of the training samples.
func (m *Model) ClassShifts() []float64 {
	shifts := make([]float64, len(m.Classes))
	for k, c := range m.Classes {
		shifts[k] = math.Log(c.Prevalence / c.Prior)
	}
	return shifts
}

// ClassProbabilities returns the probability of each class at one sample's scores, to which it
// adds the shifts unless they are nil.
func ClassProbabilities(scores, shifts []float64) []float64 {
	p := slices.Clone(scores)
	if shifts != nil {
		floats.Add(p, shifts)
	}
	total := floats.LogSumExp(p)
	for k, score := range p {
		p[k] = math.Exp(score - total)
	}
	return p
}
