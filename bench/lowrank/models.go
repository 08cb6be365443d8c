package main

import (
	"context"
	"fmt"
	"math/rand/v2"
	"os"
	"strings"
	"time"

	"github.com/ladmpsap/pathway/internal/synthetic"
	"github.com/ladmpsap/pathway/solver/lrr"
	"github.com/ladmpsap/pathway/solver/nmc"
)

func latentLRR(ctx context.Context) error {
	const mu = 0.01
	libADMM := peer{"LibADMM", []string{"octave", "--no-gui", "--quiet"}, libADMMScript}
	x, _ := synthetic.Subspaces(rand.New(rand.NewPCG(1, 1)), 5, 50, 250, 5, 0.1)
	ours := func(passed func(float64)) (objective, gap float64, err error) {
		r, err := lrr.Solve(ctx, lrr.Problem{X: x, Mu: mu}, &lrr.Settings{
			Progress: func(at lrr.Progress) { passed(at.Objective) },
		})
		if err != nil {
			return 0, 0, err
		}
		return r.Objective, r.Gap, nil
	}
	raceHeader(libADMM.name)
	return race("latent, 250 x 250", ours, libADMM.run(ctx, x, mu, oneThread))
}

func completion(ctx context.Context) error {
	const mu = 5
	softImpute := peer{"softImpute", []string{"Rscript"}, softImputeScript}
	rng := rand.New(rand.NewPCG(1, 1))
	raceHeader(softImpute.name)
	for _, c := range []struct {
		name   string
		signed bool
		draw   func() float64
	}{
		{"signed, Gaussian", true, rng.NormFloat64},
		{"signed, uniform", true, rng.Float64},
		{"nonnegative, uniform", false, rng.Float64},
		{"nonnegative, rectified", false, func() float64 { return max(rng.NormFloat64(), 0) }},
	} {
		seen := synthetic.Observe(rng, synthetic.LowRank(1000, 1000, 10, c.draw), 0.2, 0.1)
		ours := func(passed func(float64)) (objective, gap float64, err error) {
			r, err := nmc.Solve(ctx, nmc.Problem{Seen: seen, Mu: mu, Signed: c.signed}, &nmc.Settings{
				Progress: func(at nmc.Progress) { passed(at.Objective) },
			})
			if err != nil {
				return 0, 0, err
			}
			return r.Objective, r.Gap, nil
		}
		theirs := softImpute.run(ctx, seen, mu, oneThread, fmt.Sprint("CLIP=", !c.signed))
		if err := race(c.name, ours, theirs); err != nil {
			return err
		}
	}
	return nil
}

// large reports the peak memory of the process, so it should be run alone.
func large(ctx context.Context) error {
	rng := rand.New(rand.NewPCG(1, 1))
	cube := func() float64 { u := rng.Float64(); return u * u * u } // near zero often, so that X ≥ 0 binds
	seen := synthetic.Observe(rng, synthetic.LowRank(5000, 5000, 10, cube), 0.2, 0.1)
	start := time.Now()
	r, err := nmc.Solve(ctx, nmc.Problem{Seen: seen, Mu: 10}, nil)
	if err != nil {
		return err
	}
	fmt.Printf("nonnegative, 5000 x 5000: %.0f s, %d iterations, rank %d, gap %.0e\n",
		time.Since(start).Seconds(), r.Iterations, r.Rank, r.Gap/r.Objective)
	status, _ := os.ReadFile("/proc/self/status") // only Linux has it
	for line := range strings.Lines(string(status)) {
		if peak, ok := strings.CutPrefix(line, "VmHWM:"); ok {
			fmt.Println("peak memory:", strings.TrimSpace(peak))
		}
	}
	return nil
}
