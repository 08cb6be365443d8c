package output

import (
	"cmp"
	"errors"
	"io"

	"github.com/ladmpsap/pathway/classify"
	"github.com/ladmpsap/pathway/crossval"
	"github.com/ladmpsap/pathway/enrich"
	"github.com/ladmpsap/pathway/groups"
	"github.com/ladmpsap/pathway/ingest"
	"github.com/ladmpsap/pathway/outcome"
	"github.com/ladmpsap/pathway/qc"
	"github.com/ladmpsap/pathway/study"
)

// Study describes the inputs and the settings. Shards of formats 1 and 2 store it.
//
// Deprecated: Use package study, whose results have a [study.Description].
type Study struct {
	// Version is that of the program which made the fits.
	Version string        `json:"version"`
	Reading ingest.Report `json:"reading"`
	Match   ingest.Match  `json:"match"`
	// Simulated marks data that are made up.
	Simulated bool `json:"simulated"`

	// Design.IDs are the samples' ids. The columns are where the rest of it came from.
	Design      crossval.Design `json:"design"`
	GroupColumn string          `json:"group_column"`
	FoldColumn  string          `json:"fold_column"`

	// Outcome says which of the next fields hold the [Study.Response]. Empty means two classes.
	Outcome       classify.Kind `json:"outcome,omitempty"`
	Positive      []bool        `json:"positive"`
	PositiveClass string        `json:"positive_class"`
	NegativeClass string        `json:"negative_class"`
	Class         []int         `json:"class,omitempty"`
	ClassNames    []string      `json:"class_names,omitempty"`
	Numbers       []float64     `json:"numbers,omitempty"`
	Times         []float64     `json:"times,omitempty"`
	Events        []bool        `json:"events,omitempty"`

	// Genes are the ids of the data's rows, and Varies marks those not constant.
	Genes      []string             `json:"genes"`
	Varies     []bool               `json:"varies"`
	Sets       []ingest.GeneSet     `json:"sets"`
	Covariates []classify.Covariate `json:"covariates"`

	Model     classify.Options `json:"model"`
	Procedure crossval.Options `json:"procedure"`

	// Enrichment, if not nil, tests the task's groups. A set is enriched if its q is at
	// most FDR, whose default is 0.05.
	Enrichment *enrich.Result `json:"enrichment,omitempty"`
	FDR        float64        `json:"fdr,omitempty"`

	// Checks, if not nil, are those of the samples. Warnings may repeat their cautions.
	Checks   *qc.Result `json:"checks,omitempty"`
	Warnings []string   `json:"warnings"`

	groups    *groups.Collection
	reference *ingest.Reference
}

// NewStudy describes what was read. [Study.SetTask] and the fields about the design add the rest.
//
// Deprecated: Use [study.Load].
func NewStudy(d *ingest.Dataset) *Study {
	o := d.Response
	s := &Study{
		Reading: d.Report, Sets: d.Sets, Outcome: classify.Kind(o.Kind),
		Positive: o.Positive, PositiveClass: o.PositiveClass, NegativeClass: o.NegativeClass,
		Class: o.Class, ClassNames: o.ClassNames, Numbers: o.Value, Times: o.Time, Events: o.Event,
	}
	if d.Matrix != nil {
		s.Design.IDs, s.Genes, s.reference = d.Matrix.Samples(), d.Matrix.Genes(), d.Matrix.Reference()
	}
	return s
}

// SetTask fills in Varies and Model from the task that is fitted.
func (s *Study) SetTask(task *classify.Task) {
	s.Model, s.groups = task.Options(), task.Groups()
	s.Varies = make([]bool, len(task.Data().Genes))
	for g := range s.Varies {
		s.Varies[g] = task.Varies(g)
	}
}

// Members lists the genes of each set, as indices into Genes.
func (s *Study) Members() [][]int {
	members := make([][]int, len(s.Sets))
	for k, set := range s.Sets {
		members[k] = set.Genes
	}
	return members
}

// Predictions is a saved model applied to new samples.
//
// Deprecated: Use [PresentPrediction].
type Predictions struct {
	Model *classify.Model
	// Study needs the samples' ids, and the model's kind of outcome and names of classes.
	Study *Study
	// Labelled marks the samples whose outcome the Study holds. It is nil without labels.
	Labelled []bool
	// Scores are laid out as by [classify.Linear.Scores].
	Scores []float64
	// Times are those at which a model of survival gives each sample's chance of it.
	Times []float64
	// Imputed is each sample's share of the genes' weight that had no value.
	Imputed []float64
	// Missing lists the model's genes that no sample has.
	Missing []MissingGene
	// Rescaled says that the genes were standardised on these samples.
	Rescaled bool
}

