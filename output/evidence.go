package output

import (
	"cmp"
	"maps"
	"math"
	"slices"

	"github.com/ladmpsap/pathway/classify"
	"github.com/ladmpsap/pathway/crossval"
	"github.com/ladmpsap/pathway/enrich"
	"github.com/ladmpsap/pathway/internal/seq"
	"github.com/ladmpsap/pathway/internal/text"
	"github.com/ladmpsap/pathway/qc"
)

// The model agrees with the test on a set if the final fit selects it, or this share of the outer
// folds does. The folds alone would miss sets that are clear only with all the samples.
const supportedFrom = 0.5

// evidence is the test of every set, and what a model makes of it. Its lists hold groups
// of the study's collection, best first. They are empty if the study has no test.
type evidence struct {
	study    *Study
	test     *enrich.Result
	fdr      float64
	ranking  []int
	enriched []int

	// The rest is set by a model.
	modelled    bool
	frequency   map[int]float64
	supported   []int
	explainedBy map[int]int
}

func newEvidence(s *Study) *evidence {
	e := &evidence{study: s, test: s.Enrichment, fdr: cmp.Or(s.FDR, crossval.Significance)}
	if e.test != nil {
		e.ranking = e.test.Ranking()
		e.enriched = slices.DeleteFunc(slices.Clone(e.ranking), func(j int) bool { return e.q(j) > e.fdr })
	}
	return e
}

// addModel settles which of the enriched sets are supported, and which only borrow from those. Of
// two with one signal, the model's order says which stays.
func (e *evidence) addModel(pathways []crossval.PathwayStability) {
	e.modelled, e.frequency, e.explainedBy = true, map[int]float64{}, map[int]int{}
	var agreed []int
	for _, p := range pathways {
		if e.frequency[p.Group] = p.Frequency; e.q(p.Group) <= e.fdr && (p.Norm > 0 || p.Frequency >= supportedFrom) {
			agreed = append(agreed, p.Group)
		}
	}
	if agreed == nil {
		return
	}
	sets := e.study.collection().Selection
	agreed = e.test.Distinct(sets, agreed)
	e.supported = seq.Filter(e.enriched, func(j int) bool { return slices.Contains(agreed, j) })
	e.explainedBy = e.test.Explain(sets, e.supported)
	maps.DeleteFunc(e.explainedBy, func(j, _ int) bool { return e.q(j) > e.fdr })
}

func (e *evidence) q(group int) float64 {
	if e.test == nil {
		return math.NaN()
	}
	return e.test.Sets[group].Q
}

func (e *evidence) genes(group int) []int { return e.study.collection().Group(group) }

func (e *evidence) isSupported(group int) bool { return slices.Contains(e.supported, group) }

// relatives lists the enriched groups that a supported one explains.
func (e *evidence) relatives(group int) []int {
	return slices.DeleteFunc(slices.Clone(e.enriched), func(j int) bool {
		source, explained := e.explainedBy[j]
		return !explained || source != group
	})
}

// source names the supported set that explains a group, or is empty.
func (e *evidence) source(group int) string {
	if source, explained := e.explainedBy[group]; explained {
		return e.study.groupName(source)
	}
	return ""
}

func (e *evidence) associated() (sets int) {
	for _, j := range e.ranking {
		if e.test.Sets[j].AssociationQ <= e.fdr {
			sets++
		}
	}
	return sets
}

func (e *evidence) direction(group int) crossval.Direction {
	return crossval.DirectionOf(e.test.Rising(e.genes(group)))
}

// leading names a group's genes with the largest statistics.
func (e *evidence) leading(group, most int) (names []string) {
	genes := e.test.Strongest(e.genes(group))
	for _, g := range genes[:min(len(genes), most)] {
		if name := e.study.Genes[g]; e.test.Signed {
			names = append(names, withSign(name, e.test.Genes[g]))
		} else {
			names = append(names, name)
		}
	}
	return names
}

// file has a row for each name, so that merged sets can be found by any.
func (e *evidence) file() File {
	header := []string{"pathway", "size", "direction", "score", "p", "q", "association_p", "association_q", "leading_genes"}
	if e.modelled {
		header = append(header, "supported", "explained_by")
	}
	return tableFile("enrichment.tsv", append(header, "same_genes_as", "description"), func(t *text.Table) {
		s := e.study
		for _, j := range e.ranking {
			set, sets := e.test.Sets[j], s.collection().Sets[j]
			cells := []any{len(e.genes(j)), e.direction(j), set.Score, set.P, set.Q, set.AssociationP, set.AssociationQ, list(e.leading(j, 2*leadingGenes))}
			if e.modelled {
				cells = append(cells, e.isSupported(j), e.source(j))
			}
			for k, own := range sets {
				t.Row(slices.Concat([]any{s.Sets[own].Name}, cells, []any{list(slices.Delete(s.names(sets), k, k+1)), s.Sets[own].Description})...)
			}
		}
	})
}

// summary starts the summary.json of a run and of an enrichment.
func (e *evidence) summary() object {
	s, leastQ := e.study, 0.0
	if e.test != nil {
		leastQ = e.test.Design.LeastQ
	}
	return object{
		struct {
			Simulated bool          `json:"simulated,omitempty"`
			Outcome   classify.Kind `json:"outcome"`
			Samples   int           `json:"samples"`
		}{s.Simulated, s.Response().Kind(), len(s.Design.IDs)},
		s.outcome().Counts(),
		struct {
			Genes              int          `json:"genes"`
			GeneSets           int          `json:"gene_sets"`
			DistinctGeneSets   int          `json:"distinct_gene_sets"`
			Cautions           []qc.Caution `json:"cautions"`
			FDR                float64      `json:"fdr"`
			LeastQ             float64      `json:"least_q,omitempty"`
			SupportedPathways  []string     `json:"supported_pathways"`
			EnrichedGeneSets   int          `json:"enriched_gene_sets"`
			AssociatedGeneSets int          `json:"associated_gene_sets"`
		}{
			len(s.collection().Genes()), s.keptSets(), s.collection().Len(), s.cautions(),
			e.fdr, leastQ, s.groupNames(e.supported...), len(e.enriched), e.associated(),
		},
	}
}
