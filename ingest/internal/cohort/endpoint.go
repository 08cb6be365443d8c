package cohort

import (
	"regexp"
	"slices"
	"strings"

	"github.com/ladmpsap/pathway/ingest/internal/notice"
	"github.com/ladmpsap/pathway/ingest/internal/tabular"
	"github.com/ladmpsap/pathway/internal/seq"
)

// The usual names of the columns of a survival outcome, in the form that Squash gives.
var (
	timeName  = regexp.MustCompile(`^(os|pfs|dfs|dss|rfs|efs|pfi|dfi|surv|survival|overallsurvival|fu|followup)?(time|days|months|years)$`)
	eventName = regexp.MustCompile(`^((os|pfs|dfs|dss|rfs|efs|surv|survival|overallsurvival|vital|fu)?(event|status)|os|pfs|dfs|dss|rfs|efs|pfi|dfi|` +
		`dead|death|fustat|demographicvitalstatus|vitalstatusdemographic)$`)
	// GDC has the times of the dead in one column, and of the living in another.
	deathTimeName = regexp.MustCompile(`daystodeath|deathdaysto`)
	followUpName  = regexp.MustCompile(`daysto(last)?followup|lastcontactdaysto`)
	// Only the dead have a value in such a column.
	deathDetailName = regexp.MustCompile(`(date|cause|age|year)(of|at)?death|death(date|cause|age|year)`)

	endpointName = regexp.MustCompile(`^(os|pfs|dfs|dss|rfs|efs|pfi|dfi)(time|days|months|years|event|status|$)`)
	overallName  = regexp.MustCompile(`overallsurvival|vitalstatus|daystodeath|deathdaysto|^(dead|death)$`)
)

func isTimeName(name string) bool  { return timeName.MatchString(tabular.Squash(name)) }
func isEventName(name string) bool { return eventName.MatchString(tabular.Squash(name)) }

// endpointOf returns "os", "pfs" or the like, or "" if a column's name does not say.
func endpointOf(name string) string {
	if name = tabular.Squash(name); overallName.MatchString(name) {
		return "os"
	} else if m := endpointName.FindStringSubmatch(name); m != nil {
		return m[1]
	}
	return ""
}

// canPair reports whether two columns can be of one endpoint.
func canPair(a, b string) bool {
	x, y := endpointOf(a), endpointOf(b)
	return x == y || x == "" || y == ""
}

// survivalColumns returns those that are given, or else the only ones with usual names that belong together.
func (j *join) survivalColumns(o *Options) (times []int, event int, err error) {
	if j.Positional && !j.Numeric {
		return nil, 0, notice.Fault(j.File, 0, "a CLS file of classes has no times").Fix("give a sample sheet as --labels")
	}
	if times, err = j.timeColumns(o); err != nil {
		return nil, 0, err
	}
	if o.EventColumn != "" {
		event, err = j.column(o.EventColumn)
		return times, event, err
	}
	if event, ok := j.partner(j.Names[times[0]], isEventName); ok {
		return times, event, nil
	}
	return nil, 0, j.unclear("events", "--event-column", isEventName)
}

func (j *join) timeColumns(o *Options) ([]int, error) {
	if o.TimeColumn != "" {
		return j.columnList(o.TimeColumn)
	}
	if c, ok := j.partner(o.EventColumn, isTimeName); ok {
		return []int{c}, nil
	}
	// Of two columns of follow-up, that of the visits has the later news.
	visits := j.named(func(name string) bool { return strings.HasSuffix(tabular.Squash(name), "daystofollowup") })
	last := j.named(func(name string) bool { return followUpName.MatchString(tabular.Squash(name)) })
	last = slices.DeleteFunc(last, func(c int) bool { return slices.Contains(visits, c) })
	death := j.named(isDeathTime)
	if len(death) != 1 || max(len(visits), len(last)) != 1 || !canPair(j.Names[death[0]], o.EventColumn) || len(j.named(isTimeName)) > 0 {
		return nil, j.unclear("times", "--time-column", isTimeName)
	}
	return slices.Concat(death, visits, last), nil
}

// columnList finds the column of that name, or else those of the names between its commas.
func (j *join) columnList(list string) (columns []int, err error) {
	names := strings.Split(list, ",")
	if slices.Contains(j.Names, list) || slices.ContainsFunc(names, func(name string) bool { return tabular.FindColumn(j.Names, name) < 0 }) {
		names = []string{list}
	}
	columns = make([]int, len(names))
	for k, name := range names {
		if columns[k], err = j.column(name); err != nil {
			return nil, err
		}
	}
	return columns, nil
}

// partner returns the only column with a usual name that can pair with other, or else the only one
// that names the same endpoint, or else that does so in the same way, as OS_STATUS does for OS_MONTHS.
func (j *join) partner(other string, isUsual func(string) bool) (column int, ok bool) {
	possible := j.named(func(name string) bool { return isUsual(name) && canPair(name, other) })
	same := seq.Filter(possible, func(c int) bool { return endpointOf(other) != "" && endpointOf(j.Names[c]) != "" })
	abbreviates := func(name string) bool { return endpointName.MatchString(tabular.Squash(name)) }
	return onlyOne(possible, same, seq.Filter(same, func(c int) bool { return abbreviates(other) && abbreviates(j.Names[c]) }))
}

// unclear offers the columns with usual names if there are several, and otherwise all but the ids.
func (j *join) unclear(what, flag string, isUsual func(string) bool) error {
	offered := j.named(isUsual)
	if len(offered) < 2 {
		offered = j.named(func(string) bool { return true })
	}
	return notice.Fault(j.File, j.Line, "it is not clear which column holds the %s", what).Fix("give %s one of %s", flag, notice.QuoteList(seq.Select(j.Names, offered), 30))
}
