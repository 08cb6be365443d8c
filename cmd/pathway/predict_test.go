package main

import (
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
)

func (w workspace) probabilities(folder string) []float64 {
	return w.numbers(folder+"/predictions.tsv", "probability")
}

func TestPredictReproducesTheFinalModel(t *testing.T) {
	w := newWorkspace(t)
	w.exits(0, "run "+simulatedInputs+"--refit never -o run")
	if printed := w.exits(0, "predict --model run/model.json -e x.tsv --quiet -o all"); printed != "" {
		t.Errorf("the training samples gave a warning: %s", printed)
	}
	// The run's pathway scores come from the fit itself, and add up to its score.
	var want []float64
	for _, row := range w.cells("run/pathway_scores.tsv")[1:] {
		score := w.object("run/model.json")["intercept"].(float64)
		for _, cell := range row[2:] {
			v, _ := strconv.ParseFloat(cell, 64)
			score += v
		}
		want = append(want, 1/(1+math.Exp(-score)))
	}
	if got := w.probabilities("all"); !floats.EqualApprox(got, want, 1e-8) {
		t.Errorf("probabilities %v, want %v", got, want)
	}
}

func TestASampleAloneGetsWhatItGetsInABatch(t *testing.T) {
	for flag, transform := range map[string]string{"auto": "tmm", "logcpm": "logcpm"} {
		newWorkspace(t).expectAloneAsInBatch(flag, transform)
	}
}

func (w workspace) expectAloneAsInBatch(flag, transform string) {
	w.addColumns()
	matrix := w.changedMatrix(func(v float64) float64 { return math.Round(math.Exp2(v)) }) // counts
	w.writeCells("x.tsv", matrix)
	w.expectText(w.exits(0, "run "+simulatedInputs+"--label-column label --covariates age,site -o run --transform "+flag), "transform "+transform)
	w.exits(0, "predict --model run/model.json -e x.tsv -l y.tsv -o all")

	for g, row := range matrix {
		matrix[g] = []string{row[0], row[7]}
	}
	slices.Reverse(matrix[1:])
	w.writeCells("one.tsv", matrix)
	w.write("sheet.tsv", "sample\tage\tsite\nsample_007\t"+w.cells("y.tsv")[7][4]+"\tsite3\n")
	w.exits(0, "predict --model run/model.json -e one.tsv -l sheet.tsv -o one")
	if got, want := w.probabilities("one"), w.probabilities("all")[6:7]; !slices.Equal(got, want) {
		w.Errorf("alone %v, in a batch %v", got, want)
	}
	w.expectText(w.exits(2, "predict --model run/model.json -e one.tsv -o bad"), "covariates")
	w.write("sheet.tsv", "sample\tage\tsite\nsample_007\t50\tmoon\n")
	w.expectText(w.exits(2, "predict --model run/model.json -e one.tsv -l sheet.tsv -o bad"), `"moon"`)
}

func (w workspace) changedMatrix(change func(float64) float64) [][]string {
	matrix := w.cells("x.tsv")
	for _, row := range matrix[1:] {
		for i := 1; i < len(row); i++ {
			v, _ := strconv.ParseFloat(row[i], 64)
			row[i] = fmt.Sprint(change(v))
		}
	}
	return matrix
}

func TestAnotherScaleIsNoticedAndUndone(t *testing.T) {
	w := newWorkspace(t)
	w.exits(0, "run "+simulatedInputs+"-o run")
	w.exits(0, "predict --model run/model.json -e x.tsv -o same")
	w.writeCells("moved.tsv", w.changedMatrix(func(v float64) float64 { return 0.9*v + 3 }))
	w.expectText(w.exits(0, "predict --model run/model.json -e moved.tsv -o moved"), "another scale", "--rescale cohort")
	w.exits(0, "predict --model run/model.json -e moved.tsv --rescale cohort -o rescaled")
	if got, want := w.probabilities("rescaled"), w.probabilities("same"); !floats.EqualApprox(got, want, 1e-8) {
		t.Errorf("probabilities %v, want %v", got, want)
	}
}

func TestMissingGenes(t *testing.T) {
	w := newWorkspace(t)
	w.exits(0, "run "+simulatedInputs+"-o run")
	genes, weights := w.column("run/genes.tsv", "gene"), w.numbers("run/genes.tsv", "weight")
	without := func(absent []string) {
		w.writeCells("less.tsv", slices.DeleteFunc(w.cells("x.tsv"), func(row []string) bool { return slices.Contains(absent, row[0]) }))
	}
	without(genes[:1])
	w.expectText(w.exits(0, "predict --model run/model.json -e less.tsv -o less"), "missing ("+genes[0]+")")
	if got, want := w.numbers("less/missing_genes.tsv", "weight_share"), math.Abs(weights[0])/floats.Norm(weights, 1); !floats.EqualApprox(got, []float64{want}, 1e-8) {
		t.Errorf("share %v, want %v", got, want)
	}
	without(genes[:12])
	w.expectText(w.exits(2, "predict --model run/model.json -e less.tsv -o least"), "12 of the model's", "--only-genes", "--max-missing")
}

