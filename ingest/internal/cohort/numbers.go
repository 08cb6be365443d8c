package cohort

import (
	"math"
	"slices"
	"strings"

	"github.com/ladmpsap/pathway/ingest/internal/notice"
	"github.com/ladmpsap/pathway/ingest/internal/number"
	"github.com/ladmpsap/pathway/ingest/internal/tabular"
)

// mostCodes is the most different numbers that are still taken for codes of classes.
const mostCodes = 5

// decimalMark finds that of a column by the rules for a matrix, from all the sheet's rows.
func (j *join) decimalMark(c int) (byte, error) {
	var census number.Census
	for _, r := range j.Rows {
		census.Add(r.Line, r.Cell(c))
	}
	point, doubt := census.Mark(j.Semicolons, j.Workbook)
	if doubt != nil {
		return point, notice.Fault(j.File, doubt.Line, "%s in column %s could have a decimal mark or a thousands separator", notice.Quote(doubt.Text), notice.Quote(j.Names[c])).
			Fix("save the sheet without thousands separators, or with decimal points and more than three decimals")
	}
	return point, nil
}

// numbers returns a column by sample, with NaN for what is missing. A column of
// follow-up can have a row for each visit, of which the last counts.
func (j *join) numbers(c int) ([]float64, error) {
	if !followUpName.MatchString(tabular.Squash(j.Names[c])) {
		if _, err := j.values(c); err != nil {
			return nil, err
		}
	}
	point, err := j.decimalMark(c)
	if err != nil {
		return nil, err
	}
	numbers := slices.Repeat([]float64{math.NaN()}, len(j.rows))
	for i, rows := range j.rows {
		for _, r := range rows {
			cell := r.Cell(c)
			v, kind := number.Parse([]byte(cell), point)
			if math.IsNaN(v) && kind != number.Missing && !isMissingLabel(cell) && !isUnknown(cell) {
				return nil, notice.Fault(j.File, r.Line, "sample %s has %s in column %s, which is not a plain number",
					notice.Quote(j.samples[i]), notice.Quote(cell), notice.Quote(j.Names[c])).
					Fix("write it without units or thousands separators, and with the column's decimal mark, or NA if it is missing")
			}
			if math.IsNaN(numbers[i]) || v > numbers[i] {
				numbers[i] = v
			}
		}
	}
	return numbers, nil
}

// standardise rewrites the cells of a column of numbers as strconv reads them, and returns the
// numbers. Any other column stays as it is, and gives nil.
func (j *join) standardise(c int, cells []string) ([]float64, error) {
	point, doubt := j.decimalMark(c)
	numbers, words := make([]float64, len(cells)), false
	for i, cell := range cells {
		var kind number.Kind
		if numbers[i], kind = number.Parse([]byte(cell), point); kind != number.Finite && cell != "" {
			if words = true; kind != number.Missing && !isUnknown(cell) {
				return nil, nil
			}
		}
	}
	// Beside a few codes, "none" or "unknown" is one more level.
	if words && len(slices.Compact(slices.Sorted(slices.Values(nonMissing(numbers))))) <= mostCodes {
		return nil, nil
	}
	if doubt != nil {
		return nil, doubt
	}
	for i, v := range numbers {
		if cells[i] = plainSigns.Replace(cells[i]); math.IsNaN(v) {
			cells[i] = ""
		}
	}
	return numbers, nil
}

var plainSigns = strings.NewReplacer(",", ".", "\u2212", "-")

// nonMissing returns the values that are not missing.
func nonMissing(values []float64) []float64 {
	return slices.DeleteFunc(slices.Clone(values), math.IsNaN)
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
	return len(classes) > mostCodes && !slices.ContainsFunc(classes, func(c Class) bool {
		_, kind := number.Parse([]byte(strings.Replace(c.Name, ",", ".", 1)), '.')
		return kind == number.Text && !isUnknown(c.Name)
	})
}

func numbersAsClasses(file string, classes []Class) error {
	return notice.Fault(file, 0, "the labels are %d different numbers, such as %s", len(classes), notice.Examples(namesOf(classes))).
		Fix("give --outcome continuous to predict them or, if they are times, --time-column and --event-column; if they are classes, give --outcome multiclass or --positive")
}
