package classify

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/ladmpsap/pathway/classify/internal/descent"
	"github.com/ladmpsap/pathway/classify/internal/design"
	"github.com/ladmpsap/pathway/groups"
	"github.com/ladmpsap/pathway/internal/seq"
)

// maxValue keeps sums of squares from overflowing.
const maxValue = 1e150

// Data are the samples. The rows are read in place and never changed, so they may be
// views of Arrow buffers. NaN marks a missing value, and no other may exceed 1e150 in size.
type Data struct {
	// Genes has a row for each gene, with a value for each sample.
	Genes [][]float64
	// Covariates are further rows, whose weights are not penalised.
	Covariates [][]float64
	// Positive gives the class of each sample.
	Positive []bool
}

// Task is a classification problem: data, gene sets and a choice of model. It is
// safe for concurrent use.
type Task struct {
	data    Data
	sets    [][]int
	options Options

	varies []bool // over all samples
	copied int    // rows of which each trainer needs its own copy
	groups *groups.Collection
}

// NewTask returns the task of fitting the sets to the data, neither of which may change
// afterwards. A set holds indices into data.Genes.
func NewTask(data Data, sets [][]int, options Options) (*Task, error) {
	options, err := options.withDefaults()
	if err != nil {
		return nil, err
	}
	for _, row := range slices.Concat(data.Genes, data.Covariates) {
		if len(row) != len(data.Positive) {
			return nil, fmt.Errorf("classify: a row has %d values for %d samples", len(row), len(data.Positive))
		}
		if k := slices.IndexFunc(row, func(v float64) bool { return math.Abs(v) > maxValue }); k >= 0 {
			return nil, fmt.Errorf("classify: the value %g is too large", row[k])
		}
	}
	for _, set := range sets {
		if len(set) > 0 && (slices.Min(set) < 0 || slices.Max(set) >= len(data.Genes)) {
			return nil, errors.New("classify: a set holds a gene that the data do not")
		}
	}
	whole := design.New(data.Genes, len(data.Positive), seq.Indices(len(data.Positive)))
	t := &Task{data: data, sets: sets, options: options, varies: whole.Varies(), copied: whole.Copied}
	t.groups = groups.Build(sets, t.varies, options.Limits)
	return t, nil
}

// Data returns the task's data.
func (t *Task) Data() Data { return t.data }

// Sets returns the task's gene sets.
func (t *Task) Sets() [][]int { return t.sets }

// Options returns the task's options, with the defaults filled in.
func (t *Task) Options() Options { return t.options }

// Varies reports whether a gene takes more than one value among all samples.
func (t *Task) Varies(gene int) bool { return t.varies[gene] }

// Groups returns the groups of a fit on all samples.
func (t *Task) Groups() *groups.Collection { return t.groups }

// TrainerBytes estimates the memory that a Trainer and some subsets of it hold, with
// their paths. It is generous, unless a fit selects most of a collection whose genes
// each lie in many sets: the solver holds up to 100 numbers for each working membership.
func (t *Task) TrainerBytes(subsets int) int64 {
	samples, genes := len(t.data.Positive), len(t.data.Genes)
	memberships, _ := t.groups.Dims()
	const vectors = 100 // the solver's, with its history
	gathered := min(samples*genes, design.DefaultLimits.GatherLimit)
	each := 8*int64(gathered+vectors*(samples+genes)+4*memberships) + (8+2)*int64(t.copied)*int64(samples)
	sketch := 2 * int64(samples) * int64(genes)
	return sketch + int64(1+subsets)*each
}

// ErrSeparated means that the covariates alone classify every training sample
// rightly. Their weights are not penalised, so the model has no optimum.
var ErrSeparated = errors.New("classify: the covariates alone separate the classes")

// Train prepares to fit on the given distinct samples, or on all if they are nil.
// Nothing that the trainer computes depends on any other sample.
func (t *Task) Train(samples []int) (*Trainer, error) {
	n := len(t.data.Positive)
	if samples = slices.Clone(samples); samples == nil {
		samples = seq.Indices(n)
	}
	seen := make([]bool, n)
	for _, i := range samples {
		if i < 0 || i >= n || seen[i] {
			return nil, fmt.Errorf("classify: training sample %d is repeated or out of range", i)
		}
		seen[i] = true
	}
	f, err := logistic(t.data.Positive, samples, t.options.ClassWeight)
	if err != nil {
		return nil, err
	}
	covariates := design.New(t.data.Covariates, n, samples)
	tr := &Trainer{task: t, covariates: covariates.Scales, loss: descent.NewLoss(f, covariates), groups: t.groups}
	if tr.loss.Separated() {
		return nil, ErrSeparated
	}
	tr.design = design.New(t.data.Genes, n, samples)
	if varies := tr.design.Varies(); !slices.Equal(varies, t.varies) {
		tr.groups = groups.Build(t.sets, varies, t.options.Limits)
	}
	tr.genes = tr.groups.Genes()
	return tr, nil
}