func TestPredictRefuses(t *testing.T) {
	w := newWorkspace(t)
	w.exits(0, "run "+simulatedInputs+"-o run")
	w.write("newer.json", strings.Replace(w.read("run/model.json"), `"format_version": 1`, `"format_version": 4`, 1))
	w.expectText(w.exits(2, "predict --model newer.json -e x.tsv -o out"), "format_version 4", "newer release")
	w.expectText(w.exits(2, "predict --model run/summary.json -e x.tsv -o out"), "not a model")
	w.write("vst.json", strings.Replace(w.read("run/model.json"), `"transform": "none"`, `"transform": "vst"`, 1))
	w.expectText(w.exits(2, "predict --model vst.json -e x.tsv -o out"), `vst.json: the model's transform is "vst"`)
	w.write("tiny.json", regexp.MustCompile(`"sd": .*`).ReplaceAllString(w.read("run/model.json"), `"sd": 1e-320`))
	w.expectText(w.exits(2, "predict --model tiny.json -e x.tsv -o out"), `"sample_001" overflows`)
	w.expectText(w.exits(0, "predict --model run -e x.tsv --positive ill -o out"), "no effect")
}

func TestNewLabelsMeetTheModelsClasses(t *testing.T) {
	w := newWorkspace(t)
	w.exits(0, "run "+simulatedInputs+"-o pair")
	sheet := w.read("y.tsv")
	w.write("y.tsv", strings.Replace(sheet, "control", "other", 4))
	w.exits(0, "run "+simulatedInputs+"-o rest")
	for _, c := range []struct {
		model, positive, negative, flags string
		others, code                     int
		want                             string
	}{
		{"pair", "case", "control", "--positive Control", 0, 2, "would swap"},
		{"pair", "ill", "well", "", 0, 2, `no sample has the positive class "case"`},
		{"pair", "ill", "well", "--positive ill", 0, 0, "On 40 samples with labels 95% interval AUC 1.00"},
		{"pair", "ill", "well", "--positive ill", 4, 2, "give --negative"},
		{"pair", "ill", "control", "--positive il --negative control", 0, 2, `positive class "il"`},
		{"pair", "case", "healthy", "", 0, 2, `no sample has the negative class "control"`},
		{"pair", "case", "healthy", "--negative healthy", 0, 0, "On 40 samples"},
		{"pair", "case", "control", "--positive case", 4, 0, `"other" are predicted, but not scored`},
		{"pair", "case", "control", "", 4, 0, "On 36 samples"},
		{"pair", "NA", "control", "", 0, 0, "On 24 samples with labels 95% interval Error 0.0%"},
		{"rest", "ill", "well", "", 0, 2, "give --positive"},
		{"rest", "ill", "well", "--positive ill", 4, 0, "On 40 samples with labels 95% interval AUC 1.00"},
		{"rest", "NA", "well", "--negative well", 0, 0, "On 24 samples"},
	} {
		w.write("new.tsv", strings.NewReplacer("case", c.positive, "control", c.negative).Replace(strings.Replace(sheet, "control", "other", c.others)))
		w.expectText(w.exits(c.code, "predict -e x.tsv -l new.tsv --force -o out --model "+c.model+" "+c.flags), c.want)
	}
	w.write("new.tsv", strings.NewReplacer("case", "ill", "control", "well").Replace(strings.Replace(sheet, "control", "other", 4)))
	w.expectText(w.exits(0, "predict -e x.tsv -l new.tsv --force -o out --model pair --positive ill --negative", "not ill"), "On 40 samples with labels")
}

func TestConvertSumsTheCountsOfOneGene(t *testing.T) {
	w := workspace{t, t.TempDir()}
	w.write("counts.tsv", "id\ta\tb\nENSG00000000001\t100\t50\nENSG00000000002\t20\t5\nENSG00000000003\t7\t9\n")
	w.write("map.tsv", "ensembl\tsymbol\nENSG00000000001\tTP53\nENSG00000000002\tTP53\nENSG00000000003\tMYC\n")
	w.exits(0, "convert -e counts.tsv --id-map map.tsv -o genes.tsv")
	w.expectText(w.read("genes.tsv"), "MYC 7 9 TP53 120 55")
}
