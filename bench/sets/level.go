package main

import (
	"cmp"
	"errors"
	"fmt"
	"math/rand/v2"
	"regexp"
	"runtime"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/ladmpsap/pathway/enrich"
	"github.com/ladmpsap/pathway/internal/seq"
)

const level = 0.05

// A design makes a study with no signal from a real one, with about perClass samples in
// each class, or all samples if that is 0. It reports false if the real one does not suit.
type design func(rng *rand.Rand, s *loaded, perClass int) (enrich.Data, bool)

var designs = []struct {
	name string
	make design
}{
	{"independent", independent},
	{"unbalanced, 1 to 5", unbalanced},
	{"unequal spread, 1 to 5", unequalSpread},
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
	b.levelHeading("Shuffled labels")
	for k, d := range designs {
		err := b.levelRow(d.name, uint64(k), func(rng *rand.Rand, turn, perClass int) (*enrich.Result, error) {
			s := studies[turn%len(studies)]
			data, suits := d.make(rng, s, perClass)
			if !suits {
				return nil, enrich.ErrUntestable
			}
			return enrich.Test(b.ctx, data, s.groups(data.Genes).Selection, b.options(rng))
		})
		if err != nil {
			return err
		}
	}
	return b.levelRow("real labels, random gene sets", 0, func(rng *rand.Rand, turn, perClass int) (*enrich.Result, error) {
		s := studies[turn%len(studies)]
		data, suits := s.realClasses(rng, perClass)
		if !suits {
			return nil, enrich.ErrUntestable
		}
		sets := s.groups(data.Genes)
		genes := sets.Genes()
		rng.Shuffle(len(genes), func(i, j int) {
			data.Genes[genes[i]], data.Genes[genes[j]] = data.Genes[genes[j]], data.Genes[genes[i]]
		})
		return enrich.Test(b.ctx, data, sets.Selection, b.options(rng))
	})
}

var sizes = []int{2, 3, 4, 6, 0}

func (b *bench) levelHeading(title string) {
	heading(fmt.Sprintf("%s: %% of %d studies with any finding (and with any enriched set)", title, b.studies), "Design", "4 samples or patients", "6", "8", "12", "All")
}

// levelRow runs studies of each size. One that is untestable does not count.
func (b *bench) levelRow(name string, seed uint64, test func(rng *rand.Rand, turn, perClass int) (*enrich.Result, error)) error {
	if wanted, err := regexp.MatchString(b.design, name); err != nil || !wanted {
		return err
	}
	fmt.Print("| ", name, " |")
	for _, perClass := range sizes {
		rng := rand.New(rand.NewPCG(seed, uint64(perClass)))
		var studies, found, enriched float64
		for turn := 0; studies < float64(b.studies) && (studies > 0 || turn < 100); turn++ {
			r, err := test(rng, turn, perClass)
			if errors.Is(err, enrich.ErrUntestable) {
				continue
			} else if err != nil {
				return err
			}
			studies, found = studies+1, found+float64(min(len(r.Findings), 1))
			if r.Sets[r.Ranking()[0]].Q <= level {
				enriched++
			}
		}
		if studies == 0 {
			fmt.Print(" |")
		} else {
			fmt.Printf(" %.1f (%.1f) |", 100*found/studies, 100*enriched/studies)
		}
	}
	fmt.Println()
	return nil
}

// classes returns the positive samples and the others, each in a random order.
func (s *loaded) classes(rng *rand.Rand) (positive, negative []int) {
	order := rng.Perm(len(s.positive))
	return seq.Filter(order, func(i int) bool { return s.positive[i] }), seq.Filter(order, func(i int) bool { return !s.positive[i] })
}

// realClasses keeps the labels. A whole cohort also keeps its pairs.
func (s *loaded) realClasses(rng *rand.Rand, perClass int) (enrich.Data, bool) {
	if perClass == 0 {
		return enrich.Data{Genes: slices.Clone(s.genes), Residuals: indicators(s.positive), Clusters: s.pairs}, true
	}
	positive, negative := s.classes(rng)
	if min(len(positive), len(negative)) < perClass {
		return enrich.Data{}, false
	}
	return s.columns(slices.Concat(positive[:perClass], negative[:perClass]), perClass), true
}

// unequalSpread sets tumours against five times as many normal samples, 8 against 40 at full size. The
// classes' means in the whole cohort are made equal.
func unequalSpread(rng *rand.Rand, s *loaded, perClass int) (enrich.Data, bool) {
	normals, tumours := s.classes(rng)
	few := cmp.Or(perClass/3, 8)
	if !strings.HasPrefix(s.name, "tcga_paired") || len(normals) < 5*few || perClass > 0 && few < 2 || perClass == 2 {
		return enrich.Data{}, false
	}
	d := s.columns(slices.Concat(tumours[:few], normals[:5*few]), few)
	for g, row := range s.genes {
		floats.AddConst(stat.Mean(seq.Select(row, normals), nil)-stat.Mean(seq.Select(row, tumours), nil), d.Genes[g][:few])
	}
	return d, true
}

func (b *bench) options(rng *rand.Rand) enrich.Options {
	return enrich.Options{Draws: b.draws, Seed: rng.Uint64(), Threads: runtime.GOMAXPROCS(0)}
}

// columns takes some samples, and makes the first few of them positive.
func (s *loaded) columns(samples []int, positives int) enrich.Data {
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

func independent(rng *rand.Rand, s *loaded, perClass int) (enrich.Data, bool) {
	samples := pick(rng, len(s.positive), perClass)
	return s.columns(samples, len(samples)/2), samples != nil
}

func unbalanced(rng *rand.Rand, s *loaded, perClass int) (enrich.Data, bool) {
	samples := pick(rng, len(s.positive), perClass)
	return s.columns(samples, (len(samples)+5)/6), samples != nil
}

// paired swaps the classes within each real pair, or does not.
func paired(rng *rand.Rand, s *loaded, perClass int) (enrich.Data, bool) {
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
func repeated(rng *rand.Rand, s *loaded, perClass int) (enrich.Data, bool) {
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
func numericCovariate(rng *rand.Rand, s *loaded, perClass int) (enrich.Data, bool) {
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
func factorCovariate(rng *rand.Rand, s *loaded, perClass int) (enrich.Data, bool) {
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
