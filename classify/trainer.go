package classify

import (
	"fmt"
	"slices"

	"github.com/ladmpsap/pathway/classify/internal/descent"
	"github.com/ladmpsap/pathway/classify/internal/design"
	"github.com/ladmpsap/pathway/classify/internal/penalty"
	"github.com/ladmpsap/pathway/groups"
)

// Trainer fits models on one set of training samples. It and its paths share
// buffers, so they belong to one goroutine.
type Trainer struct {
	task       *Task
	design     *design.Matrix
	covariates []design.Scale
	loss       *descent.Loss
	groups     *groups.Collection
	genes      []int // those in some group
}

// Subset is [Task.Train] for some of this trainer's samples, or all if they are nil. The two
// share a compact copy of the values, which saves time and memory. It may be called from
// any goroutine, and the result used on another.
//
// The samples left out set the rounding of that copy, and so move a fit within its gap.
func (t *Trainer) Subset(samples []int) (*Trainer, error) {
	if samples == nil {
		samples = t.design.Samples
	}
	sub, err := t.task.Train(samples)
	if err != nil {
		return nil, err
	}
	mine := make([]bool, len(t.task.data.Positive))
	for _, i := range t.design.Samples {
		mine[i] = true
	}
	if k := slices.IndexFunc(samples, func(i int) bool { return !mine[i] }); k >= 0 {
		return nil, fmt.Errorf("classify: sample %d is not among the trainer's", samples[k])
	}
	sub.design.Borrow(t.design)
	return sub, nil
}

// Pathways returns the path of the group-sparse model.
func (t *Trainer) Pathways() *Path {
	a := t.task.options.weights(t.groups)
	if t.task.options.Penalty == Overlap {
		return newPath(t, t.genes, penalty.Overlap(t.groups.Selection, a), t.groups)
	}
	return newPath(t, t.genes, penalty.Latent(t.groups.Selection, a), t.groups)
}

// Lasso returns the path of the penalty μ‖w‖₁ on the genes of the kept sets.
func (t *Trainer) Lasso() *Path {
	singletons := make([][]int, len(t.genes))
	for k := range t.genes {
		singletons[k] = t.genes[k : k+1]
	}
	s := groups.NewSelection(len(t.design.Scales), singletons)
	return newPath(t, t.genes, penalty.Latent(s, slices.Repeat([]float64{1}, s.Len())), nil)
}

// Ridge returns the path of the penalty μ‖w‖²/2 on the genes of the kept sets.
func (t *Trainer) Ridge() *Path { return newPath(t, t.genes, penalty.Ridge(t.genes), nil) }

// Refit returns the ridge path on the genes that one of this trainer's fits
// selected. Without a ridge, more genes than samples have no finite optimum.
func (t *Trainer) Refit(selected *Fit) *Path {
	genes := make([]int, len(selected.Genes))
	for k, term := range selected.Genes {
		genes[k] = term.Index
	}
	return newPath(t, genes, penalty.Ridge(genes), nil)
}
