package output

import (
	"encoding/json"
	"fmt"
	"io"
	"maps"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/ladmpsap/pathway/classify"
	"github.com/ladmpsap/pathway/crossval"
	"github.com/ladmpsap/pathway/internal/simulate"
)

// sampleColumn makes a column of the sample sheet.
func sampleColumn(s *Study, value func(i int) any) []string {
	column := make([]string, len(s.Positive))
	for i := range column {
		column[i] = fmt.Sprint(value(i))
	}
	return column
}

func TestReportFitsTheResult(t *testing.T) {
	const always = "enrichment volcano genes_1 genes_2 genes_3 genes_4 genes_5 genes_6 baselines calibration roc "
	const usual = always + "frequencies path pathway_scores tuning"
	for _, c := range []struct {
		name          string
		change        func(*Study, *simulate.Study)
		figures       string
		says, saysNot []string
	}{
		{"signal", nil, usual,
			[]string{"Pathways separate case from control", "SIMULATED_SET_003 Same genes: SIMULATED_SET_011", "not held out", "corrected to the prevalence",
				"latent group lasso", "2 inner folds from 0.2, 0.1, 0.03", "ridge penalty of 0.1", "nested 3-fold", "pathway 1.2.3", "gap of 0.0001"},
			[]string{"not interpret", "Outcomes by group", "Could it be chance"}},
		{"noise", func(s *Study, sim *simulate.Study) {
			sim.Values = simulate.New(simulate.Options{Samples: 40, Genes: 150, Seed: 2}).Values
			s.Procedure.Mu = []float64{0.05, 0.03}
		}, usual, []string{"should not be interpreted", "Do not interpret these pathways", "Do not interpret these genes", "chance: do not interpret"}, nil},
		{"nothing selected", func(s *Study, _ *simulate.Study) { s.Procedure.Mu = []float64{10} }, always,
			[]string{"Neither the final model nor any fold", "fixed at 10"}, []string{"Which genes"}},
		{"an empty path", func(s *Study, _ *simulate.Study) { s.Procedure.Mu = []float64{1e300, 10} }, always + "tuning", nil, nil},
		{"one mu", func(s *Study, _ *simulate.Study) {
			s.Procedure.Mu, s.Procedure.Refit = []float64{0.08}, crossval.RefitAlways
			s.Model = classify.Options{Penalty: classify.Overlap, GroupWeights: classify.Unit, ClassWeight: 3}
		}, always + "frequencies pathway_scores",
			[]string{"no tuning curve", "overlapping group lasso", "all sets weighted equally", "counted 3 times", "came from the retrained fit",
				"assume that 67% of samples are case; corrected to the training samples' 40%, the threshold is about 25%"}, []string{"latent"}},
		{"a fold without a class", func(s *Study, _ *simulate.Study) {
			s.FoldColumn, s.Design.Folds = "site", sampleColumn(s, func(i int) any { return i % 2 })
			s.Design.Folds[0] = "Oslo"
		}, usual, []string{"pooled over the folds", "Oslo", "folds in site"}, []string{"averaged over the folds"}},
		{"leave-one-out", func(s *Study, _ *simulate.Study) { s.Procedure.Folds = 40 }, usual, []string{"pooled over the folds"}, nil},
		{"every option", func(s *Study, _ *simulate.Study) {
			s.GroupColumn, s.Design.Clusters = "patient", sampleColumn(s, func(i int) any { return i / 2 })
			s.Covariates = []classify.Covariate{{Name: "age"}}
			s.Procedure.InnerFolds = 4
			s.Procedure.Repeats, s.Procedure.Permutations, s.Procedure.RandomSets = 2, 2, 1
		}, usual + " permutations random_sets",
			[]string{"Outcomes by group", "Covariates (age)", "Covariates alone", "each of the 2 repeats", "2 permutations", "Of 1 draw of random gene sets, "}, nil},
		{"uncertified", func(s *Study, _ *simulate.Study) { s.Model.MaxIterations = 1 }, usual, []string{"missed the tolerance", "Only "}, []string{". All "}},
	} {
		t.Run(c.name, func(t *testing.T) {
			files := writtenReport(t, reportedRun(t, c.change))
			figures := strings.Fields(c.figures)
			for _, name := range figures {
				if svg := files["figures/"+name+".svg"]; svg == "" || !strings.Contains(files["report.html"], svg) {
					t.Errorf("figure %s is not both a file and in the page", name)
				}
			}
			if len(files) != len(figures)+2 {
				t.Errorf("files are %v, want figures %v", slices.Sorted(maps.Keys(files)), figures)
			}
			said := parsePage(t, files["report.html"]).find("main")[0].text()
			for _, phrase := range c.says {
				if !strings.Contains(said, phrase) {
					t.Errorf("the page does not say %q", phrase)
				}
			}
			for _, phrase := range append(c.saysNot, "NaN", "Inf", "%!") {
				if strings.Contains(said, phrase) {
					t.Errorf("the page says %q", phrase)
				}
			}
		})
	}
}

