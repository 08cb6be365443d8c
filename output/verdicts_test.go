package output

import (
	"strings"
	"testing"

	"github.com/ladmpsap/pathway/crossval"
	"github.com/ladmpsap/pathway/internal/simulate"
)

func expectFinding(t *testing.T, r *Run, phrase string, want bool) {
	t.Helper()
	if said := strings.Join(r.sentences(), " "); strings.Contains(said, phrase) != want {
		t.Errorf("saying %q should be %v in: %s", phrase, want, said)
	}
}

func TestFindingNamesTheGeneThatCarriesAPathway(t *testing.T) {
	expectFinding(t, reportedRun(t, nil), "one gene", false)

	var gene int
	r := reportedRun(t, func(s *Study, sim *simulate.Study) {
		s.Procedure.Mu = []float64{0.02}
		sim.Values = simulate.New(simulate.Options{Samples: 40, Genes: 150, Seed: 2}).Values
		gene = sim.Sets[4][8]
		for i, positive := range sim.Positive {
			if positive {
				sim.Values[gene][i] += 30
			}
		}
	})
	expectFinding(t, r, "the finding is about that gene: "+simulate.GeneID(gene)+" in ", true)
}

func TestFindingDoubtsAFewSetsOutOfMany(t *testing.T) {
	for _, wanted := range []int{200, 5000} {
		r := reportedRun(t, func(s *Study, _ *simulate.Study) {
			s.Reading.Genes.Kept, s.Reading.Genes.Wanted, s.Model.Limits.Min = 150, wanted, 2
			for range 89 {
				s.Sets = append(s.Sets, s.Sets[0])
				s.Sets[len(s.Sets)-1].Genes = []int{0}
			}
		})
		expectFinding(t, r, "Only 11 of 100 gene sets could be tested, and only 3% of", wanted == 5000)
	}
}

func TestFindingCountsTheDrawsThatDidAsWell(t *testing.T) {
	r := reportedRun(t, nil)
	for _, c := range []struct {
		draws int
		p     float64
		says  string
	}{
		{19, 0.05, "none did as well (p = 0.05, the least that so many can give)"},
		{199, 0.04, "7 did as well (p = 0.04)"},
		{19, 1, "19 did as well (p = 1)"},
		{3, 0.25, "none did as well (p = 0.25; it takes 19 to reach 0.05)"},
	} {
		r.result.Permutation = &crossval.NullTest{AUCs: make([]float64, c.draws), P: c.p}
		expectFinding(t, r, c.says, true)
	}
}

func TestHeadlineHedgesIfOnlyThePermutationsAgree(t *testing.T) {
	r := reportedRun(t, nil)
	r.result.Permutation = &crossval.NullTest{AUCs: make([]float64, 199), P: 0.005}
	for _, lower := range []float64{0.4, 0.6} {
		r.result.Assessment(crossval.Pathways).Figures[0].Lower = lower
		expectFinding(t, r, "probably separate", lower < 0.5)
	}
}
