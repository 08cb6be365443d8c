// Package text writes users' text and numbers for terminals and tables, in such a
// way that text stays text.
package text

import (
	"fmt"
	"regexp"
	"strconv"
	"strings"
	"unicode"
)

// Printable replaces whatever a terminal would act on, line ends included.
func Printable(s string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsGraphic(r) {
			return r
		}
		return unicode.ReplacementChar
	}, s)
}

// Int writes n with commas between the thousands.
func Int(n int) string {
	s := strconv.Itoa(n)
	for i := len(s) - 3; i > 0 && s[i-1] != '-'; i -= 3 {
		s = s[:i] + "," + s[i:]
	}
	return s
}

// Count returns "1 gene" or "2,000 genes".
func Count(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return Int(n) + " " + noun
}

// AfterCount quotes a name that starts with a digit, which would run into the count before it.
func AfterCount(name string) string {
	if strings.IndexFunc(name, unicode.IsDigit) == 0 {
		return `"` + name + `"`
	}
	return name
}

// Decimal writes v to two places, and one that rounds to 0 without a sign.
func Decimal(v float64) string { return strings.Replace(fmt.Sprintf("%.2f", v), "-0.00", "0.00", 1) }

// Percent writes a share as a whole percentage.
func Percent(share float64) string { return fmt.Sprintf("%.0f%%", 100*share) }

// List joins the first few names, and counts the rest.
func List(names []string, most int) string {
	if len(names) <= most {
		return strings.Join(names, ", ")
	}
	return fmt.Sprintf("%s and %s more", strings.Join(names[:most], ", "), Int(len(names)-most))
}

// WhyNoRanks is the reason in each refusal of what may be a ranked list of genes.
const WhyNoRanks = "a ranked list of genes is not taken: it has no samples, so its p-values cannot allow for correlated genes"

var plainWord = regexp.MustCompile(`^[\pL\pN_.,:/+=@-]+$`)

// Option writes a flag with its values between commas, as a shell would take it. It leaves
// the values out if they are too many to print.
func Option(flag string, values ...string) string {
	const most = 30
	switch value := strings.Join(values, ","); {
	case len(values) > most:
		return flag
	case plainWord.MatchString(value):
		return flag + " " + value
	default:
		return flag + " '" + strings.ReplaceAll(value, "'", `'\''`) + "'"
	}
}

// Wrap breaks s at spaces into lines of about 80 columns. Each starts with the
// indent and ends with a line feed.
func Wrap(s, indent string) string {
	const width = 80
	var out strings.Builder
	column := 0
	for _, word := range strings.Fields(Printable(s)) {
		switch {
		case column == 0:
			out.WriteString(indent)
			column = len(indent)
		case column+1+len(word) > width:
			out.WriteString("\n" + indent)
			column = len(indent)
		default:
			out.WriteString(" ")
			column++
		}
		out.WriteString(word)
		column += len(word)
	}
	return out.String() + "\n"
}