func TestReportSaysWhatDidAsWell(t *testing.T) {
	r := reportedRun(t, func(s *Study, _ *simulate.Study) { s.Covariates = []classify.Covariate{{Name: "age"}} })
	for _, beaten := range []bool{true, false} {
		gain, p := 0.1, 0.05
		if !beaten {
			gain, p = -0.1, 0.1
		}
		r.result.Assessment(crossval.Covariates).PathwaysGain.Lower = gain
		r.result.RandomSets = &crossval.NullTest{AUCs: make([]float64, enoughDraws), P: p}
		page := writtenReport(t, r)["report.html"]
		for _, rival := range []string{"the covariates alone", "random gene sets"} {
			if doubted := strings.Contains(page, "does not clearly beat "+rival); doubted == beaten {
				t.Errorf("%s: beaten is %v, but doubted is %v", rival, beaten, doubted)
			}
		}
	}
}

func TestReportCountsAgreeWithTheMetrics(t *testing.T) {
	r := reportedRun(t, func(s *Study, _ *simulate.Study) {
		s.GroupColumn, s.Design.Clusters = "batch", sampleColumn(s, func(i int) any { return i / 10 })
		s.Procedure.Mu, s.Procedure.Repeats, s.Model.ClassWeight, s.Procedure.Refit = []float64{0.25}, 2, 3, crossval.RefitNever
	})
	page, m := parsePage(t, writtenReport(t, r)["report.html"]), r.result.Method(crossval.Pathways)
	number := func(cell string) (v float64) {
		_, err := fmt.Sscan(cell, &v)
		mustSucceed(t, err)
		return v
	}
	if m.Error.Value == 0 {
		t.Fatal("a model without errors cannot test the counts")
	}
	calls := page.cells("calls")
	got := fmt.Sprintf("%.6f", []float64{number(calls[0][1]), number(calls[0][2]), number(calls[1][1]), number(calls[1][2])})
	found, cleared := m.Sensitivity.Value, m.Specificity.Value
	if want := fmt.Sprintf("%.6f", []float64{32 * found, 32 * (1 - found), 48 * (1 - cleared), 48 * cleared}); got != want {
		t.Errorf("confusion matrix %s, want %s", got, want)
	}
	var cases, controls, meanError float64
	for _, row := range page.cells("groups") {
		cases, controls, meanError = cases+number(row[1]), controls+number(row[2]), meanError+number(row[3])/400
	}
	if cases != 16 || controls != 24 || math.Abs(meanError-m.Error.Value) > 1e-9 {
		t.Errorf("the groups hold %v cases and %v controls with error %v; want 16, 24 and %v", cases, controls, meanError, m.Error.Value)
	}
}

func TestReportIsTheSameFromAnyFolder(t *testing.T) {
	from := func(path string) map[string]string {
		return writtenReport(t, reportedRun(t, func(s *Study, _ *simulate.Study) {
			s.Reading.Files[0].Path, s.Warnings = path, []string{path + ": the last line has no line end"}
			s.GroupColumn, s.Design.Clusters = "patient", sampleColumn(s, func(i int) any { return i / 2 })
			s.Procedure.Mu = []float64{0.1, 0.001}
		}))
	}
	want := from("matrix.tsv")
	if !strings.Contains(want["report.html"], "matrix.tsv: the last line") || !strings.Contains(want["report.html"], "c0ffee") {
		t.Error("the page lacks the warning or the checksum")
	}
	for _, path := range []string{"/home/someone/matrix.tsv", "../matrix.tsv"} {
		for name, got := range from(path) {
			if got != want[name] {
				t.Errorf("%s differs for %s", name, path)
			}
		}
	}
}

