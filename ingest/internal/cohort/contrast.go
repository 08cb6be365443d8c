package cohort

import (
	"cmp"
	"regexp"
	"slices"
	"strings"

	"github.com/ladmpsap/pathway/ingest/internal/notice"
)

// controlName matches the usual names of a reference class.
var controlName = regexp.MustCompile(`^((0|false|no|non|none|not|neg|negative|control|controls|ctrl|ctl|normal|healthy|wt|wild.?type|untreated|unaffected|` +
	`uninfected|unstimulated|vehicle|dmso|pbs|saline|placebo|mock|sham|baseline|before|pre|naive|ngt|benign|alive|living|absent|never|parental|reference|scrambled?|` +
	`hc|con|veh|(si|sh|sg)[-_]?(nc|ntc?|ctrl|control|scr|scrambled?))([-_ :].*)?|` +
	`(non|pre|un)(treat|respon|smok|tumo|diab|canc|op|exp|lesion|infect|malig|metast|recur).*|.*[-_ ](neg|negative|control|ctrl|normal|wt)|.*[-−])$`)

// A contrast divides the classes into positive, negative and unused.
type contrast struct {
	positive, negative   string   // the names of the sides
	positives, negatives []string // their classes
	rest                 bool     // every class but the positive ones is negative
}

func (c contrast) role(class string) string {
	switch {
	case class == "":
		return roleUnused
	case findClass(c.positives, class) >= 0:
		return RolePositive
	case c.rest || findClass(c.negatives, class) >= 0:
		return RoleNegative
	}
	return roleUnused
}

func (c contrast) checkApart() error {
	if k := slices.IndexFunc(c.positives, func(class string) bool { return slices.Contains(c.negatives, class) }); k >= 0 {
		return notice.Fault("", 0, "--positive and --negative are both %s", notice.Quote(c.positives[k])).Fix("name two different classes")
	}
	return nil
}

func restName(positive string) string { return "not " + positive }

// members returns the classes that a side pools, in their own order, and a name in it that is
// none. A side is names between commas; as a name can hold commas too, the longest fit counts.
func members(side string, classes []string, is func(class, name string) bool) (pool []string, unknown string) {
	found := map[string]bool{}
	for parts := strings.Split(side, ","); side != "" && len(parts) > 0; {
		n := len(parts)
		fits := func(class string) bool { return is(class, strings.Join(parts[:n], ",")) }
		for n > 1 && !slices.ContainsFunc(classes, fits) {
			n--
		}
		for _, class := range classes {
			found[class] = found[class] || fits(class)
		}
		if !slices.ContainsFunc(classes, fits) && unknown == "" {
			unknown = cmp.Or(strings.TrimSpace(parts[0]), side)
		}
		parts = parts[n:]
	}
	return slices.DeleteFunc(slices.Clone(classes), func(class string) bool { return !found[class] }), unknown
}

// chooseContrast applies the options to the sorted classes of the labels in file.
func chooseContrast(file string, all []Class, o *Options, warnings *notice.Warnings) (contrast, error) {
	if o.predicting() && o.Positive != "" && o.Negative != "" {
		return modelContrast(file, all, o, warnings)
	}
	classes := namesOf(all)
	positives, noPositive := members(o.Positive, classes, sameClass)
	negatives, noNegative := members(o.Negative, classes, sameClass)
	c := contrast{positives: positives, negatives: negatives}
	if c.rest = o.Negative == "" || o.Negative == restName(o.Positive) && noNegative != ""; c.rest {
		c.negatives = nil
		c.negatives, noNegative = c.others(classes), ""
	}
	switch listed := listClasses(all); {
	case noPositive != "":
		return c, notice.Fault(file, 0, "no sample has the class %s", notice.Quote(noPositive)).Fix("give --positive one of %s", listed)
	case noNegative != "":
		return c, notice.Fault(file, 0, "no sample has the class %s", notice.Quote(noNegative)).Fix("give --negative one of %s", listed)
	case len(classes) == 1:
		return c, oneClass(file, classes[0])
	case o.Positive != "":
	case len(c.others(classes)) == 1:
		c.positives = c.others(classes)
	case looksContinuous(all):
		return c, numbersAsClasses(file, all)
	case len(classes) > 2:
		return c, notice.Fault(file, 0, "there are %d classes: %s", len(classes), listed).
			Fix("give --outcome multiclass to tell them all apart, enrich --reference to set each against a control, or --positive to set one against the rest, and also --negative to set it against one other; A,B pools two")
	default:
		c.positives, c.negatives = []string{defaultPositive(classes)}, nil
		c.negatives = c.others(classes)
		warnings.Add("%s was taken as the positive class; give --positive to choose", notice.Quote(c.positives[0]))
	}
	if len(c.positives) == 0 || len(c.negatives) == 0 {
		return c, notice.Fault(file, 0, "all classes are on one side: %s", listClasses(all)).Fix("leave at least one for the other")
	}
	c.positive, c.negative = strings.Join(c.positives, ","), strings.Join(c.negatives, ",")
	if c.rest = c.rest && len(c.negatives) > 1; c.rest {
		c.negative = restName(c.positive)
	}
	return c, c.checkApart()
}

// others returns the classes that neither side names.
func (c contrast) others(classes []string) []string {
	return slices.DeleteFunc(slices.Clone(classes), func(class string) bool {
		return slices.Contains(c.positives, class) || slices.Contains(c.negatives, class)
	})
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
