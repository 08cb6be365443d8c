package cohort

import (
	"math"
	"regexp"
	"slices"
	"strings"

	"github.com/ladmpsap/pathway/ingest/internal/notice"
	"github.com/ladmpsap/pathway/ingest/internal/number"
	"github.com/ladmpsap/pathway/ingest/internal/tabular"
)

// grouped matches a number whose comma could separate thousands.
var grouped = regexp.MustCompile(`^-?[1-9]\d{0,2},\d{3}$`)

// numbers returns a column by sample, with NaN for what is missing. Its decimal mark
// may be the comma.
func (j *join) numbers(c int) ([]float64, error) {
	cells, err := j.values(c)
	if err != nil {
		return nil, err
	}
	point := byte('.')
	if slices.ContainsFunc(cells, func(cell string) bool { return strings.Contains(cell, ",") && !grouped.MatchString(cell) }) {
		point = ','
	}
	numbers := make([]float64, len(cells))
	for i, cell := range cells {
		var kind number.Kind
		if numbers[i], kind = number.Parse([]byte(cell), point); math.IsNaN(numbers[i]) && kind != number.Missing && !isUnknown(cell) {
			return nil, notice.Fault(j.File, j.rows[i][0].Line, "sample %s has %s in column %s, which is not a plain number",
				notice.Quote(j.samples[i]), notice.Quote(cell), notice.Quote(j.Names[c])).
				Fix("write it without units or thousands separators, or NA if it is missing")
		}
	}
	return numbers, nil
}

// holdsNumbers reports whether a column has mostly numbers. A stray word in it is then a fault
// to report, and no reason to take another column.
func (j *join) holdsNumbers(c int) bool {
	cells, _ := j.values(c)
	p := tabular.Row{Cells: append([]string{""}, cells...)}.Profile()
	return p.Numbers > p.Words
}

// isUnknown recognises words that can be a class, but neither a number nor an event.
func isUnknown(cell string) bool {
	return slices.Contains([]string{"unknown", "unk", "not reported", "not available", "not applicable", "missing", "nd", "?", "."}, classKey(cell))
}

// looksContinuous reports whether classes are many, and all numbers.
func looksContinuous(classes []Class) bool {
	const mostCodes = 5
	return len(classes) > mostCodes && !slices.ContainsFunc(classes, func(c Class) bool {
		_, kind := number.Parse([]byte(strings.Replace(c.Name, ",", ".", 1)), '.')
		return kind == number.Text && !isUnknown(c.Name)
	})
}

func numbersAsClasses(file string, classes []Class) error {
	return notice.Fault(file, 0, "the labels are %d different numbers, such as %s", len(classes), notice.Examples(namesOf(classes))).
		Fix("give --outcome continuous to predict them or, if they are times, --time-column and --event-column; if they are classes, give --outcome multiclass or --positive")
}
