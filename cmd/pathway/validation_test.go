package main

import (
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/ladmpsap/pathway/classify"
	"github.com/ladmpsap/pathway/crossval"
)

// splitMatrix writes the first half of a matrix's samples to train.tsv, and the rest to new.tsv.
func (w workspace) splitMatrix(name string) {
	var train, rest [][]string
	for _, row := range w.cells(name) {
		half := 1 + len(row)/2
		train, rest = append(train, row[:half]), append(rest, append([]string{row[0]}, row[half:]...))
	}
	w.writeCells("train.tsv", train)
	w.writeCells("new.tsv", rest)
}

func (w workspace) expectFigures(folder string, want ...string) {
	w.Helper()
	var got []string
	for name, content := range w.contents(folder) {
		if figure, ok := strings.CutPrefix(name, "figures/"); ok {
			got = append(got, strings.TrimSuffix(figure, ".svg"))
		}
		if strings.Contains(content, "%!") || strings.Contains(content, "NaN") && name != "report.html" || strings.Contains(content, ">NaN") {
			w.Errorf("%s/%s holds a value that was not meant for it", folder, name)
		}
	}
	if slices.Sort(got); !slices.Equal(got, want) {
		w.Errorf("%s has the figures %v, want %v", folder, got, want)
	}
}

func TestValidationOfEachOutcome(t *testing.T) {
	for kind, figures := range map[string][]string{
		"binary":     {"calibration", "roc", "scores", "validation"},
		"multiclass": {"calibration", "class_auc", "confusion", "roc", "scores", "validation"},
		"continuous": {"predicted", "scores", "validation"},
		"survival":   {"scores", "survival", "validation"},
	} {
		t.Run(kind, func(t *testing.T) {
			t.Parallel()
			w, labels := workspace{t, t.TempDir()}, " -l "+kind+"-in/y.tsv"
			w.simulateOutcome(kind)
			w.splitMatrix(kind + "-in/x.tsv")
			w.exits(0, "run -e train.tsv --folds 3 --inner-folds 2 --mu 0.1 --draws 100 --max-genes 8 -o run -g "+kind+"-in/z.gmt --outcome "+kind+labels)
			predict := "predict --model run/signature.json --force -o out -e "

			w.expectText(w.exits(0, predict+"new.tsv"+labels), "a signature of 8 genes", "The model beats chance in these samples", "The model's cross-validated")
			w.expectFigures("out", figures...)
			w.expectText(w.read("out/report.html"), "<h1>The model beats chance", "signature.json")
			methods := w.column("run/metrics.tsv", "method")
			want := w.numbers("run/metrics.tsv", "lower")[slices.Index(methods, "signature")]
			if got := w.object("out/summary.json")["cross_validation"].(map[string]any)["lower"].(float64); math.Abs(got-want) > 1e-9 {
				t.Errorf("the cross-validated interval starts at %v, want %v", got, want)
			}

			w.expectText(w.exits(0, predict+"train.tsv"+labels), "the model was trained on")
			w.exits(0, predict+"new.tsv")
			w.expectFigures("out", "scores")
			w.expectText(w.read("out/report.html"), "No sample has a known outcome", "sample_120")

			// One labelled sample gives no headline.
			sheet := w.cells(kind + "-in/y.tsv")
			w.writeCells("one.tsv", [][]string{sheet[0], sheet[len(sheet)-1]})
			w.expectText(w.exits(0, predict+"new.tsv -l one.tsv"), "too few or too alike")
			if strings.Contains(w.read("out/report.html"), ">NaN") {
				t.Error("the report of one sample has a NaN")
			}
		})
	}
}

func TestValidationOfSurvivalPassesOverUnlabelledSamples(t *testing.T) {
	w := workspace{t, t.TempDir()}
	w.simulateOutcome("survival")
	w.splitMatrix("survival-in/x.tsv")
	w.exits(0, "run -e train.tsv -l survival-in/y.tsv -g survival-in/z.gmt --outcome survival --folds 2 --inner-folds 2 --mu 0.1 --draws 100 -o run")
	sheet := w.cells("survival-in/y.tsv")
	w.writeCells("y.tsv", append(sheet[:1], sheet[len(sheet)-50:]...))
	w.exits(0, "predict --model run -e new.tsv -l y.tsv -o out")

	table := w.cells("out/predictions.tsv")
	if groups := w.column("out/predictions.tsv", "risk_group"); groups[0] != "NA" {
		t.Errorf("a sample without an outcome is in the group %s", groups[0])
	}
	w.writeCells("labelled.tsv", append(table[:1], table[len(table)-50:]...))
	s, scores, byGroup := classify.Survival{Time: w.numbers("labelled.tsv", "time")}, w.numbers("labelled.tsv", "score"), map[string][]float64{}
	for i, group := range w.column("labelled.tsv", "risk_group") {
		s.Event, byGroup[group] = append(s.Event, w.column("labelled.tsv", "event")[i] == "1"), append(byGroup[group], scores[i])
	}
	if slices.Max(byGroup["low"]) > slices.Min(byGroup["high"]) {
		t.Errorf("the groups overlap: %v", byGroup)
	}
	want, _ := crossval.HazardRatio(s, scores)
	got := w.object("out/summary.json")["metrics"].(map[string]any)["hazard_ratio"].(map[string]any)
	if !floats.EqualApprox([]float64{got["value"].(float64), got["lower"].(float64)}, []float64{want.Value, want.Lower}, 1e-6) {
		t.Errorf("the hazard ratio is %v, want %v", got, want)
	}
}

func TestValidationKeepsUsersTextAsText(t *testing.T) {
	w, markup := newWorkspace(t), "<img/src=x>"
	for _, name := range []string{"x.tsv", "y.tsv", "z.gmt"} {
		w.write(name, strings.NewReplacer("case", markup, "sample_", markup, "SIM0", markup).Replace(w.read(name)))
	}
	w.exits(0, "run -e x.tsv -l y.tsv -g z.gmt -o run --positive "+markup)
	heaviest := w.column("run/genes.tsv", "gene")[0]
	w.writeCells("x.tsv", slices.DeleteFunc(w.cells("x.tsv"), func(row []string) bool { return row[0] == heaviest }))
	w.exits(0, "predict --model run -e x.tsv -l y.tsv -o out")
	report := w.read("out/report.html")
	if _, missing, _ := strings.Cut(report, `id="genes"`); strings.Contains(report, "<img") || !strings.Contains(missing, "&lt;img") {
		t.Error("markup got into the page, or the missing gene did not")
	}
}
