package main

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"testing"
)

func (w workspace) significantSets(folder string) (names []string) {
	q := w.numbers(folder+"/enrichment.tsv", "overall_q")
	for k, name := range w.column(folder+"/enrichment.tsv", "pathway") {
		if q[k] <= 0.05 {
			names = append(names, name)
		}
	}
	return names
}

func TestRunOnTooFewSamplesGivesTheFindingsAlone(t *testing.T) {
	w := newWorkspace(t)
	samples := w.cells("x.tsv")[0][1:]
	w.write("y.tsv", fmt.Sprintf("sample\tlabel\n%s\tcase\n%s\tcase\n%s\tcontrol\n%s\tcontrol\n", samples[0], samples[1], samples[2], samples[3]))
	w.expectText(w.exits(0, "run "+simulatedInputs+"-o run"), "The prediction was left out")
	w.exits(0, "enrich "+simulatedInputs+"-o enrich")
	if _, modelled := w.contents("run")["model.json"]; modelled || w.object("run/summary.json")["no_prediction"] == nil {
		t.Errorf("the run has a model, or no reason for having none")
	}
	w.expectColumns("run/enrichment.tsv", "enrich/enrichment.tsv")
}

func TestKnownAnswersInPublicStudies(t *testing.T) {
	const hallmark = "genesets/h.all.v2022.1.Hs.symbols.gmt"
	for name, c := range map[string]struct {
		files       []string
		flags       string
		gene, first string
	}{
		"dexamethasone": {
			[]string{"-e", "airway/counts.csv.gz", "-l", "airway/samples.csv", "--id-map", "annotation/gene_ids.tsv.gz"},
			"--label-column dex --positive treated --covariates celltype", "CRISPLD2", "",
		},
		"oestrogen, in three genotypes": {
			[]string{"-e", "t47d/counts.tsv.gz", "-l", "t47d/samples.tsv"}, "--label-column treatment --positive E2", "GREB1", "",
		},
		"lung tumours": {
			[]string{"-e", "cohorts/tcga_paired_LUAD/expression.tsv.gz", "-l", "cohorts/tcga_paired_LUAD/samples.tsv"},
			"--label-column class --positive tumour --group-column pair", "TOP2A", "HALLMARK_E2F_TARGETS\tup",
		},
	} {
		args := public(t, append(c.files, "-g", hallmark)...)
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			w := workspace{t, t.TempDir()}
			w.exits(0, "enrich --draws 1000 -o out "+c.flags, args...)
			g := slices.Index(w.column("out/gene_stats.tsv", "gene"), c.gene)
			if effect, q := w.numbers("out/gene_stats.tsv", "effect")[g], w.numbers("out/gene_stats.tsv", "q")[g]; effect <= 0 || q > 0.05 {
				t.Errorf("%s has the effect %v at q = %v", c.gene, effect, q)
			}
			if _, rows, _ := strings.Cut(w.read("out/findings.tsv"), "\n"); !strings.HasPrefix(rows, c.first) || strings.Contains(w.cautions("out/summary.json"), "replicates") {
				t.Errorf("the cautions are %q, and the findings\n%s", w.cautions("out/summary.json"), rows)
			}
		})
	}
}

func TestOneDominantGeneChangesAtMostOneSet(t *testing.T) {
	const folder = "experiments/estradiol_mcf7/"
	w := workspace{t, t.TempDir()}
	rest := public(t, "-l", folder+"samples.tsv", "-g", "genesets/h.all.v2022.1.Hs.symbols.gmt")
	w.exits(0, "convert --transform none -o x.tsv", public(t, "-e", folder+"counts.tsv.gz")...)
	const enrich = "enrich -e x.tsv --label-column class --positive treated -o "
	w.exits(0, enrich+"plain", rest...)

	matrix, dominant := w.cells("x.tsv"), []string{"DOMINANT"}
	for i := range matrix[0][1:] {
		var reads float64
		for _, row := range matrix[1:] {
			count, _ := strconv.ParseFloat(row[i+1], 64)
			reads += count
		}
		treated := i >= 4
		dominant = append(dominant, fmt.Sprintf("%.0f", reads*map[bool]float64{true: 0.5, false: 1e-4}[treated]))
	}
	w.writeCells("x.tsv", append(matrix, dominant))
	w.exits(0, enrich+"dominated", rest...)
	before, after := w.significantSets("plain"), w.significantSets("dominated")
	either := slices.Compact(slices.Sorted(slices.Values(slices.Concat(before, after))))
	if changed := 2*len(either) - len(before) - len(after); changed > 1 || len(before) < 5 || w.column("dominated/gene_stats.tsv", "gene")[0] != "DOMINANT" {
		t.Errorf("the significant sets were %v, and are %v", before, after)
	}
}
