package cohort

import (
	"math"
	"regexp"
	"slices"
	"strings"

	"github.com/ladmpsap/pathway/ingest/internal/notice"
	"github.com/ladmpsap/pathway/ingest/internal/tabular"
	"github.com/ladmpsap/pathway/internal/seq"
)

const anEvent = `(dead|deceased|died|death|dod|expired|event|relapsed?|recurred|recurrence|progressed|progression|metastasis)`

var (
	// Under such a name, 1 and TRUE mark the events in some studies and the others in the rest.
	reversedName = regexp.MustCompile(`cens|cnsr|alive|living|survived|survivor|surviv(al|es?|ing)$|free$|^(no|non|not|without)` + anEvent)

	eventWords    = regexp.MustCompile(`^` + anEvent + `\b`)
	censoredWords = regexp.MustCompile(`^(alive|living|censored|censor|ned|(no|non|not|without)[-_ ]?` + anEvent + `|\w+[-_ ]?free|` +
		anEvent + `[-_ ](no|neg|negative|absent))\b`)
	// codes pair a value for the censored with one for the event. The last is R's.
	codes = [][2]string{{"0", "1"}, {"false", "true"}, {"f", "t"}, {"no", "yes"}, {"n", "y"}, {"1", "2"}}
)

func (c *Cohort) readSurvival(j *join, o *Options) error {
	times, event, err := j.survivalColumns(o)
	if err != nil && o.predicting() && o.TimeColumn+o.EventColumn == "" {
		c.noOutcome(j, o, "--time-column and --event-column")
		return nil
	} else if err != nil {
		return err
	}
	if slices.Contains(times, event) {
		return notice.Fault(j.File, j.Line, "the times and the events are both column %s", notice.Quote(j.Names[event])).Fix("name two columns")
	}
	var names []string
	for _, column := range times {
		names = append(names, j.useForOutcome(column))
	}
	if c.TimeColumn, c.LabelColumn = strings.Join(names, ","), j.useForOutcome(event); !canPair(names[0], c.LabelColumn) {
		c.Warnings.Add("%s: the times in %s and the events in %s seem to be of different endpoints", j.File, notice.Quote(c.TimeColumn), notice.Quote(c.LabelColumn))
	}
	all, err := c.readTimes(j, times, o)
	if err != nil {
		return err
	}
	if err := c.readEvents(j, event, len(times) > 1, o); err != nil {
		return err
	}
	if err := c.checkEvents(j, event, times, o); err != nil {
		return err
	}
	return c.dateEvents(j, times, all)
}

func (c *Cohort) readEvents(j *join, column int, splitTimes bool, o *Options) error {
	events, err := j.values(column, o.Positive, o.Negative)
	if err != nil {
		return err
	}
	for i, event := range events {
		if isUnknown(event) {
			events[i] = ""
		}
	}
	// The samples without a time still show how the events are written.
	all := classNames(events)
	var untimed []string
	for i, t := range c.Time {
		if math.IsNaN(t) {
			untimed, events[i] = append(untimed, events[i]), ""
		}
	}
	c.tally(j, events)
	if len(c.Classes) == 0 && !o.predicting() {
		return j.emptyColumn(column, "--event-column")
	}
	sides, err := c.eventContrast(j, all, o)
	if err != nil {
		return err
	}
	c.Event = c.divide(sides, RoleEvent, RoleCensored)
	for i, labelled := range c.Labelled {
		if !labelled {
			c.Time[i] = math.NaN()
		}
	}
	// A column can hold the times of one side alone, as does GDC's days_to_death.
	lacksTimes := func(side, role string) bool {
		return len(seq.Filter(untimed, func(event string) bool { return sides.role(event) == side })) > c.Size(role)
	}
	const bothSides = "give --time-column the columns of the time to the event and to the last follow-up, with a comma between them"
	switch {
	case o.predicting():
	case c.Size(RoleEvent) == 0:
		return notice.Fault(j.File, j.Line, "there are no events: column %s has only %s among the samples with a time", notice.Quote(c.LabelColumn), listClasses(c.Classes)).
			Fix("name another with --event-column, or give --positive the value that marks an event")
	case c.Size(RoleCensored) == 0 && lacksTimes(RoleNegative, RoleCensored) && splitTimes:
		return notice.Fault(j.File, j.Line, "no censored sample has a time in %s: the column of follow-up is empty for them", notice.Quote(c.TimeColumn)).
			Fix("add their times; GDC keeps them in follow_up.tsv as days_to_follow_up, so give that file as a second --labels")
	case c.Size(RoleCensored) == 0 && lacksTimes(RoleNegative, RoleCensored):
		c.Warnings.Add("%s: no censored sample has a time in %s, so only those with an event are used; %s", j.File, notice.Quote(c.TimeColumn), bothSides)
	case lacksTimes(RolePositive, RoleEvent) != lacksTimes(RoleNegative, RoleCensored):
		c.Warnings.Add("%s: whether a sample has a time in %s goes with its event, which biases the study; %s", j.File, notice.Quote(c.TimeColumn), bothSides)
	}
	return nil
}

