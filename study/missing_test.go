package study

import (
	"flag"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/ladmpsap/pathway/ingest"
	"github.com/ladmpsap/pathway/qc"
)

var nullStudies = flag.Int("nulls", 30, "null studies of each kind of missing value")

// nullStudy has 40 samples and 15 sets of 10 genes, none of which depends on the class. Either the
// first set follows an age that is 30% missing, or low values go missing sooner in one class.
func nullStudy(t *testing.T, seed uint64, confounded bool) *Study {
	rng, dir := rand.New(rand.NewPCG(seed, 9)), t.TempDir()
	var x, sheet, sets strings.Builder
	x.WriteString("gene")
	sheet.WriteString("sample\tclass\tage\n")
	ages := make([]float64, 40)
	for i := range ages {
		ages[i] = 1.5*float64(i%2) + rng.NormFloat64()
		age := fmt.Sprintf("%.2f", 50+8*ages[i])
		if confounded && rng.Float64() < 0.3 {
			age = "NA"
		}
		fmt.Fprintf(&x, "\ts%d", i)
		fmt.Fprintf(&sheet, "s%d\t%s\t%s\n", i, []string{"control", "case"}[i%2], age)
	}
	for g := range 150 {
		if g%10 == 0 {
			fmt.Fprintf(&sets, "\nset%d\tna", g/10)
		}
		fmt.Fprintf(&sets, "\tG%d", g)
		fmt.Fprintf(&x, "\nG%d", g)
		level := 8 + rng.NormFloat64()
		for i, age := range ages {
			v := level + rng.NormFloat64()
			if confounded && g < 10 {
				v += age
			}
			if !confounded && v < 6+0.6*float64(i%2) {
				x.WriteString("\tNA")
			} else {
				fmt.Fprintf(&x, "\t%.3f", v)
			}
		}
	}
	save := func(name, content string) string {
		path := filepath.Join(dir, name)
		if err := os.WriteFile(path, []byte(strings.TrimSpace(content)+"\n"), 0o600); err != nil {
			t.Fatal(err)
		}
		return path
	}
	return must(Load(t.Context(), ingest.Options{
		Expression: save("x.tsv", x.String()), Labels: save("y.tsv", sheet.String()), GeneSets: []string{save("z.gmt", sets.String())},
		LabelColumn: "class", Positive: "case",
	}))
}

func TestMissingValuesGiveFewFindingsWithoutACaution(t *testing.T) {
	for _, covariates := range [][]string{{"age"}, nil} {
		found, silent := 0, 0
		for seed := range uint64(*nullStudies) {
			s := nullStudy(t, seed, covariates != nil)
			r := must(Enrich(t.Context(), s, &Settings{ModelSettings: ModelSettings{Covariates: covariates}, TestSettings: TestSettings{Draws: 200}}))
			s.Release()
			if len(r.Enrichment.Findings) > 0 {
				found++
				if !slices.ContainsFunc(r.Checks.Cautions, func(c qc.Caution) bool { return strings.Contains(c.Explains, "missing") }) {
					silent++
				}
			}
		}
		t.Logf("covariates %v: %d of %d null studies have a finding, %d without a caution", covariates, found, *nullStudies, silent)
		if 100*silent > 7**nullStudies {
			t.Error("that is over 7%")
		}
	}
}

func TestInnerFoldsAreThoseUsed(t *testing.T) {
	s := must(Load(t.Context(), inputs()))
	p := must(NewPlan(t.Context(), s, &Settings{InnerFolds: 5000}))
	if p.Procedure.InnerFolds != len(s.Samples) || !strings.Contains(strings.Join(p.Warnings, ""), "cannot fill 5000 inner folds") {
		t.Errorf("%d inner folds for %d samples, with the warnings %q", p.Procedure.InnerFolds, len(s.Samples), p.Warnings)
	}
}

func TestOnlyAModelHoldsTheSetsForEachClass(t *testing.T) {
	in := inputs()
	in.Outcome, in.LabelColumn, in.Positive = ingest.OutcomeMulticlass, "site", ""
	s := must(Load(t.Context(), in))
	tests, model, small := newAnalysis(s, nil), newAnalysis(s, nil), newAnalysis(s, &Settings{Resources: Resources{MaxBytes: 1 << 20}})
	if tests.poseSets() != nil || model.poseModel() != nil || tests.task.Response().Outputs() != 1 || model.fixedBytes() <= tests.fixedBytes() {
		t.Error("the classes count for the tests, or not for the model")
	}
	if err := small.poseModel(); err == nil || small.task.Response().Outputs() != 1 {
		t.Errorf("no refusal before the sets were copied: %v", err)
	}
}
