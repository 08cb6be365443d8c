package classify

import (
	"cmp"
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
	// Response is the outcome of each sample.
	Response Response
	// Deprecated: Set Response to a [Binary] instead.
	Positive []bool
}

// Outcome returns the Response, or else Positive as one.
//
// Deprecated: Use Response, or [Task.Response].
func (d Data) Outcome() Response {
	if d.Response == nil {
		return Binary(d.Positive)
	}
	return d.Response
}

// Task is a problem: data, gene sets and a choice of model. It is
// safe for concurrent use.
type Task struct {
	data     Data
	response Response
	sets     [][]int
	options  Options

	varies []bool // over all samples
	copied int    // rows of which each trainer needs its own copy
	groups *grouping
	whole  *design.Matrix // of all samples; nil if it would hold copied rows
}

// grouping is the groups of genes, with the same groups over the design's features.
type grouping struct {
	*groups.Collection
	features *groups.Selection
	genes    []int // those in some group
}

func (t *Task) group(varies []bool) *grouping {
	c, outputs := groups.Build(t.sets, varies, t.options.Limits), t.response.Outputs()
	if outputs == 1 {
		return &grouping{c, c.Selection, c.Genes()}
	}
	features := make([][]int, c.Len())
	for j := range features {
		features[j] = design.Features(c.Group(j), outputs)
	}
	return &grouping{c, groups.NewSelection(len(varies)*outputs, features), c.Genes()}
}

// NewTask returns the task of fitting the sets to the data, neither of which may change
// afterwards. A set holds indices into data.Genes. A response that no model can be fitted to gives a
// [*ResponseError], here or in training.
func NewTask(data Data, sets [][]int, options Options) (*Task, error) {
	options, err := options.withDefaults()
	if err != nil {
		return nil, err
	}
	response := data.Outcome()
	if data.Response != nil && data.Positive != nil {
		return nil, errors.New("classify: the data have both a Response and Positive")
	}
	if err := response.check(options.ClassWeight); err != nil {
		return nil, err
	}
	for _, row := range slices.Concat(data.Genes, data.Covariates) {
		if len(row) != response.Len() {
			return nil, fmt.Errorf("classify: a row has %d values for %d samples", len(row), response.Len())
		}
	}
	for _, set := range sets {
		if slices.ContainsFunc(set, func(g int) bool { return g < 0 || g >= len(data.Genes) }) {
			return nil, errors.New("classify: a set holds a gene that the data do not")
		}
	}
	all := seq.Indices(response.Len())
	whole := design.New(data.Genes, len(all), all)
	if err := cmp.Or(checkSizes(data.Genes, whole), checkSizes(data.Covariates, design.New(data.Covariates, len(all), all))); err != nil {
		return nil, err
	}
	t := &Task{data: data, response: response, sets: sets, options: options, varies: whole.Varies(), copied: whole.Copied}
	t.groups = t.group(t.varies)
	if t.copied == 0 {
		t.whole = whole
	}
	return t, nil
}

// checkSizes reads only the rows whose mean and deviation leave room for a value that is too large.
func checkSizes(rows [][]float64, whole *design.Matrix) error {
	for g, s := range whole.Scales {
		if math.Abs(s.Mean)+s.SD*math.Sqrt(float64(len(whole.Samples))) < maxValue/2 {
			continue
		}
		if k := slices.IndexFunc(rows[g], func(v float64) bool { return math.Abs(v) > maxValue }); k >= 0 {
			return fmt.Errorf("classify: the value %g is too large", rows[g][k])
		}
	}
	return nil
}

// Data returns the task's data.
func (t *Task) Data() Data { return t.data }

// Response returns the outcome of the task's samples.
func (t *Task) Response() Response { return t.response }

// Sets returns the task's gene sets.
func (t *Task) Sets() [][]int { return t.sets }

// Options returns the task's options, with the defaults filled in.
func (t *Task) Options() Options { return t.options }

// Varies reports whether a gene takes more than one value among all samples.
func (t *Task) Varies(gene int) bool { return t.varies[gene] }

// Groups returns the groups of a fit on all samples.
func (t *Task) Groups() *groups.Collection { return t.groups.Collection }

// ErrSeparated means that the covariates alone give the outcome of every training sample.
// Their weights are not penalised, so the model has no optimum, or none with a gene.
var ErrSeparated = errors.New("classify: the covariates alone give the outcome away")

// Train prepares to fit on the given distinct samples, or on all if they are nil.
// Nothing that the trainer computes depends on any other sample.
func (t *Task) Train(samples []int) (*Trainer, error) {
	n := t.response.Len()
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
	f, err := t.response.Select(samples).objective(t.options.ClassWeight)
	if err != nil {
		return nil, err
	}
	covariates := design.New(t.data.Covariates, n, samples)
	tr := &Trainer{
		task: t, covariates: covariates.Scales, groups: t.groups,
		function: f.Function, loss: descent.NewLoss(f.Function, covariates), offset: f.offset, unit: f.unit, stiffness: f.Form().Stiffness,
	}
	if tr.loss.Separated() {
		return nil, ErrSeparated
	}
	if t.whole != nil && slices.Equal(samples, t.whole.Samples) {
		tr.design = t.whole.Clone()
	} else {
		tr.design = design.New(t.data.Genes, n, samples)
	}
	tr.design.Outputs = t.response.Outputs()
	if varies := tr.design.Varies(); !slices.Equal(varies, t.varies) {
		tr.groups = t.group(varies)
	}
	return tr, nil
}
