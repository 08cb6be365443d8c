package qc

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat/combin"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/ladmpsap/pathway/internal/seq"
	"github.com/ladmpsap/pathway/internal/text"
)

// checkCovariates finds samples that lack one. They get its mean, which leaves their confounding in place.
func (c *checker) checkCovariates() {
	var counts []string
	lacks := make([]bool, len(c.IDs))
	for _, name := range c.Covariates {
		for i, value := range c.Columns[name] {
			lacks[i] = lacks[i] || value == ""
		}
		if n := seq.Count(c.Columns[name], ""); n > 0 {
			counts = append(counts, fmt.Sprintf("%q for %s", name, text.Int(n)))
		}
	}
	samples, explains := seq.Filter(c.all(), func(i int) bool { return lacks[i] }), ""
	if len(samples) == 0 {
		return
	}
	if 20*len(samples) >= len(c.IDs) {
		explains = "missing covariate values"
	}
	c.caution(MissingCovariates, samples, explains,
		"A covariate is missing for %s of %s (%s): %s. A missing value counts as the mean, so such samples are not adjusted, and the covariate's effect can pass for a finding. "+
			"Fill in the values, or leave the samples out with %s.",
		text.Int(len(samples)), text.Count(len(c.IDs), "sample"), text.List(counts, mostNamed), text.List(seq.Select(c.IDs, samples), mostNamed), c.exclusion(samples))
}

// checkMissing finds missing values that go with the outcome. Each counts as its gene's mean, which
// hides a gene that one class lacks, and lifts a class whose low values go missing sooner.
func (c *checker) checkMissing() {
	o := c.outcomeOf(c.sound)
	if o == nil || c.Predicting {
		return
	}
	a := absence{samples: o.samples, classes: o.classes, chances: map[int]float64{}}
	rows := c.Rows
	if c.checkAbsent(a) || c.checkLeftOut(a) {
		rows = slices.DeleteFunc(slices.Clone(rows), func(row []float64) bool { class, _ := a.of(row); return class != nil })
	}
	const p, leastDifference = 0.01, 0.005
	shares := make([]float64, len(o.samples))
	for _, row := range rows {
		for k, i := range o.samples {
			if math.IsNaN(row[i]) {
				shares[k] += 1 / float64(len(rows))
			}
		}
	}
	explained, fitted := o.fit(shares)
	if explained < o.explainedAt(p) {
		return
	}
	if high := c.highSide(o, fitted); high.by >= leastDifference {
		c.caution(Missing, high.samples, "a difference in missing values",
			"The share of missing values goes with %s: it is %s percentage points higher in %s than in %s. If low values go missing sooner there, the rest look too high, "+
				"which could explain the findings. Keep only genes that nearly all samples have, and see whether the result stands.",
			c.outcomeWords(), number(100*high.by), high.name, high.other)
	}
}

// absence tells the genes that are missing in 4/5 of a class, and in at most 1/3 of the other samples.
type absence struct {
	samples []int
	classes [][]int
	chances map[int]float64 // by the number of missing values
}

// of returns the class that lacks a gene, or nil, and the chance of one if its gaps fell at random.
func (a absence) of(row []float64) (lacking []int, chance float64) {
	gaps := func(samples []int) (n int) {
		for _, i := range samples {
			if math.IsNaN(row[i]) {
				n++
			}
		}
		return n
	}
	choose := func(n, k int) float64 { return combin.LogGeneralizedBinomial(float64(n), float64(k)) }
	n, missing := len(a.samples), gaps(a.samples)
	chance, known := a.chances[missing]
	for _, class := range a.classes {
		size := len(class)
		least := max((4*size+4)/5, missing-(n-size)/3, 2)
		if missing >= least && gaps(class) >= least {
			lacking = class
		}
		for k := least; !known && k <= min(size, missing); k++ { // the hypergeometric tail
			chance += math.Exp(choose(size, k) + choose(n-size, missing-k) - choose(n, missing))
		}
	}
	a.chances[missing] = chance
	return lacking, chance
}

