package ident

import (
	"regexp"
	"slices"
	"strings"
)

var (
	// embedded matches an accession within a longer id, with the mark that joins it to the rest.
	embedded    = regexp.MustCompile(`[-._]?(ENS[A-Z]{0,4}[GT]\d{11}|[NX][MR]_\d+)(?:\.\d+\b)?[-._]?`)
	fastaGene   = regexp.MustCompile(`\bGN=([^\s;]+)`)
	entryName   = regexp.MustCompile(`\w+_(HUMAN|MOUSE|RAT)\b`) // UniProt's, which only resemble symbols
	featureKind = regexp.MustCompile(`^(gene|rna)-`)
)

// Pieces returns the ids that may have been joined to make a cell, as in ENSG00000141510_TP53,
// TP53:7157 or a FASTA header. Free text has none.
func Pieces(cell string) (pieces []string) {
	cell = Clean(cell)
	if strings.Contains(cell, "GN=") {
		if m := fastaGene.FindStringSubmatch(cell); m != nil {
			return m[1:]
		}
	}
	if !strings.ContainsAny(cell, "-._:|;,/~=([' ") || strings.Count(cell, " ") > 2 {
		return nil
	}
	for _, m := range embedded.FindAllStringSubmatch(cell, -1) {
		pieces = append(pieces, m[1])
	}
	rest := featureKind.ReplaceAllString(entryName.ReplaceAllString(embedded.ReplaceAllString(cell, "|"), "|"), "")
	words := strings.FieldsFunc(strings.ReplaceAll(rest, "..", "|"), func(r rune) bool { return strings.ContainsRune("_:|;,/~=()[]' ", r) })
	for i := range words {
		words[i] = strings.Trim(words[i], ".-")
	}
	numbered := len(words) == 2 && IsInteger(words[0]) != IsInteger(words[1])
	if strings.Contains(cell, " ") && len(words) > 1 && !numbered && !strings.ContainsAny(cell, "|([") {
		return nil
	}
	// A number is an Entrez id only beside a symbol, and not beside a chromosome.
	if !numbered || strings.HasPrefix(strings.ToLower(cell), "chr") && len(words[0]) < len("CHRNA1") {
		words = slices.DeleteFunc(words, IsInteger)
	}
	return append(pieces, words...)
}

// Listed returns the different ids in a cell such as "A;B" or "A /// B", or nil if it is no list.
func Listed(cell string) (ids []string) {
	if !strings.ContainsAny(cell, ";,") && !strings.Contains(cell, "///") {
		return nil
	}
	for id := range strings.FieldsFuncSeq(strings.ReplaceAll(cell, "///", ";"), func(r rune) bool { return r == ';' || r == ',' }) {
		if id = Clean(id); !IsNoID(id) && (len(ids) == 0 || ids[0] != id) {
			ids = append(ids, id)
		}
	}
	return ids
}
