package qc

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/ladmpsap/pathway/internal/seq"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/ladmpsap/pathway/internal/text"
	"github.com/ladmpsap/pathway/internal/vec"
)

// confounding is the share of the outcome's variance that a column must explain. Two equal
// batches do so if they agree with two classes in about five samples of six.
const confounding = 0.4

// A division is how a column parts the samples: by its values, or at one point of their order.
type division struct {
	name    string
	parts   [][]int
	ordered bool
	// explained is the most that the parts explain of any class or of the number, beyond chance.
	explained float64
}

// checkColumns finds one that divides the samples nearly as the outcome does.
func (c *checker) checkColumns() {
	var found []division
	for _, name := range slices.Sorted(maps.Keys(c.Columns)) {
		if slices.Contains(c.Covariates, name) || name == c.GroupColumn && c.canGroupBy(c.Columns[name]) {
			continue
		}
		if d := c.divide(name); d.explained >= confounding && c.isNuisance(d) && !c.groupsAnswer(d) {
			if roleOf(name) == unknown && c.restates(d) {
				c.caution(OutcomeCopy, nil, "", "The column %q fixes the %s exactly, so it may be the outcome in other words. If so, it does no harm, and must not be a covariate. "+
					"If it is a batch, no analysis can tell the two apart.", name, map[bool]string{true: "event", false: "outcome's range"}[c.Events != nil])
				continue
			}
			found = append(found, d)
		}
	}
	if found == nil {
		return
	}
	slices.SortStableFunc(found, func(a, b division) int { return cmp.Compare(b.explained, a.explained) })
	d, also := found[0], ""
	how := "nearly"
	if c.isExact(d) {
		how = "exactly"
	}
	if len(found) > 1 {
		var names []string
		for _, other := range found[1:] {
			names = append(names, fmt.Sprintf("%q", other.name))
		}
		also = agree(len(names), " So, more or less, {does|do} ") + text.List(names, mostNamed) + "."
	}
	c.caution(Confounded, slices.Sorted(slices.Values(slices.Concat(d.parts...))), fmt.Sprintf("the column %q", d.name),
		"The column %q divides the samples %s as %s %s%s.%s %s", d.name, how, c.outcomeWords(), agree(min(len(c.Classes), 1)+1, "{does|do}"), c.tally(d), also, c.untangle(d))
}

// divide returns the better of a column's divisions.
func (c *checker) divide(name string) division {
	column := c.Columns[name]
	o := c.outcomeOf(seq.Filter(c.all(), func(i int) bool { return column[i] != "" }))
	if o == nil || roleOf(name) == biological {
		return division{}
	}
	d := division{name: name, parts: partition(o.samples, column)}
	d.explained = o.explainedBy(d.parts, 0.05)
	if at, _ := positions(column); at != nil && len(d.parts) > 2 {
		// The cut is the best of many, so it must be the rarer.
		parts := o.bestCut(at)
		if explained := o.explainedBy(parts, 0.01); explained > d.explained {
			return division{name, parts, true, explained}
		}
	}
	return d
}

// explainedBy returns the largest adjusted R² of a target on the parts, or 0 if chance would
// give as much more often than p. With no relation, (n - 1) R² is about χ².
func (o *outcome) explainedBy(parts [][]int, p float64) (most float64) {
	n, k := float64(len(o.samples)), float64(len(parts))
	if k < 2 || k >= n {
		return 0
	}
	for target := range o.targets {
		y, between := centred(target), 0.0
		for _, part := range parts {
			sum := o.sum(y, part)
			between += sum * sum / float64(len(part))
		}
		if r2 := between / vec.Dot(y, y); (distuv.ChiSquared{K: k - 1}).Survival((n-1)*r2) < p {
			most = max(most, 1-(1-r2)*(n-1)/(n-k))
		}
	}
	return most
}

// bestCut parts the samples into the earlier and the later, where that explains a target best.
func (o *outcome) bestCut(at []float64) [][]int {
	sorted, order := seq.Select(at, o.samples), make([]int, len(o.samples))
	floats.ArgsortStable(sorted, order)
	n, best, cut := len(order), 0.0, 0
	for target := range o.targets {
		y, sum := centred(target), 0.0
		total := vec.Dot(y, y)
		for k := 1; k < n; k++ {
			sum += y[order[k-1]]
			if gain := sum * sum / float64(k*(n-k)) / total; gain > best && sorted[k-1] < sorted[k] {
				best, cut = gain, k
			}
		}
	}
	if cut == 0 {
		return nil
	}
	return [][]int{seq.Select(o.samples, order[:cut]), seq.Select(o.samples, order[cut:])}
}

func (c *checker) isExact(d division) bool {
	return !slices.ContainsFunc(d.parts, func(part []int) bool { return !c.sameOutcome(part) })
}

