package present

import (
	"slices"

	"github.com/ladmpsap/pathway/classify"
	"github.com/ladmpsap/pathway/crossval"
)

// Prediction is a model's scores of one sample.
type Prediction struct {
	Sample int
	// Unit is the fold that held it out, if any did.
	crossval.Unit
	scores []float64
	// These correct the scores of two classes, or of several, to the training samples' prevalence.
	prior, prevalence float64
	shifts            []float64
}

// HeldOut returns those of the pathway model, by repeat and then by sample.
func HeldOut(r *crossval.Result) []Prediction {
	n, outputs := r.Response.Len(), r.Response.Outputs()
	all := make([]Prediction, n*r.Folds[len(r.Folds)-1].Repeat)
	for _, f := range r.Folds {
		for at, i := range f.Test {
			all[(f.Repeat-1)*n+i] = Prediction{i, f.Unit, f.Scores[crossval.Pathways][at*outputs:][:outputs], f.Prior, f.Prevalence, f.Shifts}
		}
	}
	return all
}

// Applied returns those of a saved model, by sample.
func Applied(m *classify.Model, scores []float64) (all []Prediction) {
	shifts := m.ClassShifts()
	for own := range slices.Chunk(scores, max(1, len(m.Classes))) {
		all = append(all, Prediction{Sample: len(all), scores: own, prior: m.Prior, prevalence: m.Prevalence, shifts: shifts})
	}
	return all
}

// shifted ends a sentence on scores that rank well and are still wrong.
const shifted = "as when another platform or batch shifts all scores."

func (p Prediction) score() float64 { return p.scores[0] }

var scoreColumn = Column{"score", func(p Prediction) any { return p.score() }}
