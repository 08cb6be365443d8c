package qc

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/ladmpsap/pathway/internal/seq"
	"github.com/ladmpsap/pathway/internal/text"
	"github.com/ladmpsap/pathway/internal/vec"
)

const (
	levelP = 0.005
	// In a strong contrast the level differs a little even after normalising, but about as many
	// genes fall as rise. A shift carries at least this share of them one way.
	oneWay = 0.75
	// Log-CPM leaves a trace of the depth in the genes with few reads, which matters from here.
	otherDepth = 1.5
)

// checkLevel finds an overall level or depth that goes with the outcome.
func (c *checker) checkLevel() {
	o := c.outcomeOf(c.sound)
	if o == nil || c.checkDepth(o) || c.empty() {
		return
	}
	explained, fitted := o.fit(seq.Select(c.levels, o.samples))
	if explained < o.explainedAt(levelP) {
		return
	}
	rising := 0.0
	for _, row := range c.rows {
		if vec.Dot(centred(seq.Select(row, o.samples)), fitted) > 0 {
			rising++
		}
	}
	if rising /= float64(len(c.rows)); rising >= oneWay {
		high, remedy := c.highSide(o, fitted), "Give raw counts, or normalise the samples first."
		if c.Depths != nil {
			remedy = "A few genes may take many of one side's reads: --transform tmm corrects for those, though not for a change in most genes."
		}
		c.caution(Level, high.samples, "a difference in overall level",
			"The overall level is %s higher in %s than in %s, and %s of the genes go with it. The values may not be normalised, and then any gene set separates %s. %s",
			number(high.by), high.name, high.other, text.Percent(rising), c.outcomeWords(), remedy)
	}
}

func (c *checker) checkDepth(o *outcome) (cautioned bool) {
	if len(c.Depths) == 0 {
		return false
	}
	explained, fitted := o.fit(logs(seq.Select(c.Depths, o.samples)))
	if explained < o.explainedAt(levelP) {
		return false
	}
	high := c.highSide(o, fitted)
	if high.by < math.Log(otherDepth) {
		return false
	}
	c.caution(Level, high.samples, "a difference in depth",
		"The libraries are %s times as deep in %s as in %s. Normalising corrects the totals, but genes with few reads still follow the depth. "+
			"Leave out such genes, or thin the deep libraries, and see whether the result stands.", number(math.Exp(high.by)), high.name, high.other)
	return true
}

// side is the samples in which something is high, with words for them and for those in which it is low.
type side struct {
	samples     []int
	name, other string
	by          float64
}

// highSide takes centred fitted values. It compares the extreme classes, or the two ends of a number.
func (c *checker) highSide(o *outcome, fitted []float64) side {
	var s side
	var above, below []float64
	for k, v := range fitted {
		if v > 0 {
			s.samples, above = append(s.samples, o.samples[k]), append(above, v)
		} else {
			below = append(below, v)
		}
	}
	top, bottom := floats.MaxIdx(fitted), floats.MinIdx(fitted)
	if len(c.Classes) > 0 {
		s.name, s.other = fmt.Sprintf("%q", c.Classes[o.samples[top]]), fmt.Sprintf("%q", c.Classes[o.samples[bottom]])
		s.by = fitted[top] - fitted[bottom]
		return s
	}
	s.name, s.other, s.by = "the samples with a high outcome", "the rest", stat.Mean(above, nil)-stat.Mean(below, nil)
	if c.Numbers[o.samples[top]] < c.Numbers[o.samples[bottom]] {
		s.name = "the samples with a low outcome"
	}
	return s
}
