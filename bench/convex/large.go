package main

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"image/color"
	"image/png"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"

	"gonum.org/v1/gonum/mat"

	"github.com/ladmpsap/pathway/solver"
	"github.com/ladmpsap/pathway/solver/linop"
)

// timeLarge gives each peer the accuracy that the solver's tolerance names.
func timeLarge(ctx context.Context, shared string) error {
	photo, err := noisyPhoto(shared + "/data/lowrank/camera.png")
	if err != nil {
		return err
	}
	a, b := sparseDesign(10_000, 30_000, 10)
	d := data{"tv_f": photo, "sparse_small_a": a, "sparse_small_b": b} // in the place of the small ones
	folder, err := os.MkdirTemp("", "convex")
	if err != nil {
		return err
	}
	defer os.RemoveAll(folder) //nolint:errcheck // a temporary folder
	for name, m := range d {
		if err := writeMatrix(filepath.Join(folder, name+".tsv"), m); err != nil {
			return err
		}
	}
	fmt.Println("| Problem | Tolerance | Iterations | Error | pathway, s | Peer, s | Ratio |\n|---|---|---|---|---|---|---|")
	for _, c := range []struct{ name, peer string }{{"total_variation", "chambolle_pock"}, {"sparse_lasso", "coordinate_descent"}} {
		var best answer
		for _, tol := range []float64{1e-6, 1e-4} {
			r, ours, err := fastest(ctx, func() solver.Problem { return build(c.name, d) }, &solver.Settings{FeasibilityTol: tol, StationarityTol: tol})
			if err != nil {
				return err
			}
			if best.objective == 0 {
				best.objective = r.Objective()
			}
			theirs := peer(ctx, folder, c.peer, fmt.Sprint(best.objective), tol)
			fmt.Printf("| `%s` | %.0e | %d | %.0e | %.3g | %.3g | %.3g |\n", c.name, tol, r.Iterations, best.miss(r), ours, theirs, theirs/ours)
		}
	}
	return nil
}

// noisyPhoto returns grey levels from 0 to 1, plus noise with a standard deviation of 0.1.
func noisyPhoto(file string) (*mat.Dense, error) {
	encoded, err1 := os.ReadFile(file)
	photo, err2 := png.Decode(bytes.NewReader(encoded))
	if err := errors.Join(err1, err2); err != nil {
		return nil, err
	}
	m, rng := mat.NewDense(photo.Bounds().Dy(), photo.Bounds().Dx(), nil), rand.New(rand.NewPCG(1, 1))
	m.Apply(func(i, j int, _ float64) float64 {
		return float64(color.GrayModel.Convert(photo.At(j, i)).(color.Gray).Y)/math.MaxUint8 + 0.1*rng.NormFloat64()
	}, m)
	return m, nil
}

// sparseDesign returns a matrix as rows of (row, column, value), and a noisy
// response to one column in a hundred.
func sparseDesign(rows, cols, perColumn int) (a, b *mat.Dense) {
	rng := rand.New(rand.NewPCG(1, 1))
	var triples []float64
	y := make([]float64, rows)
	for j := range cols {
		var w float64
		if j%100 == 0 {
			w = rng.NormFloat64()
		}
		for range perColumn {
			e := linop.Entry{Row: rng.IntN(rows), Col: j, Value: rng.NormFloat64()}
			triples = append(triples, float64(e.Row), float64(e.Col), e.Value)
			y[e.Row] += w * e.Value
		}
	}
	for i := range y {
		y[i] += 0.1 * rng.NormFloat64()
	}
	return mat.NewDense(len(triples)/3, 3, triples), mat.NewDense(rows, 1, y)
}

func writeMatrix(file string, m *mat.Dense) error {
	var text []byte
	for i := range m.RawMatrix().Rows {
		text = append(append(text, bytes.Trim(fmt.Append(nil, m.RawRowView(i)), "[]")...), '\n')
	}
	return os.WriteFile(file, text, 0o600)
}
