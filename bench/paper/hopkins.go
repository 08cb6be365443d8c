package main

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"

	"github.com/ladmpsap/pathway/internal/gemm"
	"github.com/ladmpsap/pathway/internal/svd"
	"github.com/ladmpsap/pathway/solver/lrr"
)

// hopkins is the second part of section 6.1, with plain LRR for comparison.
func hopkins(ctx context.Context) error {
	files, _ := filepath.Glob(dataPath("lowrank/hopkins155/*.tsv.gz"))
	if len(files) == 0 {
		return fmt.Errorf("no sequence in %s", dataPath("lowrank/hopkins155"))
	}
	names := []string{"latent, mu 2.4 | fixed", "latent, mu 2.4 | as printed", "latent, mu 2.4 | defaults", "plain, mu 4 | defaults", "plain, default mu | defaults"}
	scores, wrong := make([]score, len(names)), make([][]float64, len(names))
	for _, file := range files {
		x, classes, err := readSequence(ctx, file)
		if err != nil {
			return err
		}
		runs, optima, err := compareOnSequence(ctx, x)
		if err != nil {
			return fmt.Errorf("%s: %w", file, err)
		}
		for i, r := range runs {
			percent, err := r.misclassified(ctx, classes, slices.Max(classes)+1)
			if err != nil {
				return fmt.Errorf("%s: %w", file, err)
			}
			scores[i].add(r.run, optima[i])
			wrong[i] = append(wrong[i], percent)
		}
	}
	header(columns([]string{"Model", "Method"}, "Mean error", "Median")...)
	for i, name := range names {
		slices.Sort(wrong[i])
		fmt.Printf("| %s | %v | %.2f%% | %.2f%% |\n", name, &scores[i], stat.Mean(wrong[i], nil), stat.Quantile(0.5, stat.Empirical, wrong[i], nil))
	}
	return nil
}

func compareOnSequence(ctx context.Context, x *mat.Dense) (runs []representation, optima []run, err error) {
	f, err := svd.Thin(gemm.From(x))
	if err != nil {
		return nil, nil, err
	}
	projected := gemm.Product(f.U.ColRange(0, 5).T(), gemm.From(x))
	runs, optimum, err := compareLatent(ctx, projected.Dense(), 2.4)
	if err != nil {
		return nil, nil, err
	}
	optima = slices.Repeat([]run{optimum}, len(runs))
	for _, mu := range []float64{4, 0} {
		p := lrr.Problem{X: x, Model: lrr.Plain, Mu: mu}
		ours, err := represent(ctx, p, nil)
		if err != nil {
			return nil, nil, err
		}
		exact, err := represent(ctx, p, &lrr.Settings{Tol: 1e-8})
		if err != nil {
			return nil, nil, err
		}
		runs, optima = append(runs, ours), append(optima, exact.run)
	}
	return runs, optima, nil
}

func readSequence(ctx context.Context, file string) (x *mat.Dense, classes []int, err error) {
	text, err := os.ReadFile(strings.TrimSuffix(file, ".tsv.gz") + ".labels.txt")
	if err != nil {
		return nil, nil, err
	}
	labels := strings.Fields(string(text))
	distinct := slices.Compact(slices.Sorted(slices.Values(labels)))
	for _, label := range labels {
		classes = append(classes, slices.Index(distinct, label))
	}
	x, err = readMatrix(ctx, file)
	return x, classes, err
}
