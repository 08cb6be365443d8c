package qc

import (
	"context"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/ladmpsap/pathway/internal/seq"
	"github.com/ladmpsap/pathway/internal/text"
)

// A pattern of clumps is evidence of replicates. One tight clump is enough. Looser ones, such
// as two preparations of one tumour, also arise by luck, but not in much of a study.
type pattern struct {
	ratio, chance float64 // at most, in each clump
	clumps        int     // at least
	share         float64 // of the samples, at least
}

const (
	exactRatio = 0.02
	tightRatio = 0.3
)

// patterns run from the loosest, which names the most samples.
var patterns = []pattern{{0.85, 0.25, 5, 0.4}, {0.55, 0.01, 3, 0.15}, {tightRatio, 0.001, 1, 0}}

// checkReplicates finds near copies that the groups do not join.
func (c *checker) checkReplicates(ctx context.Context) error {
	// Without a fit or labels, copies do no harm.
	if c.empty() || len(c.sound) <= leastSize || c.Predicting && c.outcomeOf(c.sound) == nil {
		return nil
	}
	lists, err := nearest(ctx, c.residuals, c.sound)
	if err != nil {
		return err
	}
	groups := c.nearCopies(lists)
	if groups == nil {
		groups = c.relatives(lists)
	}
	if groups != nil {
		c.cautionCopies(groups)
	}
	return nil
}

func (c *checker) nearCopies(lists [][]neighbour) [][]int {
	classSize := make([]int, len(c.IDs))
	classes := c.classesOf(c.sound)
	for _, class := range classes {
		for _, i := range class {
			classSize[i] = len(class)
		}
	}
	// A class is a clump too, even without one stray member; and so it is if the classes are not given.
	parts := 2 + max(0, 2-len(classes))
	// A small study's estimate is too low, since all its samples are neighbours.
	dimension := max(dimensionOf(c.sound, lists), min(float64(len(c.rows))/25, 7))
	clumps := findClumps(c.sound, lists, dimension, patterns[0].ratio, func(k clump) bool {
		room := classSize[k.samples[0]]
		if !c.sameOutcome(k.samples) {
			return k.ratio < tightRatio && (len(k.samples) == 2 || 3*len(k.samples) <= len(c.sound))
		}
		return parts*len(k.samples) <= room || k.ratio < exactRatio && len(k.samples) == 2 && room > 2
	})
	clumps = slices.DeleteFunc(clumps, func(k clump) bool {
		return joins(c.Columns[c.GroupColumn], k.samples) || k.ratio >= exactRatio && c.shareACondition(k.samples)
	})
	for _, p := range patterns {
		var groups [][]int
		for _, k := range clumps {
			if k.ratio < p.ratio && k.chance < p.chance {
				groups = append(groups, k.samples)
			}
		}
		if len(groups) >= p.clumps && float64(len(slices.Concat(groups...))) >= p.share*float64(len(c.sound)) {
			return groups
		}
	}
	return nil
}

// shareACondition reports whether the samples are replicates in a factorial design. They then have one
// outcome, and one level of a factor such as the genotype, which is a covariate or has several outcomes
// in each of its few levels. Their likeness is that factor's effect, which cannot pass for the outcome's.
func (c *checker) shareACondition(samples []int) bool {
	if !c.sameOutcome(samples) {
		return false
	}
	for name, column := range c.Columns {
		levels := partition(c.sound, column)
		if role := roleOf(name); role != individual && role != technical && joins(column, samples) &&
			len(levels) > 1 && 4*len(levels) <= len(c.sound) && (slices.Contains(c.Covariates, name) || !slices.ContainsFunc(levels, c.sameOutcome)) {
			return true
		}
	}
	return false
}

// joins reports whether the samples have one value in a column.
func joins(column []string, samples []int) bool {
	return column != nil && column[samples[0]] != "" && !slices.ContainsFunc(samples, func(i int) bool { return column[i] != column[samples[0]] })
}

