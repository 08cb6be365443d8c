package main

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/ladmpsap/pathway/output"
)

func TestSameBytesAtAnyThreadCount(t *testing.T) {
	w := newWorkspace(t)
	for _, threads := range []string{"1", "2", "8"} {
		w.exits(0, "run "+simulatedInputs+"--folds 3 --random-sets 1 --threads "+threads+" -o "+threads)
		w.expectSameResults("1", threads)
	}
}

func TestFilesHaveThePromisedFields(t *testing.T) {
	w := newWorkspace(t)
	w.exits(0, "run "+simulatedInputs+"--permutations 1 --random-sets 1 -o run")
	w.exits(0, "fit "+simulatedInputs+"-o fit")
	w.exits(0, "predict --model run/model.json -e x.tsv -l y.tsv -o predict")
	for name := range w.contents("run") {
		if name != "run.json" && !slices.Contains(output.RunFileNames(), name) {
			t.Errorf("%s is not checked for before the fits", name)
		}
	}
	for name, fields := range map[string]string{
		"run/summary.json":        "samples genes gene_sets auc error balanced_error converged permutation_p",
		"run/run.json":            "version settings inputs warnings seconds",
		"run/model.json":          "format_version",
		"run/folds.tsv":           "repeat fold mu error balanced_error auc pathways genes gap",
		"run/predictions.tsv":     "sample probability predicted label repeat fold",
		"run/pathways.tsv":        "pathway size norm frequency",
		"run/genes.tsv":           "gene weight frequency",
		"fit/path.tsv":            "mu objective gap pathways genes iterations",
		"fit/coefficients.tsv":    "mu gene weight",
		"predict/predictions.tsv": "sample probability predicted label",
		"predict/summary.json":    "auc error balanced_error",
	} {
		for field := range strings.FieldsSeq(fields) {
			if strings.HasSuffix(name, ".json") && w.object(name)[field] == nil || strings.HasSuffix(name, ".tsv") && len(w.column(name, field)) == 0 {
				t.Errorf("%s has no %s", name, field)
			}
		}
	}
}

func TestSummaryFollowsFromTheTables(t *testing.T) {
	w := newWorkspace(t)
	w.exits(0, "run "+simulatedInputs+"--repeats 2 --folds 3 --mu 0.2 -o out")
	const table = "out/predictions.tsv"
	if want := slices.Repeat(w.cells("x.tsv")[0][1:], 2); !slices.Equal(w.column(table, "sample"), want) {
		t.Errorf("samples %v, want %v", w.column(table, "sample"), want)
	}
	labels, predicted, scores := w.column(table, "label"), w.column(table, "predicted"), w.numbers(table, "score")
	repeats, folds := w.column(table, "repeat"), w.column(table, "fold")
	var wrong float64
	wins, pairs := map[string]float64{}, map[string]float64{}
	for i, label := range labels {
		if label != predicted[i] {
			wrong++
		}
		for j := range labels {
			if fold := repeats[i] + folds[i]; fold == repeats[j]+folds[j] && label == "case" && labels[j] == "control" {
				if pairs[fold]++; scores[i] > scores[j] {
					wins[fold]++
				} else if scores[i] == scores[j] {
					wins[fold] += 0.5
				}
			}
		}
	}
	var auc float64
	for fold := range pairs {
		auc += wins[fold] / pairs[fold] / 6
	}
	s := w.object("out/summary.json")
	got := []float64{s["auc"].(float64), stat.Mean(w.numbers("out/folds.tsv", "auc"), nil), s["error"].(float64)}
	if !floats.EqualApprox(got, []float64{auc, auc, wrong / 80}, 1e-9) {
		t.Errorf("AUC, its mean over folds.tsv and the error are %v, want %v and %v", got, auc, wrong/80)
	}
}

func TestOrderOfRowsColumnsAndSetsDoesNotMatter(t *testing.T) {
	w := newWorkspace(t)
	w.exits(0, "run "+simulatedInputs+"-o plain")
	matrix, sheet, sets := w.cells("x.tsv"), w.cells("y.tsv"), strings.SplitAfter(w.read("z.gmt"), "\n")
	slices.Reverse(matrix[1:])
	for _, row := range matrix {
		slices.Reverse(row[1:])
	}
	rand.New(rand.NewPCG(1, 1)).Shuffle(len(sheet)-1, func(i, j int) { sheet[i+1], sheet[j+1] = sheet[j+1], sheet[i+1] })
	slices.Reverse(sets)
	w.writeCells("x.tsv", matrix)
	w.writeCells("y.tsv", sheet)
	w.write("z.gmt", strings.Join(sets, ""))
	w.exits(0, "run "+simulatedInputs+"-o shuffled")

	got, want := w.numbers("shuffled/predictions.tsv", "probability"), w.numbers("plain/predictions.tsv", "probability")
	if slices.Reverse(got); !floats.EqualApprox(got, want, 1e-4) {
		t.Errorf("probabilities %v, want %v", got, want)
	}
	if got, want := w.column("shuffled/pathways.tsv", "pathway"), w.column("plain/pathways.tsv", "pathway"); !slices.Equal(got, want) {
		t.Errorf("pathways %v, want %v", got, want)
	}
}

