package tabular

import (
	"regexp"
	"slices"
)

var (
	// These match whole words, since PVALB is a gene.
	pValueName    = regexp.MustCompile(`(?i)(^|[^a-z])(([pq]|adj.?p|detection.?p?).?val(ue)?s?|p.?adj(ust(ed)?)?|fdr)([^a-z]|$)`)
	statisticName = regexp.MustCompile(pValueName.String() + `|(^|[^a-z])(log.?(2|10)?.?(fc|fold.?changes?)|l2?fc(se)?|fold.?changes?|` +
		`base.?mean[ab]?|ave.?expr|bead.?stderr?|avg.?nbeads|narrays|array.?stdev)([^a-z]|$)|^(total|sum|mean|average|detection)$`)
	// These are statistics only beside another, and could otherwise be samples.
	besideStatistic = regexp.MustCompile(`^(t|b|f|z|p|q|lr|fc|se|sd|df|beta|seb|estimate|rank|(test|wald|t|f|z)?(stat|statistic|scores?)|(log2?)?cpm|` +
		`(mean|avg|ave|median|var|sd).*|.*mean|(pct|value)[12]|dispersion)$`)
)

// Statistics marks the columns whose names are those of a test's results or of a summary.
func Statistics(names []string) []bool {
	marks := make([]bool, len(names))
	for i, name := range names {
		marks[i] = statisticName.MatchString(name)
	}
	for i := 1; i < len(names); i++ {
		marks[i] = marks[i] || marks[i-1] && isBesideStatistic(names[i])
	}
	for i := len(names) - 2; i >= 0; i-- {
		marks[i] = marks[i] || marks[i+1] && isBesideStatistic(names[i])
	}
	return marks
}

// IsPValueName reports whether a column of this name holds p-values, adjusted or not.
func IsPValueName(name string) bool { return pValueName.MatchString(name) }

func isBesideStatistic(name string) bool { return besideStatistic.MatchString(Squash(name)) }

// CountStatistics returns how many columns Statistics marks.
func CountStatistics(names []string) int {
	return len(slices.DeleteFunc(Statistics(names), func(marked bool) bool { return !marked }))
}
