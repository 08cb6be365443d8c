package ingest

import (
	"slices"
	"strconv"
	"strings"

	"github.com/ladmpsap/pathway/ingest/internal/stream"
)

func isContinuousCLS(first string) bool {
	return strings.HasPrefix(first, "#") && (squash(first) == "numeric" || squash(first) == "probes")
}

// isCLS looks for the line "samples classes 1". Rows of bare numbers can start
// like that, but not go on with a comment or a row of just that many labels.
func isCLS(rows []row) bool {
	if len(rows) < 2 {
		return false
	}
	first, second := strings.Join(rows[0].cells, " "), strings.Join(rows[1].cells, " ")
	sizes, ok := integers(first)
	return isContinuousCLS(first) || ok && len(sizes) == 3 && sizes[2] <= 1 &&
		(rows[1].isComment() || len(rows) == 2 && len(words(second)) != 3)
}

// A cls is a categorical CLS file.
type cls struct {
	t      *scanner
	line   int // of the labels
	names  []string
	labels []string
	seen   []string // the distinct labels, as they appear
}

func readCLS(t *scanner, order CLSOrder) (*sheet, error) {
	if isContinuousCLS(t.first()) {
		return nil, t.fault(1, "this CLS file holds continuous profiles, not classes").
			remedy("divide the samples into two classes, and give those")
	}
	c, err := parseCLS(t)
	if err != nil {
		return nil, err
	}
	classOf, err := c.classes(order)
	if err != nil {
		return nil, err
	}
	s := &sheet{file: t.name, line: c.line, names: []string{"class"}, positional: true}
	for _, label := range c.labels {
		s.rows = append(s.rows, row{c.line, []string{classOf[label]}})
	}
	return s, nil
}

func parseCLS(t *scanner) (*cls, error) {
	line, _ := t.nextLine()
	sizes, _ := integers(string(line))
	c := &cls{t: t}
	for line, ok := t.nextLine(); ok; line, ok = t.nextLine() {
		text, _ := stream.String(line)
		if names, isNames := strings.CutPrefix(strings.TrimLeft(text, " \t\""), "#"); isNames && c.names == nil {
			c.names = words(names)
		} else {
			c.line, c.labels = t.lines.Count(), append(c.labels, words(text)...)
		}
	}
	const mostClasses = 1000
	for _, label := range c.labels {
		if len(c.seen) <= mostClasses && !slices.Contains(c.seen, label) {
			c.seen = append(c.seen, label)
		}
	}
	switch {
	case t.failure() != nil:
		return nil, t.failure()
	case len(sizes) != 3 || len(c.seen) > mostClasses:
		return nil, t.fault(1, "this is not a CLS file of classes").remedy("give a sample sheet")
	case len(c.labels) != sizes[0]:
		return nil, t.fault(c.line, "line 1 declares %s, but there are %s", count(sizes[0], "sample"), count(len(c.labels), "label")).
			remedy("give one label, without spaces, for each sample")
	case c.names != nil && len(c.names) != sizes[1]:
		return nil, t.fault(2, "line 1 declares %d classes, but there are %s", sizes[1], count(len(c.names), "name")).
			remedy("give one name, without spaces, for each class")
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
	case literal != nil && (order != CLSAppearance || appearance == nil):
		if c.differ(literal, appearance) {
			c.t.warn("the labels were taken as the class names that they are; GSEA would call the first, %s, %s",
				quote(c.seen[0]), quote(c.names[0]))
		}
		return literal, nil
	case appearance == nil || other == nil && (len(c.seen) < len(c.names) || slices.ContainsFunc(c.seen, c.isName)):
		return nil, c.t.fault(c.line, "the labels (%s) do not fit the class names (%s)", quoteList(c.seen, 6), quoteList(c.names, 6)).
			remedy("use the names themselves as labels")
	case other != nil && order == CLSIndex:
		return other, nil
	case order == CLSAppearance || !c.differ(other, appearance):
		return appearance, nil
	}
	label := c.seen[slices.IndexFunc(c.seen, func(l string) bool { return other[l] != appearance[l] })]
	return nil, c.t.fault(c.line, "this CLS file is ambiguous: %s means %s by the order of the names, but %s by order of appearance, as GSEA reads it",
		quote(label), quote(other[label]), quote(appearance[label])).
		remedy("give --cls-order index or --cls-order appearance, or use the names themselves as labels")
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
