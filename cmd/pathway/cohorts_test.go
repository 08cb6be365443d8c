package main

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/ladmpsap/pathway/internal/reference"
	"github.com/ladmpsap/pathway/internal/sharedtest"
)

// public pairs each flag with a file of the public data.
func public(t *testing.T, flagsAndFiles ...string) []string {
	t.Helper()
	for k := 1; k < len(flagsAndFiles); k += 2 {
		flagsAndFiles[k] = sharedtest.Path(t, "data/"+flagsAndFiles[k])
	}
	return flagsAndFiles
}

func entrezCohort(t *testing.T, folder string) []string {
	t.Helper()
	return public(t, "-e", folder+"/expression.tsv.gz", "-l", folder+"/labels.tsv", "-g", "genesets/c2.cp.v2.5.entrez.gmt")
}

func TestFitMatchesTheReferenceOptima(t *testing.T) {
	w := workspace{t, t.TempDir()}
	cases, err := reference.Optima(sharedtest.Path(t, "."))
	if err != nil {
		t.Fatal(err)
	}
	for _, c := range cases {
		mu := strings.ReplaceAll(strings.Trim(fmt.Sprint(c.Mu), "[]"), " ", ",")
		w.exits(0, fmt.Sprintf("fit --transform none --match exact --positive %s --penalty %s --group-weights %s --class-weight %s --min-size %d --mu %s -o %s",
			c.Positive, c.Penalty, c.GroupWeights, c.ClassWeight, c.MinSize, mu, c.Name), "-e", c.Expression, "-l", c.Labels, "-g", c.GeneSets)
		objectives, gaps := w.numbers(c.Name+"/path.tsv", "objective"), w.numbers(c.Name+"/path.tsv", "gap")
		for k, want := range c.Objective {
			// The references are rounded to nine decimals.
			if excess := objectives[k] - want; math.Abs(excess) > 1e-6*want || excess > gaps[k]+5e-10 {
				t.Errorf("%s, mu %g: objective %v with gap %g, want %v", c.Name, c.Mu[k], objectives[k], gaps[k], want)
			}
		}
	}
}

func TestPublicCohorts(t *testing.T) {
	w := workspace{t, t.TempDir()}
	p53 := public(t, "-e", "p53/P53_collapsed_symbols.gct", "-l", "p53/P53.cls", "-g", "genesets/c2.cp.v2.5.symbols.gmt")
	for _, c := range []struct {
		positive string
		inputs   []string
		leastAUC float64
	}{{"MUT", p53, 0.75}, {"ER_pos", entrezCohort(t, "tcga_er"), 0.93}, {"metastasis", entrezCohort(t, "nki"), 0.64}} {
		w.exits(0, "run --repeats 3 --positive "+c.positive+" -o "+c.positive, c.inputs...)
		auc := w.object(c.positive + "/summary.json")["auc"].(float64)
		if t.Logf("%s: AUC %.3f", c.positive, auc); auc < c.leastAUC {
			t.Errorf("%s: AUC %v, want at least %v", c.positive, auc, c.leastAUC)
		}
	}
	if top := w.column("MUT/pathways.tsv", "pathway")[:3]; !slices.ContainsFunc(top, func(s string) bool { return strings.Contains(s, "P53") }) {
		t.Errorf("the top pathways of p53 are %v", top)
	}
	if supported := w.object("MUT/summary.json")["supported_pathways"].([]any); !slices.Contains(supported, "P53PATHWAY") {
		t.Errorf("the supported pathways of p53 are %v", supported)
	}
}

func TestPaperPreset(t *testing.T) {
	w := workspace{t, t.TempDir()}
	printed := w.exits(0, "run --preset paper --positive metastasis -o out", entrezCohort(t, "nki")...)
	w.expectText(printed, "637 read", "Pathways of repeat 1, fold 3")
	for k, e := range w.numbers("out/folds.tsv", "error") {
		first, _, _ := strings.Cut(w.column("out/folds.tsv", "selected")[k], ";")
		w.expectText(printed, fmt.Sprintf("%.1f%%", 100*e), first)
	}
}

func TestModelTravelsBetweenCohorts(t *testing.T) {
	w := workspace{t, t.TempDir()}
	cohort := func(series string) []string {
		return public(t, "-e", "arthritis/"+series+"_series_matrix.txt.gz", "-l", "arthritis/"+series+".labels.tsv", "--id-map", "annotation/GPL96.txt.gz")
	}
	w.exits(0, "run --positive RA -o run", append(cohort("GSE55235"), public(t, "-g", "genesets/h.all.v2022.1.Hs.symbols.gmt")...)...)
	w.expectText(w.exits(0, "predict --model run/model.json -o plain", cohort("GSE55457")...), "another scale")
	w.exits(0, "predict --model run/model.json --rescale cohort -o rescaled", cohort("GSE55457")...)
	plain, s := w.object("plain/summary.json"), w.object("rescaled/summary.json")
	t.Logf("AUC %.3f and error %.3f; rescaled, %.3f and %.3f", plain["auc"], plain["error"], s["auc"], s["error"])
	if s["auc"].(float64) < 0.75 || s["error"].(float64) > 0.25 {
		t.Fail()
	}
}
