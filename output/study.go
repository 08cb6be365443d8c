package output

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/ladmpsap/pathway/classify"
	"github.com/ladmpsap/pathway/crossval"
	"github.com/ladmpsap/pathway/enrich"
	"github.com/ladmpsap/pathway/groups"
	"github.com/ladmpsap/pathway/ingest"
	"github.com/ladmpsap/pathway/internal/text"
	"github.com/ladmpsap/pathway/output/internal/outcome"
	"github.com/ladmpsap/pathway/qc"
)

// Study is everything that the results say about the inputs and the settings. It is
// plain data without the expression values, so results can be written far from them.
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

	groups *groups.Collection
}

// NewStudy describes what was read. [Study.SetTask] and the fields about the design add the rest.
func NewStudy(d *ingest.Dataset) *Study {
	s := &Study{
		Reading: d.Report, Sets: d.Sets, Outcome: classify.Kind(d.Outcome),
		Positive: d.Positive, PositiveClass: d.PositiveClass, NegativeClass: d.NegativeClass,
		Class: d.Class, ClassNames: d.ClassNames, Numbers: d.Numbers, Times: d.Times, Events: d.Events,
	}
	if d.Matrix != nil {
		s.Design.IDs, s.Genes = d.Matrix.Samples(), d.Matrix.Genes()
	}
	return s
}

// Response returns the samples' outcome, which is empty if they have no labels.
func (s *Study) Response() classify.Response {
	switch s.Outcome {
	case classify.KindMulticlass:
		return classify.Multiclass{Names: s.ClassNames, Class: s.Class}
	case classify.KindContinuous:
		return classify.Continuous(s.Numbers)
	case classify.KindSurvival:
		return classify.Survival{Time: s.Times, Event: s.Events}
	}
	return classify.Binary(s.Positive)
}

func (s *Study) outcome() outcome.Outcome {
	labels := s.Reading.Labels
	return outcome.New(s.Response(), outcome.Naming{
		Positive: s.PositiveClass, Negative: s.NegativeClass, Column: cmp.Or(labels.TimeColumn, labels.Column), Weight: s.Model.ClassWeight,
	})
}

func (s *Study) words() outcome.Words { return s.outcome().Words() }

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

func (s *Study) check() error {
	switch {
	case len(s.Design.IDs) != s.Response().Len():
		return fmt.Errorf("output: the study has %d ids for %d samples", len(s.Design.IDs), s.Response().Len())
	case len(s.Genes) != len(s.Varies):
		return fmt.Errorf("output: the study has %d ids for %d genes", len(s.Genes), len(s.Varies))
	case len(s.Sets) == 0 || s.keptSets() != len(slices.Concat(s.collection().Sets...)):
		return errors.New("output: the study's sets are not those of its task")
	case s.Enrichment != nil && (len(s.Enrichment.Sets) != s.collection().Len() || len(s.Enrichment.Genes) != len(s.Genes)):
		return errors.New("output: the enrichment is not of the study's sets")
	case s.Checks != nil && len(s.Checks.Levels) > 0 && len(s.Checks.Levels) != len(s.Design.IDs):
		return errors.New("output: the checks are not of the study's samples")
	}
	return nil
}

// collection returns the groups of a fit on all samples.
func (s *Study) collection() *groups.Collection {
	if s.groups == nil {
		s.groups = groups.Build(s.Members(), s.Varies, s.Model.Limits)
	}
	return s.groups
}

// keptSets counts the sets within the size limits, before any are merged.
func (s *Study) keptSets() int { return len(s.Sets) - len(s.collection().Dropped) }

func (s *Study) constantGenes() (ids []string) {
	for g, varies := range s.Varies {
		if !varies {
			ids = append(ids, s.Genes[g])
		}
	}
	return ids
}

// names returns the names of some sets.
func (s *Study) names(sets []int) []string {
	names := make([]string, len(sets))
	for k, set := range sets {
		names[k] = s.Sets[set].Name
	}
	return names
}

// groupNames returns the names of all the sets in some groups.
func (s *Study) groupNames(of ...int) []string {
	names := []string{}
	for _, j := range of {
		names = append(names, s.names(s.collection().Sets[j])...)
	}
	return names
}

// groupName returns that of a group's first set.
func (s *Study) groupName(group int) string { return s.Sets[s.collection().Sets[group][0]].Name }

func (s *Study) covariateNames() (names []string) {
	for _, c := range s.Covariates {
		names = append(names, c.Name)
	}
	return names
}

// droppedFile lists every sample, gene and set that is known to be left out.
func (s *Study) droppedFile() File {
	return tableFile("dropped.tsv", []string{"kind", "name", "reason", "size"}, func(t *text.Table) {
		omitted := func(kind string, omissions []ingest.Omission) {
			for _, o := range omissions {
				for _, id := range o.IDs {
					t.Row(kind, id, o.Reason, "NA")
				}
			}
		}
		omitted("sample", s.Reading.Samples.LeftOut)
		omitted("gene", s.Reading.Genes.Dropped)
		omitted("gene", []ingest.Omission{{Reason: "constant", IDs: s.constantGenes()}})
		for _, d := range s.collection().Dropped {
			t.Row("gene_set", s.Sets[d.Set].Name, string(d.Reason), d.Size)
		}
	})
}