// eventContrast divides the values of the column of events. The event is the positive side.
func (c *Cohort) eventContrast(j *join, values []string, o *Options) (contrast, error) {
	if o.Positive+o.Negative != "" {
		return c.givenEvents(j, values, o)
	}
	events := seq.Filter(values, func(v string) bool {
		return eventWords.MatchString(wordsOf(v)) && !censoredWords.MatchString(wordsOf(v))
	})
	censored := seq.Filter(values, func(v string) bool { return censoredWords.MatchString(wordsOf(v)) })
	// Several kinds of event could compete, as do deaths of the disease and of other causes.
	if len(events)+len(censored) == len(values) && len(events) <= 1 {
		return contrast{positives: events, rest: true}, nil
	}
	for _, code := range codes {
		known := !slices.ContainsFunc(values, func(v string) bool { return !slices.Contains(code[:], codeOf(v)) })
		if !known || reversedName.MatchString(tabular.Squash(c.LabelColumn)) {
			continue
		}
		if code[1] == "2" {
			c.Warnings.Add("%s: in column %s, 2 was taken as the event and 1 as censored, as in R; give --positive to choose", j.File, notice.Quote(c.LabelColumn))
		} else if len(values) == 1 && codeOf(values[0]) == "1" {
			c.Warnings.Add("%s: column %s is 1 throughout, so every sample was taken to have had the event; give --negative 1 if none has", j.File, notice.Quote(c.LabelColumn))
		}
		return contrast{positives: seq.Filter(values, func(v string) bool { return codeOf(v) == code[1] }), rest: true}, nil
	}
	return contrast{}, notice.Fault(j.File, j.Line, "it is not clear which value of column %s marks an event: %s", notice.Quote(c.LabelColumn), listClasses(c.Classes)).
		Fix("give it as --positive; the others then count as censored")
}

// givenEvents finds the values that the options name. With --negative alone, all others are events.
func (c *Cohort) givenEvents(j *join, values []string, o *Options) (sides contrast, err error) {
	find := func(flag, given string) []string {
		pool, unknown := members(given, values, func(value, name string) bool {
			return sameClass(value, name) || codeOf(value) == classKey(name) || wordsOf(value) == classKey(name)
		})
		// New samples may have had no event, and then share one value.
		if unknown != "" && (!o.predicting() || len(pool) == 0 && len(values) > 1) {
			err = notice.Fault(j.File, j.Line, "no sample has %s in column %s", notice.Quote(unknown), notice.Quote(c.LabelColumn)).Fix("give %s one of %s", flag, listClasses(c.Classes))
		}
		return pool
	}
	sides = contrast{positives: find("--positive", o.Positive), negatives: find("--negative", o.Negative), rest: o.Negative == ""}
	if o.Positive == "" {
		sides.positives = seq.Filter(values, func(v string) bool { return !slices.Contains(sides.negatives, v) })
	}
	if err != nil {
		return sides, err
	}
	return sides, sides.checkApart()
}

// codeOf and wordsOf return the two parts of cBioPortal's "1:DECEASED", or else the whole value.
func codeOf(value string) string {
	code, _, _ := strings.Cut(value, ":")
	return classKey(code)
}

func wordsOf(value string) string { return classKey(value[strings.Index(value, ":")+1:]) }