// relatives finds a column, such as the patient's, whose small groups share their outcome and hold
// each other's nearest neighbours. With that hint, far less likeness is convincing.
func (c *checker) relatives(lists [][]neighbour) [][]int {
	const largest, rare = 6, 0.001
	for _, name := range slices.Sorted(maps.Keys(c.Columns)) {
		column := c.Columns[name]
		groups := slices.DeleteFunc(partition(c.sound, column), func(group []int) bool {
			return len(group) == 1 || joins(c.Columns[c.GroupColumn], group) || roleOf(name) != individual && c.shareACondition(group)
		})
		unfit := func(group []int) bool { return len(group) > largest || !c.sameOutcome(group) }
		if len(groups) < 3 || slices.ContainsFunc(groups, unfit) || !c.canGroupBy(column) || roleOf(name) == technical {
			continue
		}
		var members, hits, expected float64
		for _, class := range c.classesOf(slices.Concat(groups...)) {
			for _, group := range partition(class, column) {
				size := float64(len(group))
				members, expected = members+size, expected+size*(size-1)/float64(len(class)-1)
				hits += float64(len(seq.Filter(group, func(i int) bool { return column[lists[i][0].sample] == column[i] })))
			}
		}
		// Nearest neighbours come in pairs, so only half of them count.
		if 2*hits >= members && (distuv.Poisson{Lambda: expected / 2}).Survival(math.Ceil(hits/2)-1) < rare {
			return groups
		}
	}
	return nil
}

// canGroupBy reports whether a column could be the group column: it has no gap, and at least
// three groups hold each class.
func (c *checker) canGroupBy(column []string) bool {
	return !c.Predicting && !slices.Contains(column, "") &&
		!slices.ContainsFunc(c.classesOf(c.all()), func(class []int) bool { return len(partition(class, column)) < 3 })
}

// joiningColumn returns the finest column that joins nearly all the groups, and hardly by luck.
func (c *checker) joiningColumn(groups [][]int) (best string) {
	finest := 0
	for _, name := range slices.Sorted(maps.Keys(c.Columns)) {
		column, joined, pairs := c.Columns[name], 0.0, 0.0
		for _, group := range groups {
			if joins(column, group) {
				joined++
			}
		}
		levels := partition(c.all(), column)
		for _, level := range levels {
			pairs += float64(len(level) * (len(level) - 1))
		}
		luck := math.Pow(pairs/float64(len(column)*(len(column)-1)), joined)
		finer := len(levels) > finest || len(levels) == finest && roleOf(name) == individual
		if joined >= 0.8*float64(len(groups)) && luck < 0.05 && finer && name != c.GroupColumn && c.canGroupBy(column) {
			best, finest = name, len(levels)
		}
	}
	return best
}

// muchOfAClass reports whether the samples are a tenth of one, or more.
func (c *checker) muchOfAClass(samples []int) bool {
	samples = slices.Sorted(slices.Values(samples))
	return slices.ContainsFunc(c.classesOf(c.sound), func(class []int) bool { return 10*len(without(class, samples)) <= 9*len(class) })
}

func (c *checker) cautionCopies(groups [][]int) {
	const shown = 3
	var examples []string
	for _, group := range groups[:min(len(groups), shown)] {
		examples = append(examples, text.List(seq.Select(c.IDs, group), mostNamed))
	}
	samples := slices.Concat(groups...)
	seen := "These samples are near copies of each other: " + strings.Join(examples, "; ")
	if len(groups) > shown {
		seen = fmt.Sprintf("At least %s form %s groups of near copies, such as %s", text.Count(len(samples), "sample"), text.Int(len(groups)), strings.Join(examples, "; "))
	}
	harm, explains := "Copies that count as independent make noise look like signal", "near copies among the samples"
	if !slices.ContainsFunc(groups, c.sameOutcome) {
		harm, explains = "They differ in their outcome, so they are matched samples or wrongly labelled, and can hide a signal", ""
	} else if !c.muchOfAClass(samples) {
		harm, explains = "Copies that count as independent flatter a result, though so few only a little", ""
	}
	remedy := "Give each group one value in a column of the sheet and name that as --group-column, or keep one of each with --exclude"
	switch name := c.joiningColumn(groups); {
	case c.Predicting:
		harm, explains, remedy = "Copies make the intervals too narrow", "", "Keep one of each with --exclude"
	case name != "":
		remedy = fmt.Sprintf("The column %q joins them: give %s", name, text.Option("--group-column", name))
	case c.GroupColumn != "":
		remedy = fmt.Sprintf("Give each group one value in the column %q, or keep one of each with --exclude", c.GroupColumn)
	}
	c.caution(Replicates, samples, explains, "%s. %s. %s.", seen, harm, remedy)
}