// addColumns gives the sample sheet a patient for each pair of samples, four sites, and
// an age that goes with the class.
func (w workspace) addColumns() {
	sheet, rng := w.cells("y.tsv"), rand.New(rand.NewPCG(2, 2))
	sheet[0] = append(sheet[0], "patient", "site", "age")
	for i, row := range sheet[1:] {
		age := 50 + 10*rng.NormFloat64()
		if row[1] == "case" {
			age += 10
		}
		sheet[i+1] = append(row, fmt.Sprint("p", i/2), fmt.Sprint("site", i/2%4), fmt.Sprintf("%.0f", age))
	}
	sheet[3][4] = "NA"
	w.writeCells("y.tsv", sheet)
}

func TestStudyDesignColumns(t *testing.T) {
	w := newWorkspace(t)
	w.addColumns()
	run := "run " + simulatedInputs + "--label-column label "
	w.exits(0, run+"--group-column patient --permutations 1 -o grouped")
	for pair := range slices.Chunk(w.column("grouped/predictions.tsv", "fold"), 2) {
		if pair[0] != pair[1] {
			t.Errorf("a patient is in the folds %v", pair)
		}
	}
	w.exits(0, run+"--fold-column site -o sites")
	for i, fold := range w.numbers("sites/predictions.tsv", "fold") {
		if int(fold) != 1+i/2%4 {
			t.Errorf("sample %d is in fold %v", i, fold)
		}
	}
	w.expectText(w.exits(0, run+"--covariates age,site -o adjusted"), "age (numeric), site (4 levels)", "Covariates alone")
	if names := w.column("adjusted/covariates.tsv", "covariate"); !slices.Equal(names, []string{"age", "site", "site", "site"}) {
		t.Errorf("the covariates' weights are for %v", names)
	}
	w.expectText(w.exits(2, run+"--covariates label -o bad"), "alone separate")
	w.expectText(w.exits(2, run+"--covariates sample -o bad"), "too many")
	w.expectText(w.exits(2, run+"--group-column age -o bad"), `"sample_003" has no value`)
	w.expectText(w.exits(2, run+"--group-column ward -o bad"), "ward")
}

func TestUsersTextStaysText(t *testing.T) {
	w := newWorkspace(t)
	w.write("z.gmt", strings.ReplaceAll(w.read("z.gmt"), "SIMULATED_SET", "=cmd|\"x\x1b[2J<b>"))
	for _, name := range []string{"x.tsv", "y.tsv"} {
		w.write(name, strings.NewReplacer("sample_", "@sample_", "control", "+1+control").Replace(w.read(name)))
	}
	if printed := w.exits(0, "run "+simulatedInputs+"-o out"); strings.Contains(printed, "\x1b") {
		t.Errorf("an escape reaches the terminal: %q", printed)
	}
	for name := range w.contents("out") {
		if !strings.HasSuffix(name, ".tsv") {
			continue
		}
		for _, cell := range slices.Concat(w.cells("out/" + name)...) {
			if strings.ContainsAny(cell[:min(len(cell), 1)], "=+@") || strings.Contains(cell, "\x1b") {
				t.Errorf("%s has the cell %q", name, cell)
			}
		}
	}
}

func TestMergedSetsKeepAllTheirNames(t *testing.T) {
	w := newWorkspace(t)
	w.exits(0, "run "+simulatedInputs+"-o once")
	w.write("copies.gmt", strings.ReplaceAll(w.read("z.gmt"), "SIMULATED", "TWIN"))
	w.exits(0, "run "+simulatedInputs+"-g copies.gmt -o twice")
	names, norms := w.column("twice/pathways.tsv", "pathway"), w.numbers("twice/pathways.tsv", "norm")
	if names[1] != strings.Replace(names[0], "SIMULATED", "TWIN", 1) || norms[0] != norms[1] || norms[0] != w.numbers("once/pathways.tsv", "norm")[0] {
		t.Errorf("pathways %v with norms %v", names, norms)
	}
}
