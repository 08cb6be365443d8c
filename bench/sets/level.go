package main

import (
	"cmp"
	"errors"
	"fmt"
	"math/rand/v2"
	"regexp"
	"runtime"
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/ladmpsap/pathway/enrich"
)

const level = 0.05

// A design makes a study with no signal from a real one, with about perClass samples in
// each class, or all samples if that is 0. It reports false if the real one does not suit.
type design func(rng *rand.Rand, s *study, perClass int) (enrich.Data, bool)

var designs = []struct {
	name string
	make design
}{
	{"independent", independent},
	{"unbalanced, 1 to 5", unbalanced},
	{"pairs", paired},
	{"1 to 3 samples a patient", repeated},
	{"a number that goes with the class", numericCovariate},
	{"a factor that goes with the class", factorCovariate},
	{"three classes", withResponse(threeClasses)},
	{"a skewed number", withResponse(skewedNumbers)},
	{"survival", withResponse(censoredTimes)},
}

// level counts false findings under shuffled labels. The cohorts take turns.
func (b *bench) level() error {
	studies, err := b.loadAll()
	if err != nil {
		return err
	}
	heading(fmt.Sprintf("Shuffled labels, %d studies each: enrichment / association, %%", b.studies), "Design", "Size", "Any q ≤ 0.05", "p ≤ 0.05", "p ≤ 0.001")
	wanted, err := regexp.Compile(b.design)
	if err != nil {
		return err
	}
	for k, d := range designs {
		if !wanted.MatchString(d.name) {
			continue
		}
		for _, perClass := range []int{3, 6, 0} {
			rng := rand.New(rand.NewPCG(uint64(k), uint64(perClass)))
			var e, a falseFindings
			for turn := 0; e.studies < float64(b.studies); turn++ {
				s := studies[turn%len(studies)]
				data, suits := d.make(rng, s, perClass)
				if !suits {
					continue
				}
				r, err := enrich.Test(b.ctx, data, s.groups(data.Genes).Selection, b.options(rng))
				if errors.Is(err, enrich.ErrUntestable) {
					continue
				} else if err != nil {
					return err
				}
				e.add(r.Sets, func(s enrich.Set) (p, q float64) { return s.P, s.Q })
				a.add(r.Sets, func(s enrich.Set) (p, q float64) { return s.AssociationP, s.AssociationQ })
			}
			size := map[int]string{3: "6", 6: "12", 0: "all"}[perClass]
			fmt.Printf("| %s | %s | %.1f / %.1f | %.1f / %.1f | %.2f / %.2f |\n", d.name, size,
				100*e.anyQ/e.studies, 100*a.anyQ/a.studies, 100*e.low/e.sets, 100*a.low/a.sets, 100*e.veryLow/e.sets, 100*a.veryLow/a.sets)
		}
	}
	if !wanted.MatchString("random gene sets") {
		return nil
	}
	return b.randomSets(studies)
}

// randomSets keeps the real labels and shuffles the genes, so that no set is enriched.
func (b *bench) randomSets(studies []*study) error {
	rng := rand.New(rand.NewPCG(1, 2))
	var e falseFindings
	for turn := range b.studies {
		s := studies[turn%len(studies)]
		rows, sets := slices.Clone(s.genes), s.groups(s.genes)
		genes := sets.Genes()
		rng.Shuffle(len(genes), func(i, j int) { rows[genes[i]], rows[genes[j]] = rows[genes[j]], rows[genes[i]] })
		r, err := enrich.Test(b.ctx, enrich.Data{Genes: rows, Residuals: indicators(s.positive), Clusters: s.pairs}, sets.Selection, b.options(rng))
		if err != nil {
			return err
		}
		e.add(r.Sets, func(s enrich.Set) (p, q float64) { return s.P, s.Q })
	}
	fmt.Printf("| real labels, random gene sets | all | %.1f | %.1f | %.2f |\n", 100*e.anyQ/e.studies, 100*e.low/e.sets, 100*e.veryLow/e.sets)
	return nil
}

func (b *bench) options(rng *rand.Rand) enrich.Options {
	return enrich.Options{Draws: b.draws, Seed: rng.Uint64(), Threads: runtime.GOMAXPROCS(0)}
}

type falseFindings struct{ studies, anyQ, sets, low, veryLow float64 }

