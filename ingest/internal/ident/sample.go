package ident

import (
	"regexp"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

var (
	barcode   = regexp.MustCompile(`^TCGA-[A-Z0-9]{2}-[A-Z0-9]{4}(-\d\d|$)`)
	accession = regexp.MustCompile(`^(GSM\d+|[SED]R[RXS]\d+|TCGA[-.].*|ACH-\d+|GTEX[-.].*)$`)
	fileTail  = regexp.MustCompile(`(?i)([._]?(aligned|readspergene)|[._](sortedbycoord|out|sorted|sort|markdup|dedup|` +
		`rna_seq\.augmented_star_gene))*([._](bam|sam|cram|cel|htseq|counts?|genes\.results|txt|tsv|csv|tab|gz|zst|bz2)|` + spectraTail + `)+$`)
	spectra   = regexp.MustCompile(`(?i)` + spectraTail + `$`)
	runNumber = regexp.MustCompile(`^\[\d+\] `) // Spectronaut's
)

const spectraTail = `\.(raw|mzml|wiff|htrms|dia|d)`

// IsSpectra reports whether id is the name of a mass spectrometer's file.
func IsSpectra(id string) bool { return spectra.MatchString(id) }

// IsAccession reports whether id is a sample id of a public archive.
func IsAccession(id string) bool { return accession.MatchString(id) }

// A rule gives the keys under which a sample id can meet another spelling.
type rule struct {
	name string
	keys func(id string, depth int) []string
}

var rules = []rule{
	{"", func(id string, _ int) []string { return []string{id} }},
	{ByRNames, func(id string, _ int) []string { return []string{MakeName(id)} }},
	{ByCase, func(id string, _ int) []string { return []string{foldName(id)} }},
	{"value as a number", numberKeys},
	{"TCGA barcode", barcodeKeys},
	{"file name", fileKeys},
}

// Pair is the partner that Join found for a sample.
type Pair struct {
	Index     int    // into the other list, or -1
	How       string // the loose rule that matched; empty if the ids are equal
	Ambiguous bool   // a loose rule found partners, but not one to one
	Near      int    // one of those
}

// Join finds each sample's partner among others; neither list may repeat an
// id. Equal ids pair first. Each looser rule then pairs those that are left,
// but only where both have no other candidate.
func Join(samples, others []string) []Pair {
	pairs := make([]Pair, len(samples))
	for i := range pairs {
		pairs[i].Index = -1
	}
	taken := make([]bool, len(others))
	depth := min(barcodeDepth(samples), barcodeDepth(others))
	for _, r := range rules {
		if !slices.ContainsFunc(pairs, func(p Pair) bool { return p.Index < 0 }) {
			break
		}
		r.join(samples, others, depth, pairs, taken)
	}
	return pairs
}

func (r rule) join(samples, others []string, depth int, pairs []Pair, taken []bool) {
	holders := map[string][]int{}
	for j, id := range others {
		if taken[j] || id == "" {
			continue
		}
		for _, key := range r.keys(id, depth) {
			holders[key] = append(holders[key], j)
		}
	}
	candidates, suitors := make([][]int, len(samples)), make([]int, len(others))
	for i, id := range samples {
		if pairs[i].Index >= 0 {
			continue
		}
		// Keys go from the most to the least specific; the first that is held counts.
		for _, key := range r.keys(id, depth) {
			if candidates[i] = holders[key]; candidates[i] != nil {
				break
			}
		}
		for _, j := range candidates[i] {
			suitors[j]++
		}
	}
	for i, c := range candidates {
		if len(c) == 1 && suitors[c[0]] == 1 {
			pairs[i], taken[c[0]] = Pair{Index: c[0], How: r.name}, true
		} else if len(c) > 0 {
			pairs[i].Ambiguous, pairs[i].Near = true, c[0]
		}
	}
}

// MakeName does to id what R's make.names does. That cannot be undone, so
// both sides of a join are mangled forwards.
func MakeName(id string) string {
	runes := []rune(id)
	startsWell := len(runes) > 0 &&
		(unicode.IsLetter(runes[0]) || runes[0] == '.' && (len(runes) == 1 || !unicode.IsDigit(runes[1])))
	for i, r := range runes {
		if !unicode.IsLetter(r) && !unicode.IsDigit(r) && r != '_' {
			runes[i] = '.'
		}
	}
	switch name := string(runes); {
	case !startsWell:
		return "X" + name
	case name == "NA" || name == "NULL" || name == "TRUE" || name == "FALSE":
		return name + "."
	default:
		return name
	}
}

// foldName also composes accents, which macOS keeps apart from their letters.
func foldName(id string) string { return strings.ToUpper(MakeName(norm.NFC.String(id))) }

// numberKeys lets 001 meet 1, and 1.10 meet 1.1: a spreadsheet shows the one and stores the other.
func numberKeys(id string, _ int) []string {
	whole, fraction, _ := strings.Cut(id, ".")
	if !IsInteger(whole + fraction) {
		return nil
	}
	return []string{strings.TrimLeft(whole, "0") + "." + strings.TrimRight(fraction, "0")}
}

// Lengths of the leading parts of a TCGA barcode.
const (
	patientLength = len("TCGA-AA-0001")
	sampleLength  = len("TCGA-AA-0001-01")
	aliquotLength = len("TCGA-AA-0001-01A-11R-A00Z-07")
)

func asBarcode(id string) (string, bool) {
	id = strings.ToUpper(strings.ReplaceAll(strings.ReplaceAll(id, ".", "-"), "_", "-"))
	return id, barcode.MatchString(id)
}

// barcodeDepth returns the length of the longest barcode in ids.
func barcodeDepth(ids []string) int {
	depth := 0
	for _, id := range ids {
		if code, ok := asBarcode(id); ok {
			depth = max(depth, min(len(code), aliquotLength))
		}
	}
	return depth
}

// barcodeKeys cuts a barcode to the depth that both sides have. What is known
// of a patient describes the tumour (types 01 to 09), not the normal tissue.
func barcodeKeys(id string, depth int) []string {
	code, ok := asBarcode(id)
	if !ok || depth == patientLength && len(code) >= sampleLength && code[patientLength+1] != '0' {
		return nil
	}
	return []string{code[:min(len(code), depth)]}
}

// fileKeys names a sample after its file, or else after a folder on its path.
func fileKeys(id string, _ int) []string {
	parts := strings.FieldsFunc(runNumber.ReplaceAllString(id, ""), func(r rune) bool { return r == '/' || r == '\\' })
	var keys []string
	for _, part := range slices.Backward(parts) {
		if key := foldName(Stem(part)); !slices.Contains(keys, key) {
			keys = append(keys, key)
		}
	}
	return keys
}

// Stem returns a file's name without what aligners and counters append to a
// sample's name.
func Stem(name string) string {
	if stem := fileTail.ReplaceAllString(name, ""); stem != "" {
		return stem
	}
	return name
}
