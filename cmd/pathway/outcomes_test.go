package main

import (
	"fmt"
	"math"
	"os"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/ladmpsap/pathway/internal/simulate"
)

const outcomeSamples = 120

var otherOutcomes = []string{"multiclass", "continuous", "survival"}

// simulatedOutcome names the inputs that simulateOutcome writes.
func simulatedOutcome(kind string) string {
	return fmt.Sprintf("-e %[1]s-in/x.tsv -l %[1]s-in/y.tsv -g %[1]s-in/z.gmt --outcome %[1]s ", kind)
}

// simulateOutcome returns the name of the planted set.
func (w workspace) simulateOutcome(kind string) string {
	w.Helper()
	sim := simulate.New(simulate.Options{Samples: outcomeSamples, Genes: 500, Sets: 20, Outcome: kind, Planted: 1, Effect: 1.5, Seed: 1})
	if err := os.Mkdir(w.path(kind+"-in"), 0o700); err != nil {
		w.Fatal(err)
	}
	if err := saveSimulated(w.path(kind+"-in"), sim); err != nil {
		w.Fatal(err)
	}
	return simulate.SetName(sim.Planted[0])
}

func TestEachOutcomeGetsTheWholeProduct(t *testing.T) {
	for kind, headline := range map[string]string{"multiclass": "auc", "continuous": "r2", "survival": "c_index"} {
		t.Run(kind, func(t *testing.T) {
			t.Parallel()
			w := workspace{t, t.TempDir()}
			planted, inputs := w.simulateOutcome(kind), simulatedOutcome(kind)
			run := "run " + inputs + "--folds 3 --inner-folds 2 --mu 0.1,0.05 --draws 500 --permutations 1 "
			w.exits(0, run+"-o whole")
			summary := w.object("whole/summary.json")
			if summary["outcome"] != kind || summary["beats_chance"] != true || !slices.Contains(summary["supported_pathways"].([]any), any(planted)) {
				t.Errorf("%s is not found: %v", planted, summary)
			}
			if got, want := w.numbers("whole/metrics.tsv", "value")[0], summary[headline].(float64); math.Abs(got-want) > 1e-9 {
				t.Errorf("%s is %v in the table and %v in the summary", headline, got, want)
			}
			for name, content := range w.contents("whole") {
				if strings.Contains(content, "%!") || strings.Contains(content, "NaN") && name != "report.html" {
					t.Errorf("%s holds a value that was not meant for it", name)
				}
			}
			w.exits(0, run+"--shard 1/2 -o one")
			w.exits(0, run+"--shard 2/2 --threads 1 -o two")
			w.exits(0, "merge two one -o merged")
			w.expectSameResults("whole", "merged")

			w.exits(0, "enrich "+inputs+"--draws 500 -o test")
			w.expectColumns("whole/enrichment.tsv", "test/enrichment.tsv")
			w.exits(0, "inspect "+inputs)
			w.exits(0, "fit "+inputs+"--penalty overlap --mu 0.02 -o fit")

			for _, model := range []string{"model.json", "blend.json"} {
				predict := fmt.Sprintf("predict --model whole/%s -e %s-in/x.tsv --force ", model, kind)
				w.exits(0, predict+"-o blind")
				w.exits(0, predict+"-o seen -l "+kind+"-in/y.tsv")
				w.expectColumns("seen/predictions.tsv", "blind/predictions.tsv")
				if trained := w.object("seen/summary.json")[headline].(float64); trained < summary[headline].(float64)-0.05 || w.object("whole/" + model)["format_version"] != 2.0 {
					t.Errorf("%s has %s %v on its own samples", model, headline, trained)
				}
			}
		})
	}
}

func TestPredictionsAgreeWithTheMetrics(t *testing.T) {
	w := workspace{t, t.TempDir()}
	for _, kind := range otherOutcomes {
		w.simulateOutcome(kind)
		w.exits(0, "run "+simulatedOutcome(kind)+"--mu 0.05 --folds 3 --draws 100 -o "+kind)
	}
	near := func(kind, metric string, want float64) {
		if got := w.object(kind + "/summary.json")[metric].(float64); math.Abs(got-want) > 1e-8 {
			t.Errorf("%s is %v, and %v by the predictions", metric, got, want)
		}
	}
	observed, predicted := w.numbers("continuous/predictions.tsv", "label"), w.numbers("continuous/predictions.tsv", "predicted")
	near("continuous", "rmse", floats.Distance(observed, predicted, 2)/math.Sqrt(outcomeSamples))

	var wrong float64
	total, labels := make([]float64, outcomeSamples), w.column("multiclass/predictions.tsv", "label")
	for i, called := range w.column("multiclass/predictions.tsv", "predicted") {
		if called != labels[i] {
			wrong++
		}
	}
	near("multiclass", "error", wrong/outcomeSamples)
	for _, class := range []string{"A", "B", "C"} {
		floats.Add(total, w.numbers("multiclass/predictions.tsv", "probability_type_"+class))
	}
	if floats.Min(total) < 1-1e-8 || floats.Max(total) > 1+1e-8 || w.column("multiclass/pathways.tsv", "class")[0] != "type_A" {
		t.Errorf("probabilities add up to %v, and the pathways mark %v", total, w.column("multiclass/pathways.tsv", "class"))
	}

	// Under proportional hazards, log(-log S) is the score plus a constant.
	w.expectText(w.exits(0, "predict --model survival -e survival-in/x.tsv --times 99,2 -o risks"), "no training sample was followed for longer")
	offsets := w.numbers("risks/predictions.tsv", "score")
	for i, chance := range w.numbers("risks/predictions.tsv", "survival_2") {
		offsets[i] -= math.Log(-math.Log(chance))
	}
	if spread := stat.StdDev(offsets, nil); !(spread < 1e-6) || w.column("risks/predictions.tsv", "survival_99")[0] != "NA" {
		t.Errorf("the offsets vary by %v", spread)
	}
	w.expectText(w.exits(2, "predict --model continuous -e continuous-in/x.tsv --times 2 -o bad"), "--times is for survival")
	w.expectText(w.exits(2, "predict --model continuous -e continuous-in/x.tsv --outcome binary -o bad"), "the model's outcome is continuous")
	w.expectText(w.exits(2, "run "+simulatedOutcome("survival")+"--class-weight 3 -o bad"), "needs two classes")
}

func TestBlendOfTwoClassesIsFormat1(t *testing.T) {
	w := newWorkspace(t)
	w.exits(0, "run "+simulatedInputs+"--draws 100 -o run")
	w.expectText(w.read("run/report.html"), "blend.json for the most accurate prediction")
	var shares float64
	for _, part := range w.object("run/summary.json")["blend"].(map[string]any)["parts"].([]any) {
		shares += part.(map[string]any)["share"].(float64)
	}
	if w.object("run/blend.json")["format_version"] != 1.0 || math.Abs(shares-1) > 1e-9 || !slices.Contains(w.column("run/metrics.tsv", "method"), "blend") {
		t.Errorf("the shares add up to %v, in format %v", shares, w.object("run/blend.json")["format_version"])
	}
	w.expectText(w.exits(0, "predict --model run/blend.json -e x.tsv -l y.tsv -o calls"), "AUC 1.00")
}