const rareAbsence = 0.002

// atLeast is the chance of so many rare events.
func atLeast(n int, expected float64) float64 {
	return distuv.Poisson{Lambda: max(expected, 1e-100)}.Survival(float64(n - 1))
}

// checkLeftOut finds the genes that the larger class lacks. Being mostly missing, they are not
// among the tested ones, and have no names here.
func (c *checker) checkLeftOut(a absence) (cautioned bool) {
	var first []int
	absent, expected := 0, 0.0
	for _, row := range c.Rows {
		if 2*floats.Count(math.IsNaN, row) <= len(row) {
			continue
		}
		class, chance := a.of(row)
		if expected += chance; class != nil {
			if absent++; first == nil {
				first = class
			}
		}
	}
	if absent == 0 || atLeast(absent, expected) >= rareAbsence {
		return false
	}
	c.caution(Missing, first, "",
		"For at least %s left out as mostly missing, the missing values go with the classes: all or nearly all of one class, such as %q, lacks a gene that most other samples have. "+
			"The test cannot see this difference; dropped.tsv names the genes of sets that were left out. If missing means too low to detect, fill in a low value first.",
		text.Count(absent, "gene"), c.Classes[first[0]])
	return true
}

// checkAbsent cautions if more genes are absent from a class than by chance, in all or in a set.
func (c *checker) checkAbsent(a absence) (cautioned bool) {
	lacking, chances := make([][]int, len(c.Tested)), make([]float64, len(c.Tested))
	for g, gene := range c.Tested {
		lacking[g], chances[g] = a.of(gene.Values)
	}
	among := func(genes []int) (absent []int, p float64) {
		var expected float64
		for _, g := range genes {
			expected += chances[g]
		}
		if absent = seq.Filter(genes, func(g int) bool { return lacking[g] != nil }); len(absent) == 0 {
			return nil, 1
		}
		return absent, atLeast(len(absent), expected)
	}
	absent, p := among(seq.Indices(len(c.Tested)))
	if absent == nil {
		return false
	}
	type hit struct {
		name  string
		genes []int
		p     float64
	}
	var hits []hit
	for _, set := range c.Sets {
		if genes, p := among(set.Genes); len(genes) > 0 {
			hits = append(hits, hit{fmt.Sprintf("%s (%d of %d)", set.Name, len(genes), len(set.Genes)), genes, p})
		}
	}
	slices.SortStableFunc(hits, func(a, b hit) int { return cmp.Or(cmp.Compare(a.p, b.p), len(b.genes)-len(a.genes)) })
	if p >= rareAbsence && (hits == nil || hits[0].p*float64(len(c.Sets)) >= rareAbsence) {
		return false
	}
	var sets, genes, classes []string
	var samples []int
	for _, h := range hits {
		sets = append(sets, h.name)
	}
	where := ""
	if hits != nil {
		where, absent = " The sets most affected: "+text.List(sets, 3)+".", slices.Concat(hits[0].genes, without(absent, slices.Sorted(slices.Values(hits[0].genes))))
	}
	for _, g := range absent {
		genes = append(genes, c.Tested[g].Name)
		if class := fmt.Sprintf("%q", c.Classes[lacking[g][0]]); !slices.Contains(classes, class) {
			classes, samples = append(classes, class), append(samples, lacking[g]...)
		}
	}
	c.caution(Missing, samples, "",
		"The missing values of %s go with the classes: %s missing in all or nearly all of one class (%s), and measured in most other samples: %s.%s "+
			"A missing value counts as the gene's mean, so the test cannot see this difference. If missing means too low to detect, fill in a low value first.",
		text.Count(len(genes), "gene"), agree(len(genes), "{it is|each is}"), text.List(classes, 3), text.List(genes, mostNamed), where)
	return true
}
