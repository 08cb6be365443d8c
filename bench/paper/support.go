package main

import (
	"context"
	"fmt"
	"math/rand/v2"
	"slices"

	"github.com/ladmpsap/pathway/solver"
)

// support is section 6.3.1, on several draws.
func support(ctx context.Context) error {
	const samples, groupCount, plantedCount, mu, draws = 300, 100, 10, 0.1, 10
	type tally struct {
		name           string
		score          score
		groups         []int
		share, outside float64
	}
	var tallies [4]tally
	rng := rand.New(rand.NewPCG(1, 1))
	for range draws {
		sets, planted := chainOfGroups(rng, groupCount, plantedCount)
		x, positive := informativeRows(rng, planted, samples)
		runs, err := newLogistic(x, positive, slices.Repeat([]float64{1}, samples), sets, mu).compare(ctx,
			solver.Settings{Beta: 1, Growth: 5, FeasibilityTol: 2e-4, StationarityTol: 2e-3})
		if err != nil {
			return err
		}
		size := len(slices.DeleteFunc(slices.Clone(planted), func(p bool) bool { return !p }))
		for i, r := range runs {
			t := &tallies[i]
			t.name, t.groups = r.name, append(t.groups, r.groups)
			t.score.add(r.run, runs[len(runs)-1].run)
			for _, k := range r.variables {
				if planted[k] {
					t.share += 1 / float64(size*draws)
				} else {
					t.outside++
				}
			}
		}
	}
	header(columns([]string{"Method"}, "Groups kept", "Support recovered", "Variables outside it, in all draws")...)
	for _, t := range tallies {
		fmt.Printf("| %s | %v | %d to %d | %.0f%% | %.0f |\n", t.name, &t.score, slices.Min(t.groups), slices.Max(t.groups), 100*t.share, t.outside)
	}
	return nil
}

// chainOfGroups returns groups of ten variables, each sharing one with the
// next, and the variables that lie only in groups chosen at random.
func chainOfGroups(rng *rand.Rand, count, chosen int) (sets [][]int, planted []bool) {
	sets, planted = make([][]int, count), slices.Repeat([]bool{true}, 9*count+1)
	for rank, j := range rng.Perm(count) {
		for k := 9 * j; k < 9*j+10; k++ {
			sets[j] = append(sets[j], k)
			planted[k] = planted[k] && rank < chosen
		}
	}
	return sets, planted
}

// informativeRows draws uniform noise of width 1, about ±1 in planted rows.
func informativeRows(rng *rand.Rand, planted []bool, samples int) (x [][]float64, positive []bool) {
	for i := range samples {
		positive = append(positive, i%2 == 0)
	}
	for _, informative := range planted {
		row := make([]float64, samples)
		for i := range row {
			if row[i] = rng.Float64() - 0.5; informative {
				row[i] += float64(1 - i%2*2)
			}
		}
		x = append(x, row)
	}
	return x, positive
}
