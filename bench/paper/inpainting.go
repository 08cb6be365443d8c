package main

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"

	"gonum.org/v1/gonum/mat"

	"github.com/ladmpsap/pathway/internal/grey"
	"github.com/ladmpsap/pathway/internal/synthetic"
	"github.com/ladmpsap/pathway/solver/nmc"
)

// inpainting is the second part of section 6.2. The paper gives no mu, so every
// method gets the one that nmc chooses from the seen pixels.
func inpainting(ctx context.Context) error {
	data, err := os.ReadFile(dataPath("lowrank/camera.png"))
	if err != nil {
		return err
	}
	photo, _, err := grey.Decode(data)
	if err != nil {
		return err
	}
	truth, err := truncate(photo, 40)
	if err != nil {
		return err
	}
	seen := synthetic.Observe(rand.New(rand.NewPCG(1, 1)), mat.DenseCopyOf(truth), 0.2, 0.1)
	chosen, err := nmc.Solve(ctx, nmc.Problem{Seen: seen}, nil)
	if err != nil {
		return err
	}
	runs, optimum, err := compareCompletion(ctx, seen, chosen.Mu, 1e-3, 1e-1)
	if err != nil {
		return err
	}
	rows, cols := truth.Dims()
	fmt.Printf("mu is %g.\n\n", chosen.Mu)
	header(columns([]string{"Method"}, "PSNR, dB")...)
	for _, r := range runs {
		fmt.Printf("| %s | %v | %.2f |\n", r.name, against(r.run, optimum), grey.PSNR(mat.NewDense(rows, cols, r.solution), truth))
	}
	return writeStrip(truth, seen, mat.NewDense(rows, cols, runs[1].solution), chosen.X)
}

// writeStrip sets pictures of one size side by side.
func writeStrip(pictures ...*mat.Dense) error {
	const margin = 8
	rows, cols := pictures[0].Dims()
	strip := mat.NewDense(rows, len(pictures)*(cols+margin)-margin, nil)
	strip.Apply(func(i, j int, _ float64) float64 {
		if col := j % (cols + margin); col < cols {
			return pictures[j/(cols+margin)].At(i, col)
		}
		return math.Inf(1) // white
	}, strip)
	data, err := grey.Encode(strip, false)
	if err != nil {
		return err
	}
	return os.WriteFile(filepath.Join(*pictureDir, "inpainting.png"), data, 0o666)
}
