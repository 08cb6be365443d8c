package main

import (
	"fmt"
	"math"
	"math/rand/v2"
	"runtime"
	"slices"

	"github.com/ladmpsap/pathway/enrich"
	"github.com/ladmpsap/pathway/internal/seq"
)

// replication draws five samples a class from each large cohort, and looks the significant sets
// up in the cohort's other samples.
func (b *bench) replication() error {
	const perClass, leastSamples = 5, 60
	studies, err := b.loadAll()
	if err != nil {
		return err
	}
	heading("Five samples a class, with KEGG", "Cohort", "Significant sets", "Same sign in the other samples, %")
	rng, runs := rand.New(rand.NewPCG(1, 1)), max(1, b.studies/25)
	var allFound, allKept, allRuns float64
	for _, s := range seq.Filter(studies, func(s *loaded) bool { return len(s.positive) >= leastSamples }) {
		var found, kept float64
		for range runs {
			positive, negative := s.classes(rng)
			few := s.columns(slices.Concat(positive[:perClass], negative[:perClass]), perClass)
			sets := s.groups(few.Genes).Selection
			small, err := enrich.Test(b.ctx, few, sets, enrich.Options{Threads: runtime.GOMAXPROCS(0)})
			if err != nil {
				return err
			}
			rest, err := enrich.Test(b.ctx, s.columns(slices.Concat(positive[perClass:], negative[perClass:]), len(positive)-perClass), sets, enrich.Options{Draws: 1})
			if err != nil {
				return err
			}
			for j, set := range small.Sets {
				if set.OverallQ <= level {
					found, kept = found+1, kept+max(0, math.Copysign(1, set.Shift*rest.Sets[j].Shift))
				}
			}
		}
		fmt.Printf("| %s | %.1f | %.1f |\n", s.name, found/float64(runs), 100*kept/found)
		allFound, allKept, allRuns = allFound+found, allKept+kept, allRuns+float64(runs)
	}
	fmt.Printf("| All | %.1f | %.1f |\n", allFound/allRuns, 100*allKept/allFound)
	return nil
}
