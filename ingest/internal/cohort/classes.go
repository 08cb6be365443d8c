package cohort

import (
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/ladmpsap/pathway/ingest/internal/ident"
	"github.com/ladmpsap/pathway/ingest/internal/notice"
)

// The roles of a class.
const (
	RolePositive = "positive"
	RoleNegative = "negative"
	roleUnused   = "unused"
)

// controlName matches the usual names of a reference class.
var controlName = regexp.MustCompile(`^((0|false|no|non|not|neg|negative|control|ctrl|normal|healthy|wt|wild.?type|untreated|` +
	`vehicle|placebo|mock|sham|baseline|benign|alive|living)([-_ :].*)?|.*[-_ ](neg|negative|control|normal|wt)|.+[-−])$`)

// classKey is equal for labels that differ only in case, spacing or a float's ".0".
func classKey(label string) string {
	if whole, ok := strings.CutSuffix(label, ".0"); ok && ident.IsInteger(whole) {
		return whole
	}
	return strings.ToLower(norm.NFC.String(strings.Join(strings.Fields(ident.Clean(label)), " ")))
}

// spellings maps each class's key to its commonest spelling, whatever the order of labels.
func spellings(labels []string) map[string]string {
	counts, names := map[string]int{}, map[string]string{}
	for _, label := range labels {
		counts[label]++
	}
	delete(counts, "")
	for _, label := range slices.Sorted(maps.Keys(counts)) {
		if key := classKey(label); counts[label] > counts[names[key]] {
			names[key] = label
		}
	}
	return names
}

// classNames returns the classes among labels, sorted.
func classNames(labels []string) []string { return slices.Sorted(maps.Values(spellings(labels))) }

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

// A contrast divides the classes into positive, negative and unused.
type contrast struct {
	positive, negative string
	rest               bool // every class but the positive one is negative
}

func (c contrast) role(class string) string {
	switch {
	case class == "":
		return roleUnused
	case classKey(class) == classKey(c.positive):
		return RolePositive
	case c.rest || classKey(class) == classKey(c.negative):
		return RoleNegative
	}
	return roleUnused
}

func restName(positive string) string { return "not " + positive }

// chooseContrast applies the options to the sorted classes of the labels in file.
func chooseContrast(file string, all []Class, o *Options, warnings *notice.Warnings) (contrast, error) {
	classes := namesOf(all)
	find := func(name string) int {
		return slices.IndexFunc(classes, func(class string) bool { return classKey(class) == classKey(name) })
	}
	c := contrast{positive: o.Positive, negative: o.Negative}
	c.rest = c.negative == "" || c.negative == restName(c.positive) && find(c.negative) < 0
	listed := listClasses(all)
	switch {
	case c.positive != "" && classKey(c.positive) == classKey(c.negative):
		return c, notice.Fault("", 0, "--positive and --negative are both %s", notice.Quote(c.positive)).Fix("name two different classes")
	case o.predicting() && c.positive != "" && c.negative != "":
		return modelContrast(file, all, o, warnings)
	case c.positive != "" && find(c.positive) < 0:
		return c, notice.Fault(file, 0, "no sample has the class %s", notice.Quote(c.positive)).Fix("give --positive one of %s", listed)
	case !c.rest && find(c.negative) < 0:
		return c, notice.Fault(file, 0, "no sample has the class %s", notice.Quote(c.negative)).Fix("give --negative one of %s", listed)
	case len(classes) == 1:
		return c, notice.Fault(file, 0, "all labelled samples have the one class %s", notice.Quote(classes[0])).Fix("two classes are needed; check the label column")
	case c.positive == "" && len(classes) > 2:
		return c, notice.Fault(file, 0, "there are %d classes: %s", len(classes), listed).
			Fix("give --positive to set one against the rest, and also --negative to set it against one other")
	case c.positive == "" && c.negative != "":
		c.positive = classes[1-find(c.negative)]
	case c.positive == "":
		c.positive = defaultPositive(classes)
		warnings.Add("%s was taken as the positive class; give --positive to choose", notice.Quote(c.positive))
	}
	p := find(c.positive)
	switch c.positive = classes[p]; {
	case len(classes) == 2:
		c.negative, c.rest = classes[1-p], false
	case c.rest:
		c.negative = restName(c.positive)
	default:
		c.negative = classes[find(c.negative)]
	}
	return c, nil
}

// defaultPositive returns the class that is not named like a control, or else
// the later in the alphabet, as R does.
func defaultPositive(classes []string) string {
	a, b := classes[0], classes[1]
	if classKey(a) > classKey(b) {
		a, b = b, a
	}
	if controlName.MatchString(classKey(b)) && !controlName.MatchString(classKey(a)) {
		return a
	}
	return b
}
