package classify

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
)

// Covariate says how a column of a sample sheet becomes rows of Data.Covariates.
type Covariate struct {
	Name string `json:"name"`
	// Levels are the values of a categorical column. Each but the first has a row
	// of zeros and ones. A numeric column has no levels, and one row.
	Levels []string `json:"levels,omitempty"`
}

// NewCovariate decides from a column's values whether it is numeric, unless it is
// declared categorical. An empty value is missing.
func NewCovariate(name string, values []string, categorical bool) (Covariate, error) {
	known := slices.DeleteFunc(slices.Clone(values), func(v string) bool { return v == "" })
	words := slices.DeleteFunc(slices.Clone(known), func(v string) bool { _, ok := parseNumber(v); return ok })
	levels := slices.Compact(slices.Sorted(slices.Values(known)))
	switch {
	case len(levels) < 2:
		return Covariate{}, fmt.Errorf("covariate %q has fewer than two values", name)
	case !categorical && len(words) == 0:
		return Covariate{Name: name}, nil
	case !categorical && 2*len(words) < len(known):
		return Covariate{}, fmt.Errorf("covariate %q mixes numbers with text such as %q", name, words[0])
	case len(levels)+2 > len(known): // the outcome and the error need a degree of freedom each
		return Covariate{}, fmt.Errorf("covariate %q has %d levels for %d samples, too many to estimate", name, len(levels), len(known))
	}
	return Covariate{Name: name, Levels: levels}, nil
}

func parseNumber(s string) (float64, bool) {
	v, err := strconv.ParseFloat(s, 64)
	return v, err == nil && math.Abs(v) <= maxValue
}

func (c Covariate) width() int { return max(1, len(c.Levels)-1) }

// Rows encodes a column's values. An empty value is missing; a level that the
// covariate does not have is an error.
func (c Covariate) Rows(values []string) ([][]float64, error) {
	rows := make([][]float64, c.width())
	for k := range rows {
		rows[k] = make([]float64, len(values))
	}
	for i, value := range values {
		level := slices.Index(c.Levels, value)
		number, isNumber := parseNumber(value)
		if level < 0 && isNumber { // a stored model can have 0,5 as a level, which a sheet gives as 0.5
			level = slices.Index(c.Levels, strings.Replace(value, ".", ",", 1))
		}
		switch {
		case value == "":
			for _, row := range rows {
				row[i] = math.NaN()
			}
		case c.Levels == nil && isNumber:
			rows[0][i] = number
		case c.Levels == nil:
			return nil, fmt.Errorf("covariate %q is numeric, but holds %q", c.Name, value)
		case level < 0:
			return nil, fmt.Errorf("covariate %q holds %q, which is none of its levels %q", c.Name, value, c.Levels)
		case level > 0:
			rows[level-1][i] = 1
		}
	}
	return rows, nil
}
