package sheet

import (
	"slices"
	"strconv"
	"strings"

	"github.com/ladmpsap/pathway/ingest/internal/notice"
	"github.com/ladmpsap/pathway/ingest/internal/stream"
	"github.com/ladmpsap/pathway/ingest/internal/tabular"
	"github.com/ladmpsap/pathway/internal/text"
)

// CLSOrder says how the labels of a CLS file map to its class names. With any
// other value than these, a file on which they disagree is refused.
type CLSOrder string

const (
	clsIndex      CLSOrder = "index"
	clsAppearance CLSOrder = "appearance"
)

// A cls is a categorical CLS file.
type cls struct {
	t      *tabular.Scanner
	line   int // of the labels
	names  []string
	labels []string
	seen   []string // the distinct labels, as they appear
}

func readCLS(t *tabular.Scanner, order CLSOrder) (*Sheet, error) {
	if tabular.IsContinuousCLS(t.First()) {
		return readNumericCLS(t)
	}
	c, err := parseCLS(t)
	if err != nil {
		return nil, err
	}
	classOf, err := c.classes(order)
	if err != nil {
		return nil, err
	}
	s := &Sheet{File: t.Name, Line: c.line, Names: []string{"class"}, Positional: true}
	for _, label := range c.labels {
		s.Rows = append(s.Rows, tabular.Row{Line: c.line, Cells: []string{classOf[label]}})
	}
	return s, nil
}

func parseCLS(t *tabular.Scanner) (*cls, error) {
	line, _ := t.NextLine()
	sizes, _ := tabular.Integers(string(line))
	c := &cls{t: t}
	for line, ok := t.NextLine(); ok; line, ok = t.NextLine() {
		text, _ := stream.String(line)
		if names, isNames := strings.CutPrefix(strings.TrimLeft(text, " \t\""), "#"); isNames && c.names == nil {
			c.names = tabular.Words(names)
		} else {
			c.line, c.labels = t.Lines.Count(), append(c.labels, tabular.Words(text)...)
		}
	}
	const mostClasses = 1000
	for _, label := range c.labels {
		if len(c.seen) <= mostClasses && !slices.Contains(c.seen, label) {
			c.seen = append(c.seen, label)
		}
	}
	switch {
	case t.Failure() != nil:
		return nil, t.Failure()
	case len(sizes) != 3 || len(c.seen) > mostClasses:
		return nil, t.Fault(1, "this is not a CLS file of classes").Fix("give a sample sheet")
	case len(c.labels) != sizes[0]:
		return nil, t.Fault(c.line, "line 1 declares %s, but there are %s", text.Count(sizes[0], "sample"), text.Count(len(c.labels), "label")).
			Fix("give one label, without spaces, for each sample")
	case c.names != nil && len(c.names) != sizes[1]:
		return nil, t.Fault(2, "line 1 declares %d classes, but there are %s", sizes[1], text.Count(len(c.names), "name")).
			Fix("give one name, without spaces, for each class")
	}
	return c, nil
}

// classes maps each label to its class. The programs that read CLS disagree on
// that, so a file is taken only where the plausible readings coincide.
func (c *cls) classes(order CLSOrder) (map[string]string, error) {
	literal := c.mapping(func(_ int, label string) int { return c.nameIndex(label) })
	appearance := c.mapping(func(k int, _ string) int { return k })
	other := c.byIndex()
	if other == nil {
		other = c.byInitials()
	}
	switch {
	case c.names == nil:
		c.names = c.seen
		return c.mapping(func(k int, _ string) int { return k }), nil
	case literal != nil && (order != clsAppearance || appearance == nil):
		return literal, nil
	case appearance == nil || other == nil && (len(c.seen) < len(c.names) || slices.ContainsFunc(c.seen, c.isName)):
		return nil, c.t.Fault(c.line, "the labels (%s) do not fit the class names (%s)", notice.QuoteList(c.seen, 6), notice.QuoteList(c.names, 6)).
			Fix("use the names themselves as labels")
	case other != nil && order == clsIndex:
		return other, nil
	case order == clsAppearance || !c.differ(other, appearance):
		return appearance, nil
	}
	label := c.seen[slices.IndexFunc(c.seen, func(l string) bool { return other[l] != appearance[l] })]
	return nil, c.t.Fault(c.line, "this CLS file is ambiguous: %s means %s by the order of the names, but %s by order of appearance, as GSEA reads it",
		notice.Quote(label), notice.Quote(other[label]), notice.Quote(appearance[label])).
		Fix("give --cls-order index or --cls-order appearance, or use the names themselves as labels")
}

func (c *cls) nameIndex(label string) int {
	return slices.IndexFunc(c.names, func(name string) bool { return strings.EqualFold(name, label) })
}

func (c *cls) isName(label string) bool { return c.nameIndex(label) >= 0 }

// mapping applies a reading, which gives the k-th distinct label the index of
// its name. It returns nil if the reading fails for any label.
func (c *cls) mapping(index func(k int, label string) int) map[string]string {
	classOf := map[string]string{}
	for k, label := range c.seen {
		i := index(k, label)
		if i < 0 || i >= len(c.names) {
			return nil
		}
		classOf[label] = c.names[i]
	}
	return classOf
}

func (c *cls) differ(a, b map[string]string) bool {
	return a != nil && b != nil && slices.ContainsFunc(c.seen, func(label string) bool { return a[label] != b[label] })
}

// byIndex reads numbers as positions among the names: by rank if every class
// occurs, so that 1 and 2 work too, and otherwise from 0.
func (c *cls) byIndex() map[string]string {
	values := make([]int, len(c.seen))
	for k, label := range c.seen {
		var err error
		if values[k], err = strconv.Atoi(label); err != nil {
			return nil
		}
	}
	ranked := slices.Sorted(slices.Values(values))
	return c.mapping(func(k int, _ string) int {
		if len(values) == len(c.names) {
			return slices.Index(ranked, values[k])
		}
		return values[k]
	})
}

// byInitials reads each label as the start of exactly one name, as D for DEAD.
func (c *cls) byInitials() map[string]string {
	return c.mapping(func(_ int, label string) int {
		starts := func(name string) bool { return strings.HasPrefix(strings.ToUpper(name), strings.ToUpper(label)) }
		i := slices.IndexFunc(c.names, starts)
		if slices.ContainsFunc(c.names[i+1:], starts) {
			return -1
		}
		return i
	})
}
