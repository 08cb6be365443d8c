package main

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"time"

	"github.com/ladmpsap/pathway/internal/gemm"
	"github.com/ladmpsap/pathway/internal/synthetic"
)

func product(ctx context.Context) error {
	numpy := peer{"OpenBLAS", []string{cmp.Or(os.Getenv("PYTHON"), "python3")}, productScript}
	fmt.Println("| Product | GFLOP/s | gonum | OpenBLAS |\n|---|---|---|---|")
	for _, shape := range [][2]int{{250, 250}, {1000, 1000}, {1000, 16}} {
		n, width := shape[0], shape[1]
		dense := synthetic.Gaussian(rand.New(rand.NewPCG(1, 1)), n, n)
		a := gemm.From(dense)
		b, c := a.ColRange(0, width).Clone(), gemm.New(n, width)
		rate := func(seconds float64) string { return fmt.Sprintf("%.0f", 2*float64(n*n*width)/seconds/1e9) }

		ours := bestTime(20, func() { gemm.Mul(c, a, b) })
		gonum := bestTime(3, func() { c.Dense().Mul(dense, b.Dense()) })
		theirs := ""
		if o := numpy.run(ctx, dense, 0, fmt.Sprint("WIDTH=", width)); o != nil {
			theirs = rate(o.seconds)
		}
		fmt.Printf("| %d x %d by %d x %d | %s | %s | %s |\n", n, n, n, width, rate(ours), rate(gonum), theirs)
	}
	return nil
}

// bestTime returns the median, over the runs, of the best of some calls.
func bestTime(calls int, f func()) float64 {
	best := make([]float64, runs)
	for i := range best {
		best[i] = math.Inf(1)
		for range calls {
			start := time.Now()
			f()
			best[i] = min(best[i], time.Since(start).Seconds())
		}
	}
	return median(best)
}
