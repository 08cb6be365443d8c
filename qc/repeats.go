package qc

import (
	"fmt"
	"maps"
	"math"
	"regexp"
	"slices"
	"strings"

	"github.com/ladmpsap/pathway/internal/seq"
	"github.com/ladmpsap/pathway/internal/text"
)

var (
	// personColumn matches the words of a name that identifies a person or an animal, and not
	// those of one that describes it, such as "donor age".
	personColumn = regexp.MustCompile(`(^|\b)((patient|subject|donor|individual|participant|person|animal|mouse|rat|volunteer)s? ?` +
		`(id|identifier|no|nr|num|number|name|code|barcode|uuid)?|(case|pat|pt|subj|ind|indiv) ?(submitter )?id|u?subjid|pid)( ch)?$`)
	tcgaPatient = regexp.MustCompile(`(?i)^TCGA[-._]([0-9A-Z]{2})[-._]([0-9A-Z]{4})([-._]|$)`)
)

// checkRepeats finds several samples of one patient by their names. They need not be alike:
// the cell types of a donor differ more than donors do.
func (c *checker) checkRepeats() {
	if c.outcomeOf(c.sound) == nil {
		return
	}
	for _, name := range slices.Sorted(maps.Keys(c.Columns)) {
		if groups := c.repeatsIn(c.Columns[name]); groups != nil && c.namesPatients(name, groups) {
			c.cautionRepeats(name, c.Columns[name], groups)
			return
		}
	}
	patients := make([]string, len(c.IDs))
	for i, id := range c.IDs {
		if m := tcgaPatient.FindStringSubmatch(id); m != nil {
			patients[i] = strings.ToUpper("TCGA-" + m[1] + "-" + m[2])
		}
	}
	if groups := c.repeatsIn(patients); groups != nil {
		c.cautionRepeats("", patients, groups)
	}
}

// repeatsIn returns the samples of each patient who counts twice in one class. A pair with one
// sample in each class does not; to ignore it only costs power.
func (c *checker) repeatsIn(patients []string) [][]int {
	groups := slices.DeleteFunc(partition(c.sound, patients), func(group []int) bool {
		return len(c.classesOf(group)) == len(group) || joins(c.Columns[c.GroupColumn], group) ||
			c.GroupColumn != "" && !c.sameOutcome(group)
	})
	if len(groups) == 0 {
		return nil
	}
	return groups
}

// namesPatients goes by a column's name, or else by tags such as D07 that keep to one outcome
// too often for chance.
func (c *checker) namesPatients(name string, groups [][]int) bool {
	column, role := c.Columns[name], roleOf(name)
	values := len(partition(c.sound, column))
	if personColumn.MatchString(wordsOf(name)) {
		adjusted := slices.Contains(c.Covariates, name) && !slices.ContainsFunc(groups, c.sameOutcome)
		return !adjusted && values > 1 && !all(column, truth.MatchString) && (values > max(2, len(c.classesOf(c.sound))) || all(column, code.MatchString))
	}
	// checkColumns speaks of an unknown column with few values.
	if at, _ := positions(column); at != nil || !all(column, code.MatchString) || !c.canGroupBy(column) ||
		role != individual && (role != unknown || 4*values <= len(column)) {
		return false
	}
	chance := 1.0
	for _, group := range groups {
		if !c.sameOutcome(group) {
			return false
		}
		alike := seq.Filter(c.sound, func(i int) bool { return c.sameOutcome([]int{group[0], i}) })
		chance *= math.Pow(float64(len(alike))/float64(len(c.sound)), float64(len(group)-1))
	}
	return chance < 0.001
}

// cautionRepeats takes the column's name, or "" for barcodes.
func (c *checker) cautionRepeats(name string, patients []string, groups [][]int) {
	samples := slices.Concat(groups...)
	harm, explains := "They are not independent, so the p-values and intervals may be wrong", ""
	within := slices.DeleteFunc(slices.Clone(groups), func(group []int) bool { return len(c.classesOf(group)) > 1 })
	if !c.Predicting && len(within) > 0 && c.muchOfAClass(slices.Concat(within...)) {
		harm, explains = "Samples of one patient that count as independent make noise look like signal", "repeated samples of one patient"
	}
	if slices.ContainsFunc(c.cautions, func(earlier Caution) bool {
		return earlier.Kind == Replicates && (earlier.Explains != "" || explains == "")
	}) {
		return
	}
	size := func(a, b []int) int { return len(a) - len(b) }
	sizes := text.Int(len(slices.MinFunc(groups, size)))
	if most := text.Int(len(slices.MaxFunc(groups, size))); most != sizes {
		sizes += " to " + most
	}
	seen := fmt.Sprintf("The column %q has %s", name, text.Count(len(groups), "value"))
	if name == "" {
		seen, name = "The TCGA barcodes name "+text.Count(len(groups), "patient"), c.joiningColumn(groups)
	}
	seen += fmt.Sprintf(agree(len(groups), " with %s samples{| each}"), sizes)
	if len(c.Classes) > 0 && len(within) == len(groups) {
		seen += agree(len(groups), ", {|each }within one class")
	}
	remedy := "Give " + text.Option("--group-column", name)
	switch {
	case c.Predicting:
		remedy = "Keep one sample of each with --exclude"
	case name == "":
		remedy = "Put each barcode's first 12 characters in a column of the sheet and name that as --group-column, or keep one sample of each with --exclude"
	case slices.Contains(c.Columns[name], ""):
		remedy = "Fill the column's gaps, and give " + text.Option("--group-column", name)
	}
	c.caution(Replicates, samples, explains, "%s (%s: %s). %s. %s.",
		seen, patients[groups[0][0]], text.List(seq.Select(c.IDs, groups[0]), mostNamed), harm, remedy)
}
