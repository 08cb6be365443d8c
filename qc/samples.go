package qc

import (
	"fmt"
	"math"
	"slices"

	"github.com/ladmpsap/pathway/internal/seq"

	"github.com/ladmpsap/pathway/internal/text"
)

// What counts as a large departure of one sample.
const (
	shallow     = 10   // times fewer reads
	manyBlanks  = 0.25 // more of its genes
	otherSpread = 1.3  // times; natural and binary logarithms differ by 1.44
	otherLevel  = 2    // typical residuals
	distant     = 2    // times the typical distance
	// So many times the typical distance or spread is too far, however the others scatter.
	extreme = 3
)

// checkEachSample finds those that have failed, are on another scale, or lie far out.
func (c *checker) checkEachSample() {
	if len(c.IDs) < leastSize {
		return
	}
	c.checkFailed()
	if c.empty() || len(c.sound) < leastSize {
		return
	}
	distances := c.distances()
	disordered := c.checkScale(median(seq.Select(distances, c.sound)))
	c.checkDistance(distances, disordered)
}

// peers are the samples that each is compared with where a whole class may differ: its
// class, or all those of the classes that are too small.
func (c *checker) peers() (groups [][]int) {
	var rest []int
	for _, class := range c.classesOf(c.sound) {
		if len(class) >= leastSize {
			groups = append(groups, class)
		} else {
			rest = append(rest, class...)
		}
	}
	if rest != nil {
		// The later groups overrule the first, which then speaks only for the rest.
		groups = slices.Insert(groups, 0, c.sound)
	}
	return groups
}

func (c *checker) checkFailed() {
	var depth, blank departure
	if len(c.Depths) > 0 {
		depth = newDeparture(logs(c.Depths), c.peers(), 0)
	}
	if !c.empty() {
		blank = newDeparture(c.blanks, [][]int{c.sound}, c.chance())
	}
	isBlank := func(i int) bool { return !c.empty() && (c.blanks[i] == 1 || blank.above(i, manyBlanks)) }
	// Logarithms among counts add up to little too, but leave no gene without reads.
	isShallow := func(i int) bool { return depth.by != nil && depth.by[i] <= -math.Log(shallow) && !c.looksLogged(i) }
	failed := seq.Filter(c.sound, func(i int) bool { return isShallow(i) || isBlank(i) })
	c.setAside(Outlier, failed, "failed samples", "{It looks|They look} failed or empty", "Leave {it|them} out with %s.", func(i int) string {
		if isShallow(i) {
			return fmt.Sprintf("has %s, against a median of %s", text.Count(int(math.Round(c.Depths[i])), "read"), text.Int(int(math.Round(median(c.Depths)))))
		}
		return fmt.Sprintf("has no value above its lowest in %s of the expressed genes, against a median of %s", text.Percent(c.blanks[i]), text.Percent(median(c.blanks)))
	})
}

// looksLogged reports whether a sample's counts are far more even than the others'.
func (c *checker) looksLogged(i int) bool {
	return !c.empty() && c.blanks[i] < median(c.blanks)+0.05 && c.spreads[i] < median(c.spreads)/2
}

// setAside cautions about faulty samples, and keeps them from the later checks. The verdict and
// the remedy are worded as agree takes them, and the remedy is a format for the option.
func (c *checker) setAside(kind Kind, samples []int, name, verdict, remedy string, evidence func(i int) string) {
	if len(samples) == 0 {
		return
	}
	c.sound = without(c.sound, samples)
	// A few faulty samples only blur a finding, but they make one if they are much of a class.
	explains := ""
	if o := c.outcomeOf(c.all()); o != nil {
		if share, _ := o.fit(o.indicator(samples)); share >= max(0.1, o.explainedAt(0.05)) {
			explains = name
		}
	}
	lead := c.IDs[samples[0]] + " " + evidence(samples[0])
	if others := samples[1:]; len(others) > 0 {
		lead += "; likewise " + text.List(seq.Select(c.IDs, others), mostNamed)
	}
	c.caution(kind, samples, explains, "%s. %s. %s", lead, agree(len(samples), verdict), fmt.Sprintf(agree(len(samples), remedy), c.exclusion(samples)))
}
