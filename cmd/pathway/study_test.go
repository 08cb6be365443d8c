package main

import (
	"context"
	"math"
	"strings"
	"testing"

	"github.com/ladmpsap/pathway/ingest"
	"github.com/ladmpsap/pathway/output"
	"github.com/ladmpsap/pathway/study"
)

func TestPackageStudyGivesTheCommandsFiles(t *testing.T) {
	w := newWorkspace(t)
	s, err := study.Load(t.Context(), ingest.Options{Expression: w.path("x.tsv"), Labels: w.path("y.tsv"), GeneSets: []string{w.path("z.gmt")}, Positive: "case"})
	if err != nil {
		t.Fatal(err)
	}
	for command, analyse := range map[string]func(context.Context, *study.Study, *study.Settings) (*study.Result, error){"run": study.Run, "enrich": study.Enrich} {
		w.exits(0, command+" "+simulatedInputs+"-o "+command)
		r, err := analyse(t.Context(), s, nil)
		if err != nil {
			t.Fatal(err)
		}
		r.Version = w.object(command + "/run.json")["version"].(string)
		w.write("go-"+command+"/run.json", "")
		for _, f := range output.Present(r).Files() {
			var content strings.Builder
			if err := f.Write(&content); err != nil {
				t.Fatal(err)
			}
			w.write("go-"+command+"/"+f.Name, content.String())
		}
		w.expectSameResults(command, "go-"+command)
	}
}

// expectSolversAgree also shows, by the exit code, that every fit is certified.
func (w workspace) expectSolversAgree(inputs ...string) {
	w.Helper()
	var aucs []float64
	for solver, says := range map[string]string{"auto": "Newton&#39;s method finished", "ladmpsap": "(Lin, Liu and Li, 2015) alone"} {
		w.exits(0, "run --force -o out --solver "+solver, inputs...)
		work := w.object("out/run.json")["solver"].(map[string]any)
		if work["fits"] == 0.0 || work["ladmpsap_fits"] != work["fits"] || (work["newton_steps"] == 0.0) != (solver == "ladmpsap") {
			w.Errorf("%s did %v", solver, work)
		}
		w.expectText(w.read("out/report.html"), says)
		aucs = append(aucs, w.object("out/summary.json")["auc"].(float64))
	}
	if math.Abs(aucs[0]-aucs[1]) > 0.03 {
		w.Errorf("the AUCs are %v", aucs)
	}
}

func TestLADMPSAPAloneAgreesOnTheDemo(t *testing.T) {
	w := workspace{t, t.TempDir()}
	w.exits(0, "demo -o demo")
	w.expectSolversAgree("-e", "demo/expression.tsv", "-l", "demo/labels.tsv", "-g", "demo/gene_sets.gmt", "--positive", "case")
}

func TestLADMPSAPAloneAgreesOnPublicCohorts(t *testing.T) {
	w := workspace{t, t.TempDir()}
	w.expectSolversAgree(append(entrezCohort(t, "nki"), "--positive", "metastasis")...)
	w.expectSolversAgree(append(public(t, "-e", "p53/P53_collapsed_symbols.gct", "-l", "p53/P53.cls", "-g", "genesets/c2.cp.v2.5.symbols.gmt"), "--positive", "MUT")...)
}