// MissingGene is a gene with its share of Σ|weight| over a model's genes.
//
// Deprecated: Use [study.MissingGene].
type MissingGene struct {
	ID    string
	Share float64
}

// Response returns the samples' outcome, which is empty if they have no labels.
func (s *Study) Response() classify.Response { return classify.NewResponse(s.outcome()) }

func (s *Study) outcome() outcome.Outcome {
	return outcome.Outcome{
		Kind: cmp.Or(outcome.Kind(s.Outcome), outcome.Binary), Positive: s.Positive, PositiveClass: s.PositiveClass, NegativeClass: s.NegativeClass,
		Class: s.Class, ClassNames: s.ClassNames, Value: s.Numbers, Time: s.Times, Event: s.Events,
	}
}

// Description returns the same in the form that replaces it.
func (s *Study) Description() *study.Description {
	d := &study.Description{
		Version: s.Version, Simulated: s.Simulated, Reading: s.Reading, Match: s.Match, Reference: s.reference,
		Design: s.Design, GroupColumn: s.GroupColumn, FoldColumn: s.FoldColumn, Outcome: s.outcome(), Covariates: s.Covariates,
		Genes: s.Genes, Varies: s.Varies, Sets: s.Sets, Groups: s.groups, Options: s.Model, Procedure: s.Procedure,
		Enrichment: s.Enrichment, FDR: cmp.Or(s.FDR, study.Defaults().FDR), Checks: s.Checks, Warnings: s.Warnings,
	}
	if d.Groups == nil && d.Varies != nil {
		d.Groups = groups.Build(s.Members(), s.Varies, s.Model.Limits)
	}
	return d
}

// NewRun joins a study with its result. It is an error if they are not of the same samples,
// genes, sets and procedure.
//
// Deprecated: Use [study.Run] and [Present].
func NewRun(s *Study, r *crossval.Result) (*Run, error) {
	result, err := s.Description().Conclude(r)
	if err != nil {
		return nil, err
	}
	return newRun(result), nil
}

// NewEnrichment takes a study that has its Enrichment.
//
// Deprecated: Use [study.Enrich] and [Present].
func NewEnrichment(s *Study) (*Enrichment, error) {
	if s.Enrichment == nil {
		return nil, errors.New("output: the study has no enrichment")
	}
	result, err := s.Description().Conclude(nil)
	if err != nil {
		return nil, err
	}
	return Present(result).(*Enrichment), nil
}

// Fits is a path on all samples, with no cross-validation.
//
// Deprecated: Use [study.Fit] and [PresentPath].
type Fits struct {
	Study *Study
	Path  []*classify.Fit
}

func (f Fits) results() Results { return path{description{f.Study.Description()}, f.Path} }

// Files lists the results.
func (f Fits) Files() []File { return f.results().Files() }

// WriteSummary writes what was read and fitted, for a terminal.
func (f Fits) WriteSummary(w io.Writer) { f.results().WriteSummary(w) }

func (p Predictions) results() Results {
	q := &study.Prediction{Description: p.Study.Description(), Model: p.Model, Scores: p.Scores, Labelled: p.Labelled, Times: p.Times, Imputed: p.Imputed, Rescaled: p.Rescaled}
	for _, g := range p.Missing {
		q.Missing = append(q.Missing, study.MissingGene(g))
	}
	return PresentPrediction(q)
}

// Files lists the results.
func (p Predictions) Files() []File { return p.results().Files() }

// WriteSummary writes the calls, and how right they are if that is known.
func (p Predictions) WriteSummary(w io.Writer) { p.results().WriteSummary(w) }

// Inspection is how some inputs were read, and any fault that stopped the reading.
//
// Deprecated: Use [study.Inspect] and [WriteInspection].
type Inspection struct {
	Study *Study
	Fault error
}

// WriteJSON writes the whole report.
func (in Inspection) WriteJSON(w io.Writer) error {
	return WriteInspectionJSON(w, in.Study.Description(), in.Fault)
}

// WriteText writes the report with a few examples of each thing.
func (in Inspection) WriteText(w io.Writer) error { return WriteInspection(w, in.Study.Description()) }
