package main

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"regexp"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/ladmpsap/pathway/enrich"
	"github.com/ladmpsap/pathway/internal/seq"
	"github.com/ladmpsap/pathway/study"
)

// A table makes the comparisons of one study, with perCell samples in each class and level.
type table func(rng *rand.Rand, s *loaded, perCell int) ([]*enrich.Comparison, error)

// comparisons counts the studies with a false finding anywhere in their table.
func (b *bench) comparisons() error {
	studies, err := b.loadAll()
	if err != nil {
		return err
	}
	heading(fmt.Sprintf("Several comparisons: %% of %d studies with a false finding", b.studies), "Design", "2 in a cell", "3", "6")
	for k, d := range []struct {
		name             string
		make             table
		onlyInteractions bool
	}{
		{"three classes against a reference", againstReference, false},
		{"four classes against the rest", againstRest, false},
		{"three levels and their interactions", shuffledLevels, false},
		{"interactions: a real contrast in levels that differ", realContrast, true},
		{"interactions: a strong response in the real classes", realLevels, true},
	} {
		err := b.shareRow(d.name, uint64(k), []int{2, 3, 6}, func(rng *rand.Rand, turn, perCell int) (float64, error) {
			all, err := d.make(rng, studies[turn%len(studies)], perCell)
			enrich.Adjust(all...)
			return anyFinding(seq.Filter(all, func(c *enrich.Comparison) bool { return c.Interaction || !d.onlyInteractions })), err
		})
		if err != nil {
			return err
		}
	}
	if err := b.shuffledCounts("ifnl_il22_t84_time", "hours", "3", ""); err != nil {
		return err
	}
	return b.shuffledCounts("ifnb_pbmc_8donors", "cell_type", "B", "donor")
}

func anyFinding(all []*enrich.Comparison) float64 {
	if slices.ContainsFunc(all, func(c *enrich.Comparison) bool { return len(c.Findings(level)) > 0 }) {
		return 1
	}
	return 0
}

// shareRow prints the mean result of studies of each size. One that is untestable does not count.
func (b *bench) shareRow(name string, seed uint64, sizes []int, try func(rng *rand.Rand, turn, size int) (float64, error)) error {
	if wanted, err := regexp.MatchString(b.design, name); err != nil || !wanted {
		return err
	}
	fmt.Print("| ", name, " |")
	for _, size := range sizes {
		rng := rand.New(rand.NewPCG(seed, uint64(size)))
		var results []float64
		for turn := 0; len(results) < b.studies; turn++ {
			if result, err := try(rng, turn, size); err == nil {
				results = append(results, result)
			} else if !errors.Is(err, enrich.ErrUntestable) {
				return err
			}
		}
		fmt.Printf(" %.1f |", 100*stat.Mean(results, nil))
	}
	fmt.Println()
	return nil
}

// cells deals some samples, which are in a random order, into so many cells.
func cells(samples []int, count, perCell int) ([][]int, error) {
	if len(samples) < count*perCell {
		return nil, enrich.ErrUntestable
	}
	return slices.Collect(slices.Chunk(samples[:count*perCell], perCell)), nil
}

func (s *loaded) contrast(positive, negative []int) (*enrich.Comparison, error) {
	d := s.columns(slices.Concat(positive, negative), len(positive))
	return enrich.Compare(d, nil, s.groups(d.Genes).Selection, level)
}

// each makes n comparisons.
func each(n int, compare func(k int) (*enrich.Comparison, error)) (all []*enrich.Comparison, err error) {
	for k := range n {
		c, err := compare(k)
		if err != nil {
			return nil, err
		}
		all = append(all, c)
	}
	return all, nil
}

func againstReference(rng *rand.Rand, s *loaded, perCell int) ([]*enrich.Comparison, error) {
	classes, err := cells(rng.Perm(len(s.positive)), 4, perCell)
	if err != nil {
		return nil, err
	}
	return each(3, func(k int) (*enrich.Comparison, error) { return s.contrast(classes[k], classes[3]) })
}

func againstRest(rng *rand.Rand, s *loaded, perCell int) ([]*enrich.Comparison, error) {
	classes, err := cells(rng.Perm(len(s.positive)), 4, perCell)
	if err != nil {
		return nil, err
	}
	return each(4, func(k int) (*enrich.Comparison, error) {
		return s.contrast(classes[k], slices.Concat(slices.Concat(classes[:k], classes[k+1:])...))
	})
}

