package cohort

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/ladmpsap/pathway/ingest/internal/ident"
	"github.com/ladmpsap/pathway/ingest/internal/notice"
	"github.com/ladmpsap/pathway/internal/seq"
	"github.com/ladmpsap/pathway/internal/text"
)

// The roles of a class.
const (
	RolePositive = "positive"
	RoleNegative = "negative"
	RoleEvent    = "event"
	RoleCensored = "censored"
	roleClass    = "class"
	roleUnused   = "unused"
)

// Class is one value of the label column.
type Class struct {
	Name     string
	Role     string
	Count    int
	Examples []string // its first samples
}

// Size returns the number of samples whose class has the given role.
func (c *Cohort) Size(role string) (n int) {
	for _, class := range c.Classes {
		if class.Role == role {
			n += class.Count
		}
	}
	return n
}

// readClasses finds the column of classes, and tallies it.
func (c *Cohort) readClasses(j *join, o *Options) (found bool, err error) {
	if o.predicting() && len(o.Columns) > 0 && !j.hasClasses(o) { // a sheet of covariates alone
		return false, nil
	}
	column, err := j.labelColumn(o)
	if err != nil {
		return false, err
	}
	labels, err := j.values(column, o.namedClasses()...)
	if err != nil {
		return false, err
	}
	c.LabelColumn = j.useForOutcome(column)
	c.tally(j, labels)
	if len(c.Classes) == 0 {
		return false, j.emptyColumn(column, "--label-column")
	}
	return true, nil
}

// tally brings each class under one spelling, and counts its samples.
func (c *Cohort) tally(j *join, labels []string) {
	names, index := spellings(labels, classKey), map[string]int{}
	for k, name := range slices.Sorted(maps.Values(names)) {
		c.Classes, index[name] = append(c.Classes, Class{Name: name, Role: roleUnused}), k
	}
	for i, label := range labels {
		if label == "" {
			continue
		}
		if labels[i] = names[classKey(label)]; labels[i] != label {
			c.Warnings.Add("%s: the labels %s and %s were taken as one class", j.File, notice.Quote(label), notice.Quote(labels[i]))
		}
		class := &c.Classes[index[labels[i]]]
		class.Count++
		if class.Count <= notice.MaxExamples {
			class.Examples = append(class.Examples, j.samples[i])
		}
	}
	c.Written = labels
}

// classKey is equal for labels that differ only in case, spacing or a float's ".0".
func classKey(label string) string {
	if whole, ok := strings.CutSuffix(label, ".0"); ok && ident.IsInteger(whole) {
		return whole
	}
	return strings.ToLower(appearance(label))
}

// appearance is equal for labels that differ only in what cannot be seen.
func appearance(label string) string {
	return norm.NFC.String(strings.Join(strings.Fields(ident.Clean(label)), " "))
}

// unifyLevels gives the values of a covariate or group that look alike one spelling. Letter
// case may be meant, as in the genotypes Aa and aa, so that only gets a warning.
func (c *Cohort) unifyLevels(file, column string, cells []string) {
	names := spellings(cells, appearance)
	for i, cell := range cells {
		cells[i] = names[appearance(cell)]
	}
	if unknown := seq.Filter(cells, isUnknown); len(unknown) > 0 {
		c.Warnings.Add("%s: column %s has %s for %s, which then count as alike; if that means missing, write NA",
			file, notice.Quote(column), notice.Examples(seq.Distinct(unknown)), text.Count(len(unknown), "sample"))
	}
	names = spellings(cells, strings.ToLower)
	if k := slices.IndexFunc(cells, func(cell string) bool { return cell != names[strings.ToLower(cell)] }); k >= 0 {
		c.Warnings.Add("%s: %s and %s in column %s differ only in letter case, and are kept apart; if they are one, correct the sheet",
			file, notice.Quote(cells[k]), notice.Quote(names[strings.ToLower(cells[k])]), notice.Quote(column))
	}
}

// spellings maps each key to its commonest spelling, whatever the order of labels.
func spellings(labels []string, keyOf func(string) string) map[string]string {
	counts, names := map[string]int{}, map[string]string{}
	for _, label := range labels {
		counts[label]++
	}
	delete(counts, "")
	for _, label := range slices.Sorted(maps.Keys(counts)) {
		if key := keyOf(label); counts[label] > counts[names[key]] {
			names[key] = label
		}
	}
	return names
}

// classNames returns the classes among labels, sorted.
func classNames(labels []string) []string {
	return slices.Sorted(maps.Values(spellings(labels, classKey)))
}

func namesOf(classes []Class) []string {
	names := make([]string, len(classes))
	for i, class := range classes {
		names[i] = class.Name
	}
	return names
}

// listClasses gives each with its size, which shows a class that has several spellings.
func listClasses(classes []Class) string {
	return notice.ListSome(classes, 12, func(c Class) string { return fmt.Sprintf("%s (%d)", notice.Quote(c.Name), c.Count) })
}

func sameClass(a, b string) bool { return a != "" && classKey(a) == classKey(b) }

func findClass(classes []string, name string) int {
	return slices.IndexFunc(classes, func(class string) bool { return sameClass(class, name) })
}

func oneClass(file, name string) error {
	return notice.Fault(file, 0, "all labelled samples have the one class %s", notice.Quote(name)).Fix("two classes are needed; check the label column")
}
