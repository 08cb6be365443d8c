// Package ident knows the shapes of gene and sample ids, and the ways in which
// two spellings can name the same thing.
package ident

import (
	"regexp"
	"strings"
	"unicode"
)

var (
	ensembl     = regexp.MustCompile(`^((?i:ENS[A-Z]{0,4}[GT])\d{11})(\.\d+)?(_PAR_Y)?$`)
	symbolPair  = regexp.MustCompile(`^(\S+) \((\d+|ENS[A-Z]*G\d+)\)$`)
	barPair     = regexp.MustCompile(`^([^|\s]+)\|([^|\s]+)$`)
	wholeFloat  = regexp.MustCompile(`^(\d+)\.0+$`)
	probe       = regexp.MustCompile(`^(AFFX-.*|.*_(at|st)|ILMN_\d+|A_\d+_P\d+|cg\d{8})$`)
	refSeq      = regexp.MustCompile(`^[NX][MR]_\d+(\.\d+)?$`)
	humanSymbol = regexp.MustCompile(`^[A-Z][A-Z0-9]*(orf\d+)?([-.][A-Z0-9]+)*$`)
	mouseSymbol = regexp.MustCompile(`^[A-Z][a-z0-9]*[a-z][a-z0-9]*([-.][a-zA-Z0-9]+)*$`)
	date        = regexp.MustCompile(`^(?i:\d{1,2}[-./ ]+` + months + `([-./ ]+\d{2,4})?|` + months + `[-/ ]\d{1,2}` +
		`|\d{4}-\d\d-\d\d([ T][\d:]+Z?)?|\d{1,2}[/.]\d{1,2}[/.]\d{2,4})$`)
)

const months = `(jan|feb|mar|mrz|mär|apr|may|jun|jul|aug|sept?|oct|okt|nov|dec|dez)`

// The ways in which a gene id can match loosely.
const (
	BySpaces  = "stray spaces or control characters"
	ByCase    = "letter case"
	ByVersion = "Ensembl version"
	ByPart    = "one part of a double id"
	ByDecimal = "decimal point in an Entrez id"
	ByRNames  = "R's column names"
)

// Clean removes spaces and invisible characters from both ends of s.
func Clean(s string) string {
	return strings.TrimFunc(s, func(r rune) bool { return unicode.IsSpace(r) || !unicode.IsGraphic(r) })
}

// Key returns the form that all loose spellings of a gene id share.
func Key(id string) string {
	core, _ := undecorate(Clean(id))
	return strings.ToUpper(core)
}

// undecorate removes an Ensembl version or a float's ".0". Other ids keep
// their dots, which can be part of a name.
func undecorate(id string) (core, how string) {
	if !strings.Contains(id, ".") {
		return id, ""
	}
	if m := ensembl.FindStringSubmatch(id); m != nil && m[3] == "" {
		return m[1], ByVersion
	}
	if m := wholeFloat.FindStringSubmatch(id); m != nil {
		return m[1], ByDecimal
	}
	return id, ""
}

// Difference names what sets apart two unequal ids with the same Key.
func Difference(a, b string) string {
	a, b = Clean(a), Clean(b)
	switch {
	case a == b:
		return BySpaces
	case strings.EqualFold(a, b):
		return ByCase
	}
	for _, id := range []string{a, b} {
		if _, how := undecorate(id); how != "" {
			return how
		}
	}
	return ByCase
}

// Parts returns the two ids in "TP53 (7157)" or "TP53|7157", or nil.
func Parts(id string) []string {
	if !strings.ContainsAny(id, "(|") {
		return nil
	}
	for _, pair := range []*regexp.Regexp{symbolPair, barPair} {
		if m := pair.FindStringSubmatch(Clean(id)); m != nil {
			return m[1:]
		}
	}
	return nil
}

// IsPARY reports whether id is GENCODE's second copy of a gene that X and Y share.
func IsPARY(id string) bool { return strings.HasSuffix(id, "_PAR_Y") }

// IsDate reports whether id looks like a symbol that a spreadsheet took for a date.
func IsDate(id string) bool { return strings.ContainsAny(id, "-/. ") && date.MatchString(id) }

// IsInteger reports whether s is one or more digits.
func IsInteger(s string) bool { return s != "" && strings.Trim(s, "0123456789") == "" }

// HasCommonGenes reports whether ids hold several of the symbols that nearly
// every matrix has, and that no sample is named after.
func HasCommonGenes(ids []string) bool {
	const enough = 3
	found := 0
	for _, id := range ids {
		switch strings.ToUpper(id) {
		case "A1BG", "A2M", "AAAS", "ACTB", "B2M", "DPM1", "GAPDH", "PGK1", "RPLP0", "TSPAN6":
			found++
		}
	}
	return found >= enough
}

// Type is a family of gene ids, worded for messages.
type Type string

// The families that TypeOf tells apart.
const (
	Unknown      Type = "ids of an unknown type"
	Ensembl      Type = "Ensembl ids"
	Entrez       Type = "Entrez ids"
	Probes       Type = "array probe ids"
	RefSeq       Type = "RefSeq ids"
	Symbols      Type = "gene symbols"
	MouseSymbols Type = "mouse-style gene symbols"
	Pairs        Type = "double ids"
)

// TypeOf returns the family of more than half of ids, or Unknown.
func TypeOf(ids []string) Type {
	counts, seen := map[Type]int{}, 0
	for i := 0; i < len(ids); i += len(ids)/500 + 1 {
		counts[typeOf(Clean(ids[i]))]++
		seen++
	}
	for t, n := range counts {
		if 2*n > seen {
			return t
		}
	}
	return Unknown
}

func typeOf(id string) Type {
	switch {
	case ensembl.MatchString(id):
		return Ensembl
	case IsInteger(id), wholeFloat.MatchString(id):
		return Entrez
	case probe.MatchString(id):
		return Probes
	case refSeq.MatchString(id):
		return RefSeq
	case Parts(id) != nil:
		return Pairs
	case humanSymbol.MatchString(id):
		return Symbols
	case mouseSymbol.MatchString(id):
		return MouseSymbols
	}
	return Unknown
}

// IsNoID reports whether a cell stands for no id. "nan" is a gene of the fly.
func IsNoID(s string) bool {
	switch s {
	case "", "NA", "na", "N/A", "#N/A", "null", "NULL", "---", "-", "?":
		return true
	}
	return false
}
