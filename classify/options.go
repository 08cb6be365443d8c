package classify

import (
	"cmp"
	"fmt"
	"math"

	"github.com/ladmpsap/pathway/groups"
)

// Penalty says how a gene that lies in several sets is penalised.
type Penalty string

const (
	// Latent is μ Σ a_j ‖v_j‖ with w = Σ S_j' v_j (Jacob, Obozinski and Vert,
	// 2009). A gene is selected if any set that holds it is.
	Latent Penalty = "latent"
	// Overlap is μ Σ a_j ‖S_j w‖ (Lin, Liu and Li, 2015). A gene is selected
	// only if every set that holds it is.
	Overlap Penalty = "overlap"
)

// GroupWeights says how the weight a_j of a set follows from its size.
type GroupWeights string

const (
	// Sqrt weighs a set by the square root of its size.
	Sqrt GroupWeights = "sqrt"
	// Unit gives each set the weight 1.
	Unit GroupWeights = "unit"
)

// Solver says what may follow LADMPSAP, in which every fit starts.
type Solver string

const (
	// SolverAuto lets Newton's method finish a fit.
	SolverAuto Solver = "auto"
	// SolverLADMPSAP takes no Newton step on the penalised weights.
	SolverLADMPSAP Solver = "ladmpsap"
)

// ClassWeight is the number of times that each positive sample counts, from 1e-6 to 1e6,
// or else [Balanced]. Several classes are Balanced or [Unweighted], and for other outcomes those
// two mean the same.
type ClassWeight float64

const (
	// Balanced gives each class the same total weight.
	Balanced ClassWeight = 0
	// Unweighted counts each sample once.
	Unweighted ClassWeight = 1
)

// Prior returns the positive class's share of the total weight, among the given
// numbers of samples. It is the prevalence that a fit's probabilities assume.
func (c ClassWeight) Prior(positives, negatives int) float64 {
	if c == Balanced {
		return 0.5
	}
	weight := float64(c) * float64(positives)
	return weight / (weight + float64(negatives))
}

// Options choose the model. The zero value is the latent penalty, with square
// root weights, balanced classes and sets of any size.
type Options struct {
	Penalty      Penalty      `json:"penalty"`
	GroupWeights GroupWeights `json:"group_weights"`
	ClassWeight  ClassWeight  `json:"class_weight"`
	// Limits apply to the genes of a set that vary among the training samples.
	Limits groups.Limits `json:"limits"`
	// MaxIterations bounds the solver's iterations in one fit. The default is
	// 100,000.
	MaxIterations int `json:"max_iterations"`
	// Solver defaults to SolverAuto.
	Solver Solver `json:"solver,omitempty"`
}

func (o Options) withDefaults() (Options, error) {
	o.Penalty = cmp.Or(o.Penalty, Latent)
	o.GroupWeights = cmp.Or(o.GroupWeights, Sqrt)
	o.Solver = cmp.Or(o.Solver, SolverAuto)
	o.MaxIterations = cmp.Or(o.MaxIterations, 100_000)
	switch {
	case o.Penalty != Latent && o.Penalty != Overlap:
		return o, fmt.Errorf("classify: unknown penalty %q", o.Penalty)
	case o.GroupWeights != Sqrt && o.GroupWeights != Unit:
		return o, fmt.Errorf("classify: unknown group weights %q", o.GroupWeights)
	case o.Solver != SolverAuto && o.Solver != SolverLADMPSAP:
		return o, fmt.Errorf("classify: unknown solver %q", o.Solver)
	case o.ClassWeight != Balanced && !(o.ClassWeight >= 1e-6 && o.ClassWeight <= 1e6):
		return o, fmt.Errorf("classify: class weight %v is not between 1e-6 and 1e6", o.ClassWeight)
	case o.MaxIterations < 0:
		return o, fmt.Errorf("classify: iteration limit %d is negative", o.MaxIterations)
	}
	return o, nil
}

// weights returns a_j for each group. Merging never changes the objective: the
// overlap penalty counts a group once for each of its sets, and the latent
// penalty gains nothing from a copy.
func (o Options) weights(c *groups.Collection) []float64 {
	a := make([]float64, c.Len())
	for j := range a {
		a[j] = 1
		if o.GroupWeights == Sqrt {
			a[j] = math.Sqrt(float64(len(c.Group(j))))
		}
		if o.Penalty == Overlap {
			a[j] *= float64(len(c.Sets[j]))
		}
	}
	return a
}
