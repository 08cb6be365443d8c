package main

import (
	"math"
	"slices"
	"strconv"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
)

func TestSignatureTableGivesTheScores(t *testing.T) {
	w := newWorkspace(t)
	run := "run " + simulatedInputs + "--max-genes 4 "
	w.expectText(w.exits(0, run+"-o whole"), "The signature of 4 genes")
	if !slices.Contains(w.column("whole/metrics.tsv", "method"), "signature") {
		t.Error("metrics.tsv has no signature")
	}
	genes, table := w.column("whole/signature.tsv", "gene"), func(column string) []float64 { return w.numbers("whole/signature.tsv", column) }
	if top := w.column("whole/findings.tsv", "pathway")[0]; len(genes) != 4 || !strings.HasPrefix(w.column("whole/signature.tsv", "findings")[0], top) {
		t.Errorf("the first finding is %s, and the signature\n%s", top, w.read("whole/signature.tsv"))
	}

	// An assay has only those genes.
	assay := slices.DeleteFunc(w.cells("x.tsv")[1:], func(row []string) bool { return !slices.Contains(genes, row[0]) })
	w.writeCells("assay.tsv", append(w.cells("x.tsv")[:1], assay...))
	w.exits(0, "predict --model whole/signature.json -e assay.tsv -o calls")
	want := slices.Repeat([]float64{w.object("whole/signature.json")["intercept"].(float64)}, len(assay[0])-1)
	for _, row := range assay {
		k := slices.Index(genes, row[0])
		for i, cell := range row[1:] {
			v, _ := strconv.ParseFloat(cell, 64)
			want[i] += table("weight")[k] * (v - table("mean")[k]) / table("sd")[k]
		}
	}
	if got := w.numbers("calls/predictions.tsv", "score"); !floats.EqualApprox(got, want, 1e-6) {
		t.Errorf("scores %v, want %v", got, want)
	}

	w.exits(0, run+"--shard 1/2 -o one")
	w.exits(0, run+"--shard 2/2 --threads 1 -o two")
	w.exits(0, "merge one two -o merged")
	w.expectSameResults("whole", "merged")
	w.exits(0, run+"--max-genes 5 --shard 2/2 -o other")
	w.expectText(w.exits(2, "merge one other -o bad"), "--max-genes")
	w.expectText(w.exits(2, "run "+simulatedInputs+"--max-genes 0 -o bad"), "--max-genes")
}

func TestSignatureOfCountsNamesItsReference(t *testing.T) {
	w := newWorkspace(t)
	w.writeCells("x.tsv", w.changedMatrix(func(v float64) float64 { return math.Round(math.Exp2(v)) }))
	printed := w.exits(0, "run "+simulatedInputs+"--max-genes 4 -o run")
	reference := w.object("run/signature.json")["reference"].(map[string]any)["genes"].([]any)
	w.expectText(printed, "needs the counts of the "+strconv.Itoa(len(reference))+" genes")
}

func TestModelRemembersItsZeros(t *testing.T) {
	w := newWorkspace(t)
	w.writeCells("x.tsv", w.changedMatrix(func(v float64) float64 { return v * min(1, math.Mod(math.Round(1000*v), 7)) }))
	w.exits(0, "run "+simulatedInputs+"--zeros missing -o run")
	if model := w.object("run/model.json"); model["format_version"] != 3.0 {
		t.Errorf("earlier releases would score zeros wrongly with format %v", model["format_version"])
	}
	for folder, flag := range map[string]string{"plain": "", "missing": " --zeros missing", "measured": " --zeros measured"} {
		w.exits(0, "predict --model run -e x.tsv -o "+folder+flag)
	}
	if plain := w.probabilities("plain"); !slices.Equal(plain, w.probabilities("missing")) || slices.Equal(plain, w.probabilities("measured")) {
		t.Errorf("with no option, the zeros are not missing: %v", plain)
	}
}

func TestOnlyGenesMendsMissingGenes(t *testing.T) {
	w := newWorkspace(t)
	w.writeCells("x.tsv", w.changedMatrix(func(v float64) float64 { return math.Round(math.Exp2(v)) }))
	run := "run " + simulatedInputs + "--max-genes 4 --min-size 3 "
	w.exits(0, run+"-o all")
	absent := w.column("all/signature.tsv", "gene")
	w.writeCells("other.tsv", slices.DeleteFunc(w.cells("x.tsv"), func(row []string) bool { return slices.Contains(absent, row[0]) }))
	w.expectText(w.exits(2, "predict --model all/signature.json -e other.tsv -o bad"), "--only-genes")

	w.expectText(w.exits(0, run+"--only-genes other.tsv -o some"), "Only genes 146 ids read")
	for _, model := range []string{"model", "blend", "signature"} {
		w.exits(0, "predict -e other.tsv --max-missing 0 --force -o calls --model some/"+model+".json")
	}
	// The other genes are still tested, on the same normalisation.
	w.expectColumns("some/gene_stats.tsv", "all/gene_stats.tsv")

	w.write("panel.txt", strings.Join(absent, "\n"))
	w.expectText(w.exits(2, run+"--only-genes panel.txt --min-size 10 -o bad"), "after --only-genes")
	w.exits(0, run+"--only-genes other.tsv --shard 1/2 -o one")
	w.exits(0, run+"--only-genes other.tsv --shard 2/2 -o two")
	w.exits(0, "merge one two -o merged")
	w.expectSameResults("some", "merged")
	w.exits(0, run+"--shard 2/2 -o without")
	w.expectText(w.exits(2, "merge one without -o bad"), "--only-genes")
}