func (f *falseFindings) add(sets []enrich.Set, evidence func(enrich.Set) (p, q float64)) {
	count := func(n *float64, happened bool) {
		if happened {
			*n++
		}
	}
	leastQ := 1.0
	for _, set := range sets {
		p, q := evidence(set)
		count(&f.low, p <= level)
		count(&f.veryLow, p <= 0.001)
		leastQ = min(leastQ, q)
	}
	count(&f.anyQ, leastQ <= level)
	f.studies, f.sets = f.studies+1, f.sets+float64(len(sets))
}

// columns takes some samples, and makes the first few of them positive.
func (s *study) columns(samples []int, positives int) enrich.Data {
	d := enrich.Data{Residuals: [][]float64{make([]float64, len(samples))}}
	for k := range positives {
		d.Residuals[0][k] = 1
	}
	for _, row := range s.genes {
		values := make([]float64, len(samples))
		for k, i := range samples {
			values[k] = row[i]
		}
		d.Genes = append(d.Genes, values)
	}
	return d
}

// pick draws twice perClass of n things in a random order, or all, or nil if there are too few.
func pick(rng *rand.Rand, n, perClass int) []int {
	order := rng.Perm(n)
	switch {
	case perClass == 0:
		return order
	case n < 2*perClass:
		return nil
	}
	return order[:2*perClass]
}

func independent(rng *rand.Rand, s *study, perClass int) (enrich.Data, bool) {
	samples := pick(rng, len(s.positive), perClass)
	return s.columns(samples, len(samples)/2), samples != nil
}

func unbalanced(rng *rand.Rand, s *study, perClass int) (enrich.Data, bool) {
	samples := pick(rng, len(s.positive), perClass)
	return s.columns(samples, (len(samples)+5)/6), samples != nil
}

// paired swaps the classes within each real pair, or does not.
func paired(rng *rand.Rand, s *study, perClass int) (enrich.Data, bool) {
	names := slices.Compact(slices.Sorted(slices.Values(s.pairs)))
	if len(names) < max(perClass, 1) {
		return enrich.Data{}, false
	}
	if rng.Shuffle(len(names), func(a, b int) { names[a], names[b] = names[b], names[a] }); perClass > 0 {
		names = names[:perClass]
	}
	var sides [2][]int
	for _, name := range names {
		side := rng.IntN(2)
		for i, pair := range s.pairs {
			if pair == name {
				sides[side], side = append(sides[side], i), 1-side
			}
		}
	}
	d := s.columns(slices.Concat(sides[0], sides[1]), len(names))
	d.Clusters = slices.Concat(names, names)
	return d, true
}

// repeated takes each sample for a patient, and measures it up to three times with some noise.
func repeated(rng *rand.Rand, s *study, perClass int) (enrich.Data, bool) {
	var samples []int
	var names []string
	patients, positives := pick(rng, len(s.positive), perClass), 0
	for k, i := range patients {
		for range 1 + rng.IntN(3) {
			samples, names = append(samples, i), append(names, fmt.Sprint(i))
		}
		if k < len(patients)/2 {
			positives = len(samples)
		}
	}
	d := s.columns(samples, positives)
	for _, row := range d.Genes {
		sd := stat.PopStdDev(row, nil)
		for i := range row {
			row[i] += sd / 2 * rng.NormFloat64()
		}
	}
	d.Clusters = names
	return d, patients != nil
}

// numericCovariate has a correlation of about 0.6 with the class, and moves a third of the genes.
func numericCovariate(rng *rand.Rand, s *study, perClass int) (enrich.Data, bool) {
	d, suits := independent(rng, s, perClass)
	covariate := make([]float64, len(d.Residuals[0]))
	for i, class := range d.Residuals[0] {
		covariate[i] = 1.5*class + rng.NormFloat64()
	}
	for _, row := range d.Genes[:len(d.Genes)/3] {
		slope := rng.NormFloat64() * stat.PopStdDev(row, nil)
		for i, v := range covariate {
			row[i] += slope * v
		}
	}
	d.Covariates = [][]float64{covariate}
	return d, suits
}

// factorCovariate is the real class, with its real effects. The made-up class mostly follows it.
func factorCovariate(rng *rand.Rand, s *study, perClass int) (enrich.Data, bool) {
	samples := pick(rng, len(s.positive), perClass)
	leaning := map[int]float64{}
	for _, i := range samples {
		if leaning[i] = rng.NormFloat64(); s.positive[i] {
			leaning[i] -= 1.2
		}
	}
	slices.SortFunc(samples, func(i, j int) int { return cmp.Compare(leaning[i], leaning[j]) })
	var classes []bool
	for _, i := range samples {
		classes = append(classes, s.positive[i])
	}
	d := s.columns(samples, len(samples)/2)
	d.Covariates = indicators(classes)
	return d, samples != nil
}