// enlargedRun has 10,000 samples, and a final model with 400 pathways and 4,000 genes.
func enlargedRun(t testing.TB) *Run {
	const samples, sets, size = 10_000, 400, 10
	r := reportedRun(t, nil)
	rng, s, final := rand.New(rand.NewPCG(1, 2)), r.study, r.result.Final.Model
	noise := func(n int) []float64 {
		return simulate.New(simulate.Options{Samples: n, Genes: 1, Seed: rng.Uint64()}).Values[0]
	}
	for i := len(s.Outcome.Positive); i < samples; i++ {
		s.Outcome.Positive, s.Design.IDs = append(s.Outcome.Positive, i%3 == 0), append(s.Design.IDs, simulate.SampleID(i))
		fold := r.result.Folds[i%len(r.result.Folds)]
		fold.Test, fold.Truth.Positive = append(fold.Test, i), append(fold.Truth.Positive, s.Outcome.Positive[i])
		for m := range fold.Scores {
			fold.Scores[m] = append(fold.Scores[m], rng.NormFloat64())
		}
	}
	final.Penalised.Pathways, final.PathwayScores, r.result.Final.Retrained, s.Groups = nil, nil, false, nil
	for range sets {
		set, p := s.Sets[0], classify.Pathway{Sets: []int{len(s.Sets)}, Norm: rng.Float64()}
		set.Name, set.Genes = simulate.SetName(len(s.Sets)), nil
		for range size {
			set.Genes, p.Genes = append(set.Genes, len(s.Genes)), append(p.Genes, classify.Term{Index: len(s.Genes), Weight: rng.NormFloat64()})
			s.Genes, s.Varies = append(s.Genes, simulate.GeneID(len(s.Genes))), append(s.Varies, true)
		}
		final.Path[len(final.Path)-1].Norms[len(s.Sets)] = p.Norm
		s.Sets, final.PathwayScores = append(s.Sets, set), append(final.PathwayScores, noise(samples))
		final.Penalised.Pathways, final.Penalised.Genes = append(final.Penalised.Pathways, p), append(final.Penalised.Genes, p.Genes...)
	}
	s.Enrichment, r.result.Response = nil, classify.NewResponse(s.Outcome)
	result, err := s.Conclude(r.result)
	mustSucceed(t, err)
	return newRun(result)
}

func TestLargeReportStaysSmall(t *testing.T) {
	files := writtenReport(t, enlargedRun(t))
	page := files["report.html"]
	t.Logf("page %d bytes, heat map %d", len(page), len(files["figures/pathway_scores.svg"]))
	if len(page) > 600_000 {
		t.Errorf("the page has %d bytes", len(page))
	}
	for _, phrase := range []string{"top 12 of 400", "only the first 1,000 of", "the mean of some samples"} {
		if !strings.Contains(page, phrase) {
			t.Errorf("the page does not say %q", phrase)
		}
	}
}

func BenchmarkReport(b *testing.B) {
	for name, r := range map[string]*Run{"small": reportedRun(b, nil), "large": enlargedRun(b)} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				for _, f := range r.reportFiles() {
					mustSucceed(b, f.Write(io.Discard))
				}
			}
		})
	}
}

func TestMultiQC(t *testing.T) {
	rowNames := map[string]bool{}
	for permutations := range 2 {
		r := reportedRun(t, func(s *Study, _ *simulate.Study) {
			s.PositiveClass, s.Procedure.Permutations = "<b>case.txt", permutations
		})
		var file struct {
			PlotType string `json:"plot_type"`
			Headers  map[string]any
			Data     map[string]map[string]any
		}
		mustSucceed(t, json.Unmarshal([]byte(writtenReport(t, r)["pathway_mqc.json"]), &file))
		for name, row := range file.Data {
			rowNames[name] = true
			_, hasP := row["permutation_p"]
			if file.PlotType != "table" || !strings.HasSuffix(name, " b case txt vs control") || row["auc"] != r.result.Method(crossval.Pathways).AUC.Value || hasP != (permutations > 0) {
				t.Errorf("%s has the row %q: %v", file.PlotType, name, row)
			}
			for key := range row {
				if file.Headers[key] == nil {
					t.Errorf("%s has no header, so MultiQC would hide it", key)
				}
			}
		}
	}
	if len(rowNames) != 2 {
		t.Errorf("two runs have the rows %v", rowNames)
	}
}
