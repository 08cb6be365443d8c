package cohort

import (
	"regexp"
	"slices"
	"strings"

	"github.com/ladmpsap/pathway/ingest/internal/notice"
	"github.com/ladmpsap/pathway/internal/seq"
)

// warnOfPooling points to classes that are on the wrong side by accident.
func (c *Cohort) warnOfPooling(file string, sides contrast) {
	c.warnOfSpellings(file)
	for _, class := range c.Classes {
		switch {
		case class.Role != RoleNegative || !sides.rest:
		case isUnknown(class.Name) || class.Name == "-" && sides.positive != "+" || missingCode.MatchString(class.Name):
			c.Warnings.Add("%s: the class %s counts as negative; to leave it out, give --negative the classes to keep, between commas", file, listClasses([]Class{class}))
		case class.Count == 1:
			c.Warnings.Add("%s: only %s has the class %s, which counts as negative; check its spelling", file, notice.Examples(class.Examples), notice.Quote(class.Name))
		}
	}
}

// warnOfSpellings finds what looks like one class under two names that are used differently.
func (c *Cohort) warnOfSpellings(file string) {
	const mostClasses = 100
	for k, a := range c.Classes[:min(len(c.Classes), mostClasses)] {
		for _, b := range c.Classes[:k] {
			if (a.Role != b.Role || a.Role == roleClass) && areNear(a.Name, b.Name) {
				remedy := "correct the sheet"
				if a.Role != roleClass {
					remedy += ", or name both on one side, as in " + notice.Quote(b.Name+","+a.Name)
				}
				c.Warnings.Add("%s: the classes %s are spelled nearly alike, but are kept apart; if they are one, %s", file, listClasses([]Class{b, a}), remedy)
			}
		}
	}
}

// words cuts a name into words, numbers and signs. A hyphen before a word or number only joins.
var words = regexp.MustCompile(`\p{Lu}?\p{Ll}+|\p{Lu}+|\pL+|^-?[\d.]+|\d[\d.]*|[+<>=]|-\B`)

// areNear reports whether two names differ by their punctuation, or by a slip in one long
// word. Classes in a series differ in a number, a sign, a short word, a prefix or a last letter.
func areNear(a, b string) bool {
	x, y := words.FindAllString(a, -1), words.FindAllString(b, -1)
	if strings.EqualFold(strings.Join(x, ""), strings.Join(y, "")) {
		return len(x) > 0 && slices.Equal(seq.Filter(x, isNumeral), seq.Filter(y, isNumeral))
	}
	slips := 0
	return slices.EqualFunc(x, y, func(v, w string) bool {
		if strings.EqualFold(v, w) {
			return true
		}
		slips++
		return !isNumeral(v) && isSlip([]rune(strings.ToLower(v)), []rune(strings.ToLower(w)))
	}) && slips == 1
}

func isNumeral(word string) bool { return strings.Trim(word, "-.0123456789") == "" }

// isSlip reports whether one letter was added, changed or swapped with the next.
func isSlip(v, w []rune) bool {
	const shortest = 4
	if len(v) > len(w) {
		v, w = w, v
	}
	at := 0
	for at < len(v) && v[at] == w[at] {
		at++
	}
	switch {
	case len(v) < shortest || at == 0:
		return false
	case len(v) < len(w):
		return slices.Equal(v[at:], w[at+1:])
	case at >= len(v)-1:
		return false
	}
	return slices.Equal(v[at+1:], w[at+1:]) || v[at] == w[at+1] && v[at+1] == w[at] && slices.Equal(v[at+2:], w[at+2:])
}
