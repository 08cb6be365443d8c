package text

import (
	"cmp"
	"regexp"
	"strconv"
	"strings"
)

// quantity finds a label's first number, between the text before it and its unit.
var quantity = regexp.MustCompile(`^(\D*?)(-?\d+(?:[.,]\d+)?(?:[eE][-+]?\d+)?)[ _]?(\pL*)(.*)$`)

// units are the multiples of a second, a molar concentration and a gram.
var units = map[string]float64{
	"s": 1, "sec": 1, "min": 60, "mins": 60, "h": 3600, "hr": 3600, "hrs": 3600, "hour": 3600, "hours": 3600,
	"d": 86400, "day": 86400, "days": 86400, "w": 604800, "wk": 604800, "week": 604800, "weeks": 604800,
	"pm": 1e-12, "nm": 1e-9, "um": 1e-6, "µm": 1e-6, "μm": 1e-6, "mm": 1e-3,
	"pg": 1e-12, "ng": 1e-9, "ug": 1e-6, "µg": 1e-6, "μg": 1e-6, "mg": 1e-3,
}

// CompareQuantities orders labels as people would: 2 before 10, "day 2" before "day 10", "30min"
// before "2h", and "100 nM" before "1 uM". Labels without a number go by the alphabet.
func CompareQuantities(a, b string) int { return cmp.Or(compareLoosely(a, b), strings.Compare(a, b)) }

// SameQuantity reports whether two labels differ only in case, or in how they write their numbers.
func SameQuantity(a, b string) bool { return compareLoosely(a, b) == 0 }

func compareLoosely(a, b string) int {
	if a == b {
		return 0
	}
	beforeA, x, afterA := splitQuantity(a)
	beforeB, y, afterB := splitQuantity(b)
	if order := cmp.Or(strings.Compare(beforeA, beforeB), cmp.Compare(x, y)); order != 0 {
		return order
	}
	return compareLoosely(afterA, afterB)
}

func splitQuantity(label string) (before string, value float64, after string) {
	label = strings.ToLower(label)
	m := quantity.FindStringSubmatch(label)
	if m == nil {
		return label, 0, ""
	}
	before, number, unit, after := m[1], m[2], m[3], m[4]
	if before != "" { // as in "day-2", where the dash is no sign
		number = strings.TrimPrefix(number, "-")
	}
	value, _ = strconv.ParseFloat(strings.Replace(number, ",", ".", 1), 64) // too large a number is infinite
	if scale, known := units[unit]; known {
		return before, scale * value, after
	}
	return before, value, unit + after
}
