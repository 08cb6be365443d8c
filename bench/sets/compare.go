package main

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"strings"

	"github.com/ladmpsap/pathway/enrich"
	"github.com/ladmpsap/pathway/internal/seq"
	"github.com/ladmpsap/pathway/meta"
)

// compare judges the combining of four studies.
func (b *bench) compare() error {
	all, err := b.loadAll()
	if err != nil {
		return err
	}
	withKEGG := seq.Filter(all, func(s *loaded) bool { return strings.HasPrefix(s.sets[0].Name, "KEGG") })
	tumours := seq.Filter(all, func(s *loaded) bool { return strings.HasPrefix(s.name, "tcga_paired") })
	large := seq.Filter(withKEGG, func(s *loaded) bool { return min(seq.Count(s.positive, true), seq.Count(s.positive, false)) >= 30 })
	found := func(r *meta.Result) float64 {
		return float64(min(1, len(seq.Filter(r.Sets, func(c meta.Combined) bool { return c.Q <= level }))))
	}
	differing := func(r *meta.Result) float64 {
		return float64(len(seq.Filter(r.Sets, func(c meta.Combined) bool { return c.HeterogeneityP <= level }))) / float64(len(r.Sets))
	}
	heading(fmt.Sprintf("Four studies combined, %d times", b.studies), "Design", "2 a class", "3", "6", "All")
	for k, d := range []struct {
		name    string
		sizes   []int
		measure func(*meta.Result) float64
		make    func(rng *rand.Rand, turn, perClass int) ([]*loaded, []enrich.Data)
	}{
		{"shuffled labels: % with a finding", []int{2, 3, 6, 0}, found, func(rng *rand.Rand, _, perClass int) (cohorts []*loaded, data []enrich.Data) {
			for _, s := range seq.Select(withKEGG, rng.Perm(len(withKEGG))) {
				if d, suits := independent(rng, s, perClass); suits {
					cohorts, data = append(cohorts, s), append(data, d)
				}
				if len(data) == 4 {
					break
				}
			}
			return cohorts, data
		}},
		{"four tumour types, real labels and random sets: % with a finding", []int{2, 3, 6, 0}, found, func(rng *rand.Rand, _, perClass int) (cohorts []*loaded, data []enrich.Data) {
			cohorts = renamed(rng, tumours)
			for _, s := range cohorts {
				d, _ := s.realClasses(rng, perClass)
				data = append(data, d)
			}
			return cohorts, data
		}},
		{"parts of one cohort, of 1, 1, 1 and 2 times the size: % of sets that differ", []int{2, 3, 6}, differing, func(rng *rand.Rand, turn, perClass int) (cohorts []*loaded, data []enrich.Data) {
			s := large[turn%len(large)]
			positive, negative := s.classes(rng)
			for _, n := range []int{perClass, perClass, perClass, 2 * perClass} {
				cohorts, data = append(cohorts, s), append(data, s.columns(slices.Concat(positive[:n], negative[:n]), n))
				positive, negative = positive[n:], negative[n:]
			}
			return cohorts, data
		}},
	} {
		err := b.shareRow(d.name, uint64(k), d.sizes, func(rng *rand.Rand, turn, perClass int) (float64, error) {
			r, err := combine(d.make(rng, turn, perClass))
			if err != nil {
				return 0, err
			}
			return d.measure(r), nil
		})
		if err != nil {
			return err
		}
	}
	return nil
}

func combine(cohorts []*loaded, data []enrich.Data) (*meta.Result, error) {
	var studies []meta.Study
	for k, s := range cohorts {
		sets := s.groups(data[k].Genes)
		c, err := enrich.Compare(data[k], nil, sets.Selection, level)
		if err != nil {
			return nil, err
		}
		study := meta.Study{Size: float64(len(data[k].Residuals[0]))}
		for _, set := range c.Sets {
			study.Sets = append(study.Sets, meta.Test{Name: s.sets[sets.Sets[set.Group][0]].Name, Shift: set.Shift, P: set.P, Genes: set.Size})
		}
		for g, fit := range c.Fits {
			if fit.Tested {
				study.Genes = append(study.Genes, meta.Test{Name: s.names[g], Shift: fit.T, P: fit.P})
			}
		}
		studies = append(studies, study)
	}
	return meta.Combine(studies)
}

// renamed gives the sets of all cohorts the same random genes, from those that all have.
func renamed(rng *rand.Rand, cohorts []*loaded) (changed []*loaded) {
	counts := map[string]int{}
	for _, s := range cohorts {
		for _, name := range s.names {
			counts[name]++
		}
	}
	common := seq.Filter(slices.Sorted(maps.Keys(counts)), func(name string) bool { return counts[name] == len(cohorts) })
	other := map[string]string{}
	for k, at := range rng.Perm(len(common)) {
		other[common[k]] = common[at]
	}
	for _, s := range cohorts {
		row, random := map[string]int{}, *s
		for g, name := range s.names {
			row[name] = g
		}
		random.sets = slices.Clone(s.sets)
		for j, set := range s.sets {
			random.sets[j].Genes = nil
			for _, g := range set.Genes {
				if name, isCommon := other[s.names[g]]; isCommon {
					random.sets[j].Genes = append(random.sets[j].Genes, row[name])
				}
			}
			slices.Sort(random.sets[j].Genes)
		}
		changed = append(changed, &random)
	}
	return changed
}
