package meta

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/ladmpsap/pathway/internal/fdr"
)

// Study is the result of one comparison.
type Study struct {
	Name string
	// Size is the number of samples in two equal classes that would be as informative: 4 n₁ n₂ / (n₁ + n₂)
	// for two classes, the samples for a number, and the events for survival.
	Size float64
	Sets []Test
	// Genes has each tested gene's effect, or any number with its sign, and its p-value.
	Genes []Test

	// The rest serves only for warnings, and may be empty. Positive is what a positive shift goes with, such as a
	// class. Data and Collections identify the files of the samples and of the sets, as checksums do.
	Positive                   string
	Samples, Data, Collections []string
}

// Test is that of one set or gene. Its P is two-sided.
type Test struct {
	Name     string
	Shift, P float64
	// Genes is the size of a set.
	Genes int
}

// score is the signed normal score of the p-value.
func (t Test) score() float64 {
	const leastP = 1e-300
	return math.Copysign(distuv.UnitNormal.Quantile(max(t.P, leastP)/2), t.Shift)
}

// Estimate is a shift with its standard error.
type Estimate struct{ Shift, SE float64 }

// Combined is the evidence of all studies on one set.
type Combined struct {
	Name string
	Estimate
	// Q is Benjamini and Hochberg's, over all sets.
	P, Q float64
	// Studies counts those that tested the set, and Agreeing those whose shift has the combined sign.
	Studies, Agreeing int
	// HeterogeneityP is small if the studies differ more than chance allows. It is NaN for one study.
	HeterogeneityP float64
	// Parts has an element for each study, which is nil if that did not test the set.
	Parts []*Part
}

// Part is one study's evidence on a set.
type Part struct {
	Estimate
	P float64

	score, geneShare float64 // z and f
}

// Result is a meta-analysis.
type Result struct {
	Studies []Study
	// Sets are those that any study tested, in order of evidence.
	Sets []Combined
	// Warnings are reasons to doubt that the studies are independent, or ask the same question.
	Warnings []string
}

// Combine joins two or more studies, and matches their sets and genes by name.
func Combine(studies []Study) (*Result, error) {
	if len(studies) < 2 {
		return nil, errors.New("meta: there are fewer than two studies")
	}
	r, place := &Result{Studies: studies, Warnings: warnings(studies)}, map[string]int{}
	genes := make([]geneScores, len(studies))
	for a, s := range studies {
		if err := s.check(); err != nil {
			return nil, err
		}
		genes[a] = scoresOf(s.Genes)
		for _, set := range s.Sets {
			if _, seen := place[set.Name]; !seen {
				place[set.Name], r.Sets = len(r.Sets), append(r.Sets, Combined{Name: set.Name, Parts: make([]*Part, len(studies))})
			}
			r.Sets[place[set.Name]].Parts[a] = newPart(set, genes[a].variance)
		}
	}
	shared, p := correlations(genes), make([]float64, len(r.Sets))
	for j := range r.Sets {
		r.Sets[j].pool(shared)
		r.Sets[j].testHeterogeneity(studies)
		p[j] = r.Sets[j].P
	}
	for j, q := range fdr.Adjust(p) {
		r.Sets[j].Q = q
	}
	slices.SortFunc(r.Sets, func(a, b Combined) int {
		return cmp.Or(cmp.Compare(math.Abs(b.Shift/b.SE), math.Abs(a.Shift/a.SE)), cmp.Compare(a.Name, b.Name))
	})
	return r, nil
}

func (s Study) check() error {
	unfit := func(t Test) bool { return !(t.P >= 0 && t.P <= 1 && math.Abs(t.Shift) <= math.MaxFloat64) }
	if !(s.Size > 0) || len(s.Sets) == 0 || slices.ContainsFunc(s.Sets, unfit) || slices.ContainsFunc(s.Genes, unfit) {
		return fmt.Errorf("meta: the study %q lacks a size, sets, or a finite shift and a p-value for each test", s.Name)
	}
	return nil
}

func newPart(set Test, geneVariance float64) *Part {
	const leastScore = 1e-6 // below which a p-value has too few digits to tell the error
	ofGenes := math.Sqrt(geneVariance / float64(max(set.Genes, 1)))
	p := &Part{Estimate: Estimate{set.Shift, ofGenes}, P: set.P}
	if z := set.score(); math.Abs(z) > leastScore && set.Shift != 0 {
		p.score, p.SE = z, set.Shift/z
	}
	p.geneShare = min(1, ofGenes/p.SE)
	return p
}

func (c *Combined) pool(shared [][]float64) {
	var sum, precision, variance float64
	for a, part := range c.Parts {
		if part == nil {
			continue
		}
		c.Studies++
		sum, precision, variance = sum+part.score, precision+1/part.SE, variance+1
		for b, other := range c.Parts[:a] {
			if other != nil {
				variance += 2 * shared[a][b] * part.geneShare * other.geneShare
			}
		}
	}
	c.Estimate = Estimate{sum / precision, math.Sqrt(variance) / precision}
	c.P = 2 * distuv.UnitNormal.CDF(-math.Abs(sum)/math.Sqrt(variance))
	for _, part := range c.Parts {
		if part != nil && part.Shift*c.Shift > 0 {
			c.Agreeing++
		}
	}
}

func (c *Combined) testHeterogeneity(studies []Study) {
	var effects, weights []float64
	for a, part := range c.Parts {
		if n := studies[a].Size; part != nil {
			effects, weights = append(effects, part.Shift/math.Sqrt(n)), append(weights, n/(part.SE*part.SE))
		}
	}
	var q float64
	mean := stat.Mean(effects, weights)
	for k, effect := range effects {
		q += weights[k] * (effect - mean) * (effect - mean)
	}
	c.HeterogeneityP = math.NaN()
	if c.Studies > 1 {
		c.HeterogeneityP = distuv.ChiSquared{K: float64(c.Studies - 1)}.Survival(q)
	}
}
