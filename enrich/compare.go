package enrich

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/ladmpsap/pathway/groups"
	"github.com/ladmpsap/pathway/internal/fdr"
	"github.com/ladmpsap/pathway/internal/seq"
)

// Comparison is the shift test alone, as one of several that share a false discovery rate. It is plain
// data, and survives JSON exactly.
type Comparison struct {
	// Sets has an element for each group of the selection, in order of evidence.
	Sets []Shift `json:"sets"`
	// Fits has the linear model of each of the data's genes, and then of the others.
	Fits []GeneFit `json:"fits"`
	// Interaction marks a test between two levels. Replicated is as in [Design].
	Interaction bool `json:"interaction,omitempty"`
	Replicated  bool `json:"replicated,omitempty"`
}

// Shift is the evidence on one set in a comparison.
type Shift struct {
	Group int `json:"group"`
	Size  int `json:"size"`
	// Effect is the mean effect of the set's genes, less that of all sets' genes. Unlike Shift,
	// it does not grow with the number of samples.
	Effect float64 `json:"effect"`
	Shift  float64 `json:"shift"`
	P      float64 `json:"p"`
	// Q is set by [Adjust].
	Q float64 `json:"q"`
	// Finding is the place in Sets of the finding that a significant set belongs to, which may be its own.
	Finding int `json:"finding"`
	// Leading lists some genes of a finding, with those that move furthest in its direction first.
	Leading []int `json:"leading,omitempty"`
}

// mostLeading bounds Shift.Leading.
const mostLeading = 10

// Compare tests the shift of each group, which needs one row of residuals and no draws.
//
// If level is not nil, it tests an interaction: the effect among the samples that level marks, less that
// among the others. Each side has its own mean and its own slopes on the covariates.
//
// Every set whose p is at most the rate is a finding or a relative, since [Adjust] may find it significant.
func Compare(data Data, level []bool, sets *groups.Selection, rate float64) (*Comparison, error) {
	if err := data.check(sets); err != nil {
		return nil, err
	}
	if len(data.Residuals) > 1 || level != nil && len(level) != len(data.Residuals[0]) {
		return nil, errShape
	}
	l, err := newLayout(data, level)
	if err != nil {
		return nil, err
	}
	models, err := fitGenes(l, data)
	if err != nil {
		return nil, err
	}
	test := newShiftTest(l, data.Genes, models, sets)
	if test == nil {
		return nil, ErrUntestable
	}
	r := &Result{Sets: make([]Set, sets.Len()), Fits: models.fits, Genes: test.z, Signed: true, FDR: cmp.Or(rate, 0.05)}
	r.addShifts(test, sets)
	r.Design.Combined = false
	r.join()
	order := r.ByEvidence()
	r.group(sets, test, seq.Filter(order, func(j int) bool { return r.Sets[j].ShiftP <= r.FDR }))

	c, place := &Comparison{Fits: r.Fits, Interaction: level != nil, Replicated: l.replicated()}, make([]int, sets.Len())
	background := r.meanEffect(sets.Genes())
	for k, j := range order {
		set, genes := r.Sets[j], sets.Group(j)
		c.Sets, place[j] = append(c.Sets, Shift{Group: j, Size: len(genes), Effect: r.meanEffect(genes) - background, Shift: set.Shift, P: set.ShiftP, Finding: k}), k
	}
	for _, f := range r.Findings {
		leading := r.Leading(sets.Group(f.Set), r.Sign(sets, f.Set))
		c.Sets[place[f.Set]].Leading = slices.Clone(leading[:min(len(leading), mostLeading)])
		for _, j := range f.Relatives {
			c.Sets[place[j]].Finding = place[f.Set]
		}
	}
	return c, nil
}

// meanEffect is 0 if no gene was tested.
func (r *Result) meanEffect(genes []int) float64 {
	var sum, tested float64
	for _, g := range genes {
		if r.Fits[g].Tested {
			sum, tested = sum+r.Fits[g].Effect, tested+1
		}
	}
	return sum / max(tested, 1)
}

// Adjust sets each Q, by Benjamini and Hochberg's rule over all sets of all the comparisons. An interaction's Q is at
// least that among the interactions alone: many true effects would otherwise let false interactions pass with them.
func Adjust(comparisons ...*Comparison) {
	var all, interactions []*Shift
	for _, c := range comparisons {
		for k := range c.Sets {
			c.Sets[k].Q, all = 0, append(all, &c.Sets[k])
			if c.Interaction {
				interactions = append(interactions, &c.Sets[k])
			}
		}
	}
	for _, family := range [][]*Shift{all, interactions} {
		p := make([]float64, len(family))
		for k, set := range family {
			p[k] = set.P
		}
		for k, q := range fdr.Adjust(p) {
			family[k].Q = max(family[k].Q, q)
		}
	}
}

// Findings returns the places in Sets of those with a Q of at most the rate, without their relatives.
func (c *Comparison) Findings(rate float64) []int {
	return seq.Filter(seq.Indices(len(c.Sets)), func(k int) bool { return c.Sets[k].Q <= rate && c.Sets[k].Finding == k })
}

// interaction returns the terms of a model in which the outcome's slope differs by level. The product of the two is tested.
func interaction(outcome []float64, covariates [][]float64, level []bool) (product []float64, others [][]float64) {
	// within is a row less its mean on one side, and is 0 on the other side and where it is missing.
	within := func(row []float64, side bool) []float64 {
		known := seq.Filter(seq.Indices(len(row)), func(i int) bool { return level[i] == side && !math.IsNaN(row[i]) })
		centred, mean := make([]float64, len(row)), stat.Mean(seq.Select(row, known), nil)
		for _, i := range known {
			centred[i] = row[i] - mean
		}
		return centred
	}
	indicator := make([]float64, len(level))
	for i, marked := range level {
		if marked {
			indicator[i] = 1
		}
	}
	others = [][]float64{outcome, indicator}
	for _, row := range covariates {
		others = append(others, within(row, true), within(row, false))
	}
	return within(outcome, true), others
}
