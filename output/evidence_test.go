package output

import (
	"encoding/json"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/ladmpsap/pathway/crossval"
	"github.com/ladmpsap/pathway/enrich"
	"github.com/ladmpsap/pathway/ingest"
)

// testedStudy has sets of two genes, best first. The first three are enriched, and the
// second shares the first's strong gene.
func testedStudy(sets int) *Study {
	s := &Study{
		Positive: []bool{true, false}, PositiveClass: "case", NegativeClass: "control", Design: crossval.Design{IDs: []string{"a", "b"}},
		Enrichment: &enrich.Result{Signed: true, Design: enrich.Design{Units: 20, Draws: 999, LeastQ: 0.001}},
	}
	for j := range sets {
		s.Sets = append(s.Sets, ingest.GeneSet{Name: fmt.Sprint("SET_OF_GENES_NUMBER_", j, "_"), Genes: []int{2 * j, 2*j + 1}})
		s.Genes, s.Varies = append(s.Genes, fmt.Sprint("G", 2*j), fmt.Sprint("G", 2*j+1)), append(s.Varies, true, true)
		p := float64(j+1) / float64(sets+1)
		if j < 3 {
			p /= 50
		}
		s.Enrichment.Sets = append(s.Enrichment.Sets, enrich.Set{Score: 3 - p, P: p, Q: map[bool]float64{true: 0.01, false: 0.9}[j < 3], AssociationP: 0.5, AssociationQ: 0.5})
		s.Enrichment.Genes = append(s.Enrichment.Genes, 0.1, -0.1)
	}
	s.Sets[1].Genes[0], s.Enrichment.Genes[0], s.Enrichment.Genes[4] = 0, 6, -5
	return s
}

func written(t *testing.T, f File) string {
	t.Helper()
	var out strings.Builder
	mustSucceed(t, f.Write(&out))
	return out.String()
}

func modelledEvidence(t *testing.T, s *Study, supported []int, explainedBy map[int]int) *evidence {
	t.Helper()
	r, err := s.Description().Conclude(nil)
	mustSucceed(t, err)
	r.CrossValidation, r.Supported, r.ExplainedBy = &crossval.Result{}, supported, explainedBy
	return newEvidence(r)
}

func TestFindingsAreNamedWhateverTheModelSupports(t *testing.T) {
	e := modelledEvidence(t, testedStudy(6), []int{0}, map[int]int{1: 0})
	var got []string
	for _, line := range strings.Split(written(t, e.setsFile()), "\n")[:5] {
		cells := strings.Split(line, "\t")
		got = append(got, strings.Join(slices.Concat(cells[2:3], cells[8:11]), "|"))
	}
	want := []string{"direction|leading_genes|supported|explained_by", "up|G0 (+); G1 (-)|true|", "up|G0 (+); G3 (-)|false|SET_OF_GENES_NUMBER_0_",
		"down|G4 (-); G5 (-)|false|", "mixed|G6 (+); G7 (-)|false|"}
	if !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
	summary, err := json.Marshal(e.summary())
	mustSucceed(t, err)
	var terminal strings.Builder
	e.writeFindings(&terminal)
	for _, said := range []string{string(summary), strings.Join(e.lines(), " "), terminal.String()} {
		if !strings.Contains(said, "NUMBER_0_") || strings.Contains(said, "NUMBER_1_") || !strings.Contains(said, "NUMBER_2_") || strings.Contains(said, "NUMBER_3_") {
			t.Errorf("want the significant sets without the relative in %s", said)
		}
	}
	if table := written(t, e.findingsFile()); strings.Count(table, "\n") != 3 || !strings.Contains(table, "G0 (+); G1 (-)\tSET_OF_GENES_NUMBER_1_\t") {
		t.Errorf("the findings are\n%s", table)
	}
}

func TestFindingWithoutSupport(t *testing.T) {
	for says, change := range map[string]func(*Study){
		"1 pathway is up in case and 1 down, at a false discovery rate of 5%.":        func(*Study) {},
		"No pathway is significant at a false discovery rate of 0.5%":                 func(s *Study) { s.FDR = 0.005 },
		"cannot reach significance: with 20 independent samples, no q can fall below": func(s *Study) { s.FDR, s.Enrichment.Design.LeastQ = 0.005, 0.02 },
		"raise --draws":                   func(s *Study) { s.FDR = 0.001 },
		"The genes of 1 of the 6 sets do": func(s *Study) { s.FDR, s.Enrichment.Sets[5].AssociationQ = 0.005, 0.001 },
		"were not tested":                 func(s *Study) { s.Enrichment = nil },
	} {
		s := testedStudy(6)
		change(s)
		e := modelledEvidence(t, s, nil, nil)
		summary, err := json.Marshal(e.summary())
		mustSucceed(t, err)
		if said := e.headline() + strings.Join(e.lines(), " "); !strings.Contains(said, says) || !strings.Contains(string(summary), `"supported_pathways":[]`) {
			t.Errorf("want %q and an empty list, got %s %s", says, said, summary)
		}
	}
}

func enrichmentReport(t *testing.T, sets int) string {
	e, err := NewEnrichment(testedStudy(sets))
	mustSucceed(t, err)
	var report string
	for _, f := range e.Files() {
		if !slices.Contains(EnrichmentFileNames(), f.Name) {
			t.Errorf("%s is not announced", f.Name)
		}
		if content := written(t, f); f.Name == "report.html" {
			report = content
		}
	}
	return report
}

func TestEnrichmentReportHoldsEverySet(t *testing.T) {
	report := enrichmentReport(t, 5000)
	page := parsePage(t, report)
	if rows, headline := page.cells("sets"), page.find("h1")[0].text(); len(rows) != 5000 || !strings.HasPrefix(headline, "1 pathway is up in case and 1 down") || len(report) > 2_000_000 {
		t.Errorf("%d rows in %d bytes, under %q", len(rows), len(report), headline)
	}
}