// split compares the positives and negatives of each level, and each level with the first.
func (s *loaded) split(positives, negatives [][]int) ([]*enrich.Comparison, error) {
	levels := len(positives)
	return each(2*levels-1, func(k int) (*enrich.Comparison, error) {
		if k < levels {
			return s.contrast(positives[k], negatives[k])
		}
		k -= levels - 1
		samples := slices.Concat(positives[k], positives[0], negatives[k], negatives[0])
		d, marked := s.columns(samples, len(positives[k])+len(positives[0])), make([]bool, len(samples))
		for at, i := range samples {
			marked[at] = slices.Contains(positives[k], i) || slices.Contains(negatives[k], i)
		}
		return enrich.Compare(d, marked, s.groups(d.Genes).Selection, level)
	})
}

func shuffledLevels(rng *rand.Rand, s *loaded, perCell int) ([]*enrich.Comparison, error) {
	all, err := cells(rng.Perm(len(s.positive)), 6, perCell)
	if err != nil {
		return nil, err
	}
	return s.split(all[:3], all[3:])
}

// moved adds an effect to some samples: about one deviation in each gene, and two more in the genes of ten sets.
func (s *loaded) moved(rng *rand.Rand, samples []int) *loaded {
	effects, changed := make([]float64, len(s.genes)), *s
	for _, j := range rng.Perm(len(s.sets))[:10] {
		effect := float64(4*rng.IntN(2) - 2)
		for _, g := range s.sets[j].Genes {
			effects[g] = effect
		}
	}
	marked := make([]float64, len(s.positive))
	for _, i := range samples {
		marked[i] = 1
	}
	changed.genes = nil
	for g, row := range s.genes {
		changed.genes = append(changed.genes, floats.AddScaledTo(make([]float64, len(row)), row, (effects[g]+rng.NormFloat64())*stat.PopStdDev(row, nil), marked))
	}
	return &changed
}

func (s *loaded) realCells(rng *rand.Rand, perCell int) (positives, negatives [][]int, err error) {
	positive, negative := s.classes(rng)
	positives, err = cells(positive, 2, perCell)
	negatives, other := cells(negative, 2, perCell)
	return positives, negatives, errors.Join(err, other)
}

// realContrast has the cohort's own classes, in two random levels of which one is moved.
func realContrast(rng *rand.Rand, s *loaded, perCell int) ([]*enrich.Comparison, error) {
	positives, negatives, err := s.realCells(rng, perCell)
	if err != nil {
		return nil, err
	}
	return s.moved(rng, slices.Concat(positives[0], negatives[0])).split(positives, negatives)
}

// realLevels has the cohort's own classes as its levels, with their unequal spreads. Half of each are moved alike.
func realLevels(rng *rand.Rand, s *loaded, perCell int) ([]*enrich.Comparison, error) {
	first, second, err := s.realCells(rng, perCell)
	if err != nil {
		return nil, err
	}
	return s.moved(rng, slices.Concat(first[0], second[0])).split([][]int{first[0], second[0]}, [][]int{first[1], second[1]})
}

// shuffledCounts runs the whole analysis of an experiment, with its classes shuffled within each level and group.
// One shuffle in eight of four pairs gives the real classes, or their reverse. Its findings are true, so it is drawn again.
func (b *bench) shuffledCounts(name, splitBy, versus, group string) error {
	in, settings := b.inputsOf(experiment{"name": name})
	settings.SplitBy, settings.Versus, settings.GroupColumn = splitBy, versus, group
	whole, err := study.Load(b.ctx, in)
	if err != nil {
		return err
	}
	defer whole.Release()
	samples := seq.Indices(len(whole.Samples))
	levels := seq.Partition(samples, func(i int) string { return whole.Sheet[splitBy][i] })
	blocks := seq.Partition(samples, func(i int) string {
		return whole.Sheet[splitBy][i] + fmt.Sprint(seq.Pick(whole.Sheet[group], []int{i}))
	})
	return b.shareRow("counts of "+name, 0, []int{0}, func(rng *rand.Rand, _, _ int) (float64, error) {
		s := whole.Subset(samples)
		for _, block := range blocks {
			positive := s.Outcome.Positive
			rng.Shuffle(len(block), func(i, j int) { positive[block[i]], positive[block[j]] = positive[block[j]], positive[block[i]] })
		}
		for _, level := range levels {
			same := seq.Filter(level, func(i int) bool { return s.Outcome.Positive[i] == whole.Outcome.Positive[i] })
			if len(level) >= 4 && len(same)%len(level) == 0 {
				return 0, enrich.ErrUntestable
			}
		}
		r, err := study.Enrich(b.ctx, s, settings)
		if err != nil {
			return 0, err
		}
		var tests []*enrich.Comparison
		for _, c := range seq.Filter(r.Comparisons, func(c study.Comparison) bool { return c.Test != nil }) {
			tests = append(tests, c.Test)
		}
		return anyFinding(tests), nil
	})
}
