package cohort

import (
	"cmp"
	"math"
	"regexp"
	"slices"
	"strconv"

	"gonum.org/v1/gonum/stat"

	"github.com/ladmpsap/pathway/ingest/internal/notice"
	"github.com/ladmpsap/pathway/ingest/internal/tabular"
	"github.com/ladmpsap/pathway/internal/seq"
	"github.com/ladmpsap/pathway/internal/text"
)

// missingCode matches what questionnaires and registries write for a missing number.
var missingCode = regexp.MustCompile(`^(-9|-?(9{2,}|9{2,}[78]|8{3,}|7{3,})(\.9+)?|-666)$`)

// warnOfNumbers points to the values of a continuous outcome or covariate that would decide a fit alone.
func (c *Cohort) warnOfNumbers(j *join, name string, values []float64) {
	const fewest, mostExtreme = 10, 3
	samples := seq.Filter(seq.Indices(len(values)), func(i int) bool { return !math.IsNaN(values[i]) })
	known, n := seq.Select(values, samples), len(samples)
	if c.warnOfCodes(j, name, values) || n < fewest || len(slices.Compact(slices.Sorted(slices.Values(known)))) <= mostCodes {
		return
	}
	mean := stat.Mean(known, nil)
	slices.SortStableFunc(samples, func(a, b int) int { return cmp.Compare(math.Abs(values[b]-mean), math.Abs(values[a]-mean)) })
	squaresWithout := func(k int) float64 { return float64(n-k) * stat.PopVariance(seq.Select(values, samples[k:]), nil) }
	// One of few normal values can make a half of the variance by chance. Two or three hide each other.
	for k, limit := 1, max(0.5, 1-float64(n)/70); k <= min(mostExtreme, n/fewest); k, limit = k+1, 0.9 {
		if share := 1 - squaresWithout(k)/squaresWithout(0); share > limit {
			ids, others := seq.Select(j.samples, samples[:k]), ""
			if k > 1 {
				others = " with " + notice.Examples(ids[1:])
			}
			c.Warnings.Add("%s: sample %s has %g in column %s, which%s makes %.0f%% of its variance; correct the value, log a skewed column, or give %s",
				j.File, notice.Quote(ids[0]), values[samples[0]], notice.Quote(name), others, 100*share, text.Option("--exclude", ids...))
			return
		}
	}
}

// warnOfCodes finds a usual code for a missing value at either end of a column, and apart from the rest.
func (c *Cohort) warnOfCodes(j *join, name string, values []float64) (found bool) {
	levels := slices.Compact(slices.Sorted(slices.Values(nonMissing(values))))
	isCode := func(v float64) bool {
		return missingCode.MatchString(strconv.FormatFloat(v, 'f', -1, 64)) || v == -1 && len(levels) > 1 && levels[1] > 1
	}
	rest := slices.DeleteFunc(slices.Clone(levels), isCode)
	if len(rest) < 2 {
		return false
	}
	low, high := rest[0], rest[len(rest)-1]
	for _, v := range seq.Filter(levels, isCode) {
		ids := seq.Select(j.samples, seq.Filter(seq.Indices(len(values)), func(i int) bool { return values[i] == v }))
		gap := max(low-v, v-high)
		if gap > high-low || v < 0 && low >= 0 || gap > (high-low)/4 && len(ids) > 1 {
			found = true
			c.Warnings.Add("%s: column %s is %g for %s (%s), and otherwise from %g to %g; if that is a code for a missing value, write NA",
				j.File, notice.Quote(name), v, text.Count(len(ids), "sample"), notice.Examples(ids), low, high)
		}
	}
	return found
}

// checkEvents compares the events with what the sheet's other columns say of them.
func (c *Cohort) checkEvents(j *join, event int, times []int, o *Options) error {
	events, censored := c.samplesWith(true), c.samplesWith(false)
	for column, name := range j.Names {
		if column == j.id || column == event {
			continue
		}
		had, spared := j.witness(column)
		among := func(samples []int, marks []bool) []int {
			return seq.Filter(samples, func(i int) bool { return marks[i] })
		}
		denied, missed := among(events, spared), among(censored, had)
		agreed := len(among(events, had)) + len(among(censored, spared))
		if len(denied) > 0 && len(missed) > 0 && len(denied)+len(missed) > 9*agreed && 2*(len(denied)+len(missed)) > len(events)+len(censored) {
			fault := notice.Fault(j.File, j.Line, "column %s says the opposite of the events in %s, whose flag seems to mark the survivors", notice.Quote(name), notice.Quote(c.LabelColumn)).
				Fix("give --positive the value that marks an event: one of %s", listClasses(c.Classes))
			if o.Positive+o.Negative == "" {
				return fault
			}
			c.Warnings.Add("%v", fault)
			continue
		}
		// Among deaths, the censored can have died of another cause or after the study's end. They then have no day of death.
		wrong := denied
		if isDeathTime(name) {
			wrong = missed
		}
		sameEndpoint := endpointOf(name) == "os" && endpointOf(c.LabelColumn) == "os" || isDeathTime(name) && len(times) > 1 && slices.Contains(times, column)
		if sameEndpoint && len(wrong) > 0 {
			c.Warnings.Add("%s: column %s contradicts the status in %s for %s (%s); correct the sheet, or leave them out with --exclude",
				j.File, notice.Quote(name), notice.Quote(c.LabelColumn), text.Count(len(wrong), "sample"), notice.Examples(seq.Select(j.samples, wrong)))
		}
	}
	return nil
}

// witness marks the samples that, by a column, had an event and those that did not. It tells
// by words such as "Died" and "Living", or by a day or cause of death that only some have.
func (j *join) witness(column int) (had, spared []bool) {
	had, spared = make([]bool, len(j.samples)), make([]bool, len(j.samples))
	if isDeathTime(j.Names[column]) {
		if days, err := j.numbers(column); err == nil && len(seq.Filter(days, func(t float64) bool { return t > 0 })) < len(days) {
			for i, t := range days {
				had[i], spared[i] = t > 0, math.IsNaN(t)
			}
		}
		return had, spared
	}
	cells, _ := j.values(column)
	ofTheDead := deathDetailName.MatchString(tabular.Squash(j.Names[column]))
	for i, cell := range cells {
		words := wordsOf(cell)
		spared[i] = censoredWords.MatchString(words)
		had[i] = !spared[i] && eventWords.MatchString(words)
		if ofTheDead {
			spared[i] = spared[i] || cell == "" || isUnknown(cell)
			had[i] = !spared[i]
		}
	}
	return had, spared
}

func isDeathTime(name string) bool { return deathTimeName.MatchString(tabular.Squash(name)) }
