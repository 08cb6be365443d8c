package classify

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/ladmpsap/pathway/classify/internal/descent"
	"github.com/ladmpsap/pathway/classify/internal/design"
	"github.com/ladmpsap/pathway/classify/internal/penalty"
	"github.com/ladmpsap/pathway/groups"
	"github.com/ladmpsap/pathway/internal/loss"
	"github.com/ladmpsap/pathway/internal/vec"
)

// Trainer fits models on one set of training samples. It and its paths share
// buffers, so they belong to one goroutine.
type Trainer struct {
	task                    *Task
	design                  *design.Matrix
	covariates              []design.Scale
	function                loss.Function
	loss                    *descent.Loss // the function, with the unpenalised terms
	offset, unit, stiffness float64       // of the objective
	groups                  *grouping
	work                    Work
}

// Work returns that of all fits so far on the paths from [Trainer.Pathways].
func (t *Trainer) Work() Work { return t.work }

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
	mine := make([]bool, t.task.response.Len())
	for _, i := range t.design.Samples {
		mine[i] = true
	}
	if k := slices.IndexFunc(samples, func(i int) bool { return !mine[i] }); k >= 0 {
		return nil, fmt.Errorf("classify: sample %d is not among the trainer's", samples[k])
	}
	sub.design.Borrow(t.design)
	return sub, nil
}

// Together calls work(k) for each of the distinct trainers, and returns the first error. The calls
// take turns on the caller's thread, so that subsets of one large trainer share their passes over the
// values. Each may use only its own trainer, and gets the bits that it would get alone.
func Together(trainers []*Trainer, work func(k int) error) error {
	matrices, errs := make([]*design.Matrix, len(trainers)), make([]error, len(trainers))
	for k, t := range trainers {
		matrices[k] = t.design
	}
	design.Together(matrices, func(k int) { errs[k] = work(k) })
	return cmp.Or(errs...)
}

// Residuals returns what the model with no gene leaves of the outcome, with a row for each output
// and a value for each training sample. That is y less its fit for a number, the class's
// indicator less its probability for classes, and the martingale residual for survival. With
// [Unweighted] samples each row is orthogonal to the covariates, and adds up to zero.
func (t *Trainer) Residuals() [][]float64 {
	return slices.Collect(slices.Chunk(vec.Scaled(t.unit, t.loss.Residuals()), len(t.design.Samples)))
}

func (t *Trainer) features(genes []int) []int { return design.Features(genes, t.design.Outputs) }

// Pathways returns the path of the group-sparse model.
func (t *Trainer) Pathways() *Path {
	open := penalty.Latent
	if t.task.options.Penalty == Overlap {
		open = penalty.Overlap
	}
	return newPath(t, t.groups.genes, open(t.groups.features, t.task.options.weights(t.groups.Collection)), t.groups.Collection)
}

// Lasso returns the path of the penalty μ‖w‖₁ on the genes of the kept sets.
func (t *Trainer) Lasso() *Path {
	singletons := slices.Collect(slices.Chunk(t.features(t.groups.genes), t.design.Outputs))
	s := groups.NewSelection(len(t.design.Scales)*t.design.Outputs, singletons)
	return newPath(t, t.groups.genes, penalty.Latent(s, slices.Repeat([]float64{1}, s.Len())), nil)
}

// Ridge returns the path of the penalty μ‖w‖²/2 on the genes of the kept sets.
func (t *Trainer) Ridge() *Path { return t.ridge(t.groups.genes) }

// ridge starts, for two classes, at a hundredth of the trace of X'X/n, or at 10 if that is more.
// Few directions of the loss are curved as much.
func (t *Trainer) ridge(genes []int) *Path {
	start := max(t.stiffness, 1) * max(10, float64(len(genes))/100)
	return newPath(t, genes, penalty.Ridge(t.features(genes), start), nil)
}

// Refit returns the ridge path on the genes that one of this trainer's fits
// selected. Without a ridge, more genes than samples have no finite optimum.
func (t *Trainer) Refit(selected *Fit) *Path {
	genes := make([]int, len(selected.Genes))
	for k, term := range selected.Genes {
		genes[k] = term.Index
	}
	return t.ridge(genes)
}
