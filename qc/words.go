package qc

import (
	"math"
	"regexp"
	"strconv"
	"strings"

	"github.com/ladmpsap/pathway/internal/seq"
	"github.com/ladmpsap/pathway/internal/text"
)

// mostNamed is the number of samples that a message lists.
const mostNamed = 6

var alternatives = regexp.MustCompile(`\{([^|]*)\|([^}]*)\}`)

// agree chooses from each {singular|plural}.
func agree(n int, words string) string {
	if n == 1 {
		return alternatives.ReplaceAllString(words, "$1")
	}
	return alternatives.ReplaceAllString(words, "$2")
}

func (c *checker) exclusion(samples []int) string {
	return text.Option("--exclude", seq.Select(c.IDs, samples)...)
}

// number writes about three digits, with no exponent where a reader would not use one.
func number(v float64) string {
	switch size := math.Abs(v); {
	case size < 1e-9:
		return "0"
	case size >= 100 && size < 1e15:
		return strings.Repeat("-", int(max(0, -math.Copysign(1, v)))) + text.Int(int(math.Round(size)))
	}
	return strconv.FormatFloat(v, 'g', 3, 64)
}