// restates reports whether a column's words fix the event, or are bands of a numeric outcome.
func (c *checker) restates(d division) bool {
	if _, dates := positions(c.Columns[d.name]); dates || len(c.Numbers) == 0 {
		return false
	}
	if c.Events != nil {
		return c.fixesEvent(d)
	}
	var bands [][]float64
	for _, part := range d.parts {
		bands = append(bands, slices.Sorted(slices.Values(seq.Select(c.Numbers, part))))
	}
	slices.SortFunc(bands, slices.Compare)
	return slices.IsSorted(slices.Concat(bands...))
}

func (c *checker) fixesEvent(d division) bool {
	return c.Events != nil && !slices.ContainsFunc(d.parts, func(part []int) bool { return len(slices.Compact(seq.Select(c.Events, part))) > 1 })
}

// isNuisance tells a column that could cause a false finding from one that restates the outcome.
func (c *checker) isNuisance(d division) bool {
	column, role := c.Columns[d.name], roleOf(d.name)
	at, dates := positions(column)
	switch {
	case dates && c.Events != nil && 4*len(partition(c.all(), column)) > len(column) && roleOf(strings.ReplaceAll(wordsOf(d.name), "date", "")) != technical:
		return false // each patient's own date, from which the time is reckoned
	case role == technical || dates:
		return true
	case role == individual || c.namesClasses(column):
		return false
	case role == background:
		return true
	case all(column, truth.MatchString) || at != nil && (d.ordered || len(d.parts) > 2):
		return false // a finding or a measurement, like as not
	}
	// Words that fall wholly within the classes are their subtypes, or other names for them.
	few := 4*len(d.parts) <= len(column) || len(d.parts) == 2
	return few && (all(column, code.MatchString) || !c.isExact(d))
}

// namesClasses reports whether most of a column's values hold their sample's class, or begin it.
func (c *checker) namesClasses(column []string) bool {
	named := 0
	for i, class := range c.Classes {
		class, value := strings.ToLower(class), strings.ToLower(column[i])
		if value != "" && class != "" && (len(class) > 1 && strings.Contains(value, class) || strings.HasPrefix(class, value)) {
			named++
		}
	}
	return 2*named > len(column)
}

// groupsAnswer reports whether each part is within a group, so that no fold is tested on a
// part that it was trained on.
func (c *checker) groupsAnswer(d division) bool {
	groups := c.Columns[c.GroupColumn]
	return groups != nil && c.canGroupBy(groups) && !slices.ContainsFunc(d.parts, func(part []int) bool { return !joins(groups, part) })
}

// tally shows how the classes fall in the first parts.
func (c *checker) tally(d division) string {
	const shown = 3
	if len(c.Classes) == 0 {
		return ""
	}
	column := c.Columns[d.name]
	var parts []string
	for _, part := range d.parts[:min(len(d.parts), shown)] {
		var counts []string
		for _, class := range partition(part, c.Classes) {
			counts = append(counts, text.Int(len(class))+" "+c.Classes[class[0]])
		}
		value := column[part[0]]
		if last := column[part[len(part)-1]]; last != value {
			value += " to " + last
		}
		parts = append(parts, value+": "+strings.Join(counts, ", "))
	}
	if len(d.parts) > shown {
		parts = append(parts, "and so on")
	}
	return " (" + strings.Join(parts, "; ") + ")"
}

// untangle gives only advice that this design can follow.
func (c *checker) untangle(d division) string {
	column, classes := c.Columns[d.name], len(c.classesOf(slices.Concat(d.parts...)))
	// A covariate's weight is finite only if every training part has every class in each part.
	thin := slices.ContainsFunc(d.parts, func(part []int) bool {
		held := c.classesOf(part)
		return len(held) < classes || slices.ContainsFunc(held, func(class []int) bool { return len(class) < 4 })
	})
	at, dates := positions(column)
	thin = thin || c.fixesEvent(d)
	switch {
	case !thin && !c.Predicting && d.ordered && !dates:
		return "Its effect would pass for a finding: adjust for it with " + text.Option("--covariates", d.name) + "."
	case !thin && !c.Predicting && !d.ordered:
		name := d.name
		if at != nil && !dates {
			name += ":categorical"
		}
		return "Its effect would pass for a finding: adjust for it with " + text.Option("--covariates", name) + "."
	case !d.ordered && c.GroupColumn == "" && c.canGroupBy(column):
		return "Its effect would pass for a finding: give " + text.Option("--group-column", d.name) + ", so that its values count as the units."
	case c.isExact(d) || c.fixesEvent(d):
		return "The two cannot be told apart by any analysis; that takes samples that agree in this column and differ in their outcome."
	}
	return "Too few samples break the pattern to tell the two apart; confirm any finding in samples that do."
}
