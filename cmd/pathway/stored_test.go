package main

import (
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"testing"

	"gonum.org/v1/gonum/floats"
)

// storedWorkspace holds testdata/stored: files that earlier releases wrote, from the
// made-up x.tsv, y.tsv and z.gmt there. They must open for ever, and are never rewritten.
func storedWorkspace(t *testing.T) workspace {
	t.Helper()
	w := workspace{t, t.TempDir()}
	if err := os.CopyFS(w.dir, os.DirFS(filepath.Join("testdata", "stored"))); err != nil {
		t.Fatal(err)
	}
	return w
}

// expectColumns checks that a table has every column of a stored one, but for rounding and the exempt.
func (w workspace) expectColumns(got, stored string, exempt ...string) {
	w.Helper()
	same := func(a, b string) bool {
		x, errX := strconv.ParseFloat(a, 64)
		y, errY := strconv.ParseFloat(b, 64)
		return a == b || errX == nil && errY == nil && floats.EqualApprox([]float64{x}, []float64{y}, 1e-8)
	}
	for _, name := range w.cells(stored)[0] {
		if !slices.Contains(exempt, name) && !slices.EqualFunc(w.column(got, name), w.column(stored, name), same) {
			w.Errorf("%s of %s is %v, want %v", name, got, w.column(got, name), w.column(stored, name))
		}
	}
}

// The stored scores were worked out from the formula in docs/prediction.md, by another program.
func TestStoredModelAndMatricesOpen(t *testing.T) {
	w := storedWorkspace(t)
	for _, matrix := range []string{"x.tsv", "matrix-v1.arrow", "matrix-v1.parquet"} {
		w.exits(0, "predict --model model-v1.json -l y.tsv --force -o out -e "+matrix)
		w.expectColumns("out/predictions.tsv", "model-v1.scores.tsv")
		w.exits(0, "convert --force -o back.tsv -e "+matrix)
		w.expectColumns("back.tsv", "x.tsv")
	}
}

func TestStoredShardsMerge(t *testing.T) {
	w := storedWorkspace(t)
	w.exits(0, "merge shard-v1/1 shard-v1/2 -o out")
	for _, table := range []string{"predictions.tsv", "pathways.tsv", "metrics.tsv", "null_draws.tsv"} {
		// A shard stores scores, and no interval. Those beside it pooled the classes' variances, which is wrong.
		w.expectColumns("out/"+table, "shard-v1/"+table, "lower", "upper")
	}
	lower, upper := w.numbers("out/metrics.tsv", "lower"), w.numbers("out/metrics.tsv", "upper")
	for k, v := range w.numbers("out/metrics.tsv", "value") {
		if !(lower[k] <= v && v <= upper[k]) {
			t.Errorf("row %d of metrics.tsv has %v outside %v to %v", k+1, v, lower[k], upper[k])
		}
	}
	w.exits(0, "predict --model out/model.json -e x.tsv -l y.tsv -o calls")
	w.expectColumns("calls/predictions.tsv", "model-v1.scores.tsv")
}

// Format 2 has the other outcomes, from outcomes.tsv. Its scores were also worked out by another program.
func TestStoredOutcomesOpen(t *testing.T) {
	w := storedWorkspace(t)
	for kind, times := range map[string]string{"multiclass": "", "continuous": "", "survival": " --times 10"} {
		w.exits(0, "merge shard-v2/"+kind+" --force -o out")
		for _, table := range []string{"predictions.tsv", "enrichment.tsv"} {
			w.expectColumns("out/"+table, "shard-v2/"+kind+"/"+table)
		}
		for _, model := range []string{"out/blend.json", "out/model.json", "model-v2-" + kind + ".json"} {
			w.exits(0, "predict -e x.tsv -l outcomes.tsv --force -o calls --model "+model+times)
			if model != "out/blend.json" {
				w.expectColumns("calls/predictions.tsv", "model-v2-"+kind+".scores.tsv")
			}
		}
	}
}

// Format 3 has counts, from counts.tsv. Its scores are the formula's, on edgeR's log-CPM.
func TestStoredCountsOpen(t *testing.T) {
	w := storedWorkspace(t)
	w.exits(0, "merge shard-v3 -o out")
	for _, table := range []string{"predictions.tsv", "enrichment.tsv", "gene_stats.tsv", "activity.tsv"} {
		w.expectColumns("out/"+table, "shard-v3/"+table)
	}
	for _, model := range []string{"out/model.json", "model-v3.json"} {
		w.exits(0, "predict -e counts.tsv --force -o calls --model "+model)
		w.expectColumns("calls/predictions.tsv", "model-v3.scores.tsv")
	}
}

// Format 3 also has the meaning of zeros, and a shard may have a signature. The scores are the
// formula's on zeros.tsv, by another program.
func TestStoredSignatureOpens(t *testing.T) {
	w := storedWorkspace(t)
	w.exits(0, "merge shard-v3-signature -o out")
	w.expectColumns("out/signature.tsv", "shard-v3-signature/signature.tsv")
	for _, model := range []string{"out/signature.json", "model-v3-zeros.json"} {
		w.exits(0, "predict -e zeros.tsv --force -o calls --model "+model)
		w.expectColumns("calls/predictions.tsv", "model-v3-zeros.scores.tsv")
	}
}

// In format 3, a shard of several classes has each one's comparison with the rest.
func TestStoredComparisonsOpen(t *testing.T) {
	w := storedWorkspace(t)
	w.exits(0, "merge shard-v3-classes -o out")
	w.expectColumns("out/comparisons.tsv", "shard-v3-classes/comparisons.tsv")
}
