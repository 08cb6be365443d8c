// Package number reads the numeric cells of a table. Its results are those of
// strconv.ParseFloat, bit for bit, but it takes only decimal notation, knows
// the spellings of a missing value, and is several times as fast on a row.
package number

import (
	"bytes"
	"math"
	"regexp"
	"strconv"
	"strings"
)

// Kind says what a cell holds.
type Kind int

// The kinds of cell.
const (
	Text Kind = iota
	Finite
	Missing
	Infinite
)

// Parse reads one cell, whose decimal mark is point. The value is NaN unless
// the kind is Finite.
func Parse(cell []byte, point byte) (float64, Kind) {
	cell = bytes.TrimSpace(cell)
	if len(cell) == 0 || string(cell) == "NA" {
		return math.NaN(), Missing
	}
	if rest, ok := bytes.CutPrefix(cell, []byte("\u2212")); ok { // a typeset minus sign
		cell = append([]byte{'-'}, rest...)
	}
	if isDecimal(cell, point) {
		v, err := strconv.ParseFloat(strings.Replace(string(cell), ",", ".", 1), 64)
		if err != nil {
			return math.NaN(), Infinite
		}
		return v, Finite
	}
	switch strings.ToLower(string(cell)) {
	case "inf", "+inf", "-inf", "infinity", "+infinity", "-infinity":
		return math.NaN(), Infinite
	case ".", "-", "--", "---", "?", "\u2013", "\u2014", "missing", "filtered":
		return math.NaN(), Missing
	}
	if IsMissing(string(cell)) {
		return math.NaN(), Missing
	}
	return math.NaN(), Text
}

// IsMissing reports whether s is how R, pandas, a database or a spreadsheet
// writes a missing value.
func IsMissing(s string) bool {
	if IsError(s) {
		return true
	}
	if len(s) > len("#n/a!") {
		return false
	}
	switch strings.ToLower(s) {
	case "", "na", "n/a", "n.a.", "<na>", "nan", "-nan", "null", "none", `\n`, "#na", "#n/a!":
		return true
	}
	return false
}

// IsError reports whether s is a spreadsheet's error cell. Its name depends on the language, as in
// #VALUE! and #WERT!, but its shape does not. LibreOffice also writes Err:502 and the like.
func IsError(s string) bool {
	return (strings.HasPrefix(s, "#") || strings.HasPrefix(s, "Err:")) && errorCell.MatchString(s)
}

var errorCell = regexp.MustCompile(`(?i)^(#(n/[ad]|nv|getting_data|[¡¿]?\pL[\pL/0]{1,14}[!?])|err:5\d\d)$`)

// isDecimal reports whether b is a sign, digits around one mark, and an
// exponent. ParseFloat alone would also take 0x1p2 and 1_000.
func isDecimal(b []byte, point byte) bool {
	b, whole := skipDigits(skipSign(b))
	fraction := 0
	if len(b) > 0 && b[0] == point {
		b, fraction = skipDigits(b[1:])
	}
	if whole+fraction == 0 {
		return false
	}
	if len(b) > 0 && b[0]|0x20 == 'e' {
		rest, exponent := skipDigits(skipSign(b[1:]))
		return exponent > 0 && len(rest) == 0
	}
	return len(b) == 0
}

func skipSign(b []byte) []byte {
	if len(b) > 0 && (b[0] == '-' || b[0] == '+') {
		return b[1:]
	}
	return b
}

func skipDigits(b []byte) (rest []byte, n int) {
	for n < len(b) && b[n]-'0' <= 9 {
		n++
	}
	return b[n:], n
}
