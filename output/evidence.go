package output

import (
	"math"
	"slices"

	"github.com/ladmpsap/pathway/crossval"
	"github.com/ladmpsap/pathway/enrich"
	"github.com/ladmpsap/pathway/internal/text"
	"github.com/ladmpsap/pathway/outcome"
	"github.com/ladmpsap/pathway/qc"
	"github.com/ladmpsap/pathway/study"
)

// evidence presents the test of every set, and what a model makes of it. Its lists hold groups,
// best first. They are empty if the study has no test.
type evidence struct {
	study                        description
	test                         *enrich.Result
	fdr                          float64
	ranking, enriched, supported []int
	byP                          []int // see testedGenes
	findings                     []study.Finding
	findingOf                    map[int]int // the finding's group, for each significant one
	// several is nil for a study of one comparison. They lead the report, as comparisons, unless the test has a direction.
	several, comparisons *comparisons

	modelled    bool
	frequency   map[int]float64
	explainedBy map[int]int
}

func newEvidence(r *study.Result) *evidence {
	e := &evidence{
		study: description{r.Description}, test: r.Enrichment, fdr: r.FDR, enriched: r.Enriched, supported: r.Supported,
		modelled: r.CrossValidation != nil, frequency: map[int]float64{}, explainedBy: r.ExplainedBy,
		findings: r.Findings, findingOf: map[int]int{}, several: newComparisons(description{r.Description}),
	}
	for _, f := range r.Findings {
		for _, j := range append([]int{f.Group}, f.Relatives...) {
			e.findingOf[j] = f.Group
		}
	}
	if e.test == nil || !e.test.Signed {
		e.comparisons = e.several
	}
	if e.test != nil {
		e.ranking = e.test.Ranking()
	}
	for _, p := range r.Pathways {
		e.frequency[p.Group] = p.Frequency
	}
	return e
}

func (e *evidence) q(group int) float64 {
	if e.test == nil {
		return math.NaN()
	}
	return e.test.Sets[group].Q
}

func (e *evidence) genes(group int) []int { return e.study.Groups.Group(group) }

func (e *evidence) isSupported(group int) bool { return slices.Contains(e.supported, group) }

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
		names = append(names, e.signedGene(g, e.test.Genes[g]))
	}
	return names
}

func (e *evidence) signedGene(gene int, t float64) string {
	if e.test.Signed {
		return withSign(e.study.Genes[gene], t)
	}
	return e.study.Genes[gene]
}

// file has a row for each name, so that merged sets can be found by any.
func (e *evidence) setsFile() File {
	header := []string{"pathway", "size", "direction", "score", "p", "q", "association_p", "association_q", "leading_genes"}
	if e.modelled {
		header = append(header, "supported", "explained_by")
	}
	return tableFile("enrichment.tsv", append(header, "same_genes_as", "description", "shift", "shift_p", "shift_q", "overall_q", "finding"), func(t *text.Table) {
		s := e.study
		for _, j := range e.ranking {
			set, sets := e.test.Sets[j], s.Groups.Sets[j]
			cells := []any{len(e.genes(j)), e.direction(j), set.Score, set.P, set.Q, set.AssociationP, set.AssociationQ, list(e.leading(j, 2*leadingGenes))}
			if e.modelled {
				cells = append(cells, e.isSupported(j), e.source(j))
			}
			shift := []float64{set.Shift, set.ShiftP, set.ShiftQ}
			if !e.test.Design.Shifted {
				shift = slices.Repeat([]float64{math.NaN()}, len(shift))
			}
			for k, own := range sets {
				t.Row(slices.Concat([]any{s.Sets[own].Name}, cells, []any{list(slices.Delete(s.setNames(sets), k, k+1)), s.Sets[own].Description, shift, set.OverallQ, e.findingName(j)})...)
			}
		}
	})
}

// summary starts the summary.json of a run and of an enrichment.
func (e *evidence) summary() object {
	s, leastQ, findings, comparisons := e.study, 0.0, []string{}, []comparisonSummary(nil)
	if cs := e.several; cs != nil {
		findings, comparisons = s.setNames(findingSets(cs.tested(), eitherWay)), cs.summary()
	}
	if e.test != nil {
		leastQ, findings = e.test.Design.LeastQ, e.names(e.findings)
	}
	return object{
		struct {
			Simulated bool         `json:"simulated,omitempty"`
			Outcome   outcome.Kind `json:"outcome"`
			Samples   int          `json:"samples"`
		}{s.Simulated, s.Outcome.Kind, len(s.Design.IDs)},
		s.presenter().Counts(),
		struct {
			Genes              int                 `json:"genes"`
			GeneSets           int                 `json:"gene_sets"`
			DistinctGeneSets   int                 `json:"distinct_gene_sets"`
			Cautions           []qc.Caution        `json:"cautions"`
			FDR                float64             `json:"fdr"`
			LeastQ             float64             `json:"least_q,omitempty"`
			Findings           []string            `json:"findings"`
			Comparisons        []comparisonSummary `json:"comparisons,omitempty"`
			NoPrediction       string              `json:"no_prediction,omitempty"`
			SupportedPathways  []string            `json:"supported_pathways"`
			EnrichedGeneSets   int                 `json:"enriched_gene_sets"`
			AssociatedGeneSets int                 `json:"associated_gene_sets"`
		}{
			len(s.Groups.Genes()), s.keptSets(), s.Groups.Len(), s.cautions(),
			e.fdr, leastQ, findings, comparisons, s.NoPrediction, s.Names(e.supported...), len(e.enriched), e.associated(),
		},
	}
}
