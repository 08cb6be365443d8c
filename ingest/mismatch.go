package ingest

import (
	"fmt"
	"slices"
	"strconv"

	"github.com/ladmpsap/pathway/ingest/internal/ident"
)

// checkMatches explains a poor match between the matrix's ids and the wanted ones.
func (l *loader) checkMatches(file string, ids []string, matched int) error {
	report, wanted := &l.Report.Genes, l.matcher.wanted
	sorted := distinct(ids)
	have, want := ident.TypeOf(sorted), ident.TypeOf(wanted)
	report.Read, report.IDType = len(ids), string(have)
	report.Examples = slices.Clone(ids[:min(len(ids), maxExamples)])
	for _, id := range l.flagDates(file, sorted, have) {
		if !l.matcher.all && !l.matcher.exact[id] {
			omit(&report.Dropped, likeDate, id)
		}
	}
	if m := l.matcher.idMap; m != nil && !slices.ContainsFunc(ids, l.matcher.isMapped) {
		return idsNotInMap(m.file, ids)
	}
	if len(wanted) == 0 {
		return nil
	}
	if len(ids) > 20 && (isCounting(ids) || want == ident.Entrez && l.IDMap == "" && isSerial(ids)) {
		l.Report.warn("%s: the gene ids are small numbers (%s), so they may be row numbers; check the first column", file, examples(ids))
	}
	for _, loose := range report.Loose {
		if loose.Kind == ident.ByCase && 2*loose.Count > report.Used {
			l.Report.warn("%s: most genes match only if letter case is ignored; that is not orthology, so for mouse data use MSigDB's Mm collections", file)
		}
	}
	side := "the gene sets have"
	if l.predicting() {
		side = "the model has"
	}
	sides := fmt.Sprintf("the matrix has %s (%s), and %s %s (%s)", have, examples(spread(sorted)), side, want, examples(spread(wanted)))
	switch possible := min(len(sorted), len(wanted)); {
	case matched == 0:
		return fault(file, 0, "no gene matches: %s", sides).remedy("%s", l.matchRemedy(have, want))
	case 100*matched < possible && have != want && l.IDMap == "":
		return fault(file, 0, "only %d of %d genes match: %s", matched, len(wanted), sides).remedy("%s", l.matchRemedy(have, want))
	case 5*matched < possible:
		l.Report.warn("%s: only %d of %d genes match: %s; %s", file, matched, len(wanted), sides, l.matchRemedy(have, want))
	}
	return nil
}

func (l *loader) matchRemedy(have, want ident.Type) string {
	symbols := []ident.Type{ident.Symbols, ident.MouseSymbols}
	switch {
	case l.IDMap != "":
		return "check that the id map is for this platform and species"
	case l.platform != "" && have != want:
		return fmt.Sprintf("this series is on %s, so download that platform's table from GEO and give it as --id-map", l.platform)
	case have == ident.Probes:
		return "give the array's CHIP file or GEO platform as --id-map"
	case l.Match == MatchExact && (have == want || have == ident.Pairs || slices.Contains(symbols, have) && slices.Contains(symbols, want)):
		return "try --match lenient"
	case have == want:
		return "check that both are for the same species"
	}
	remedy := "give --id-map a table with both kinds of id, such as one from Ensembl's BioMart"
	if !l.predicting() {
		remedy += ", or use gene sets with the matrix's kind"
	}
	if have != ident.Ensembl { // samples can be named like any other kind
		remedy += "; if the samples are in rows, give --samples-in rows"
	}
	return remedy
}

// flagDates warns of symbols that a spreadsheet has destroyed, and returns them.
// They are not mended: 1-Mar was MARCH1 or MARC1.
func (l *loader) flagDates(where string, ids []string, idType ident.Type) []string {
	symbols := idType == ident.Symbols || idType == ident.MouseSymbols
	dates := filter(ids, func(id string) bool { return ident.IsDate(ident.Clean(id)) || symbols && isDateSerial(id) })
	if len(dates) > 0 {
		l.Report.warn("%s: a spreadsheet seems to have turned %s into dates (%s); restore them from the original file",
			where, count(len(dates), "gene symbol"), examples(dates))
	}
	return dates
}

// isDateSerial reports whether id is the day number that a spreadsheet keeps
// for a symbol such as SEPT2, typed between 2000 and 2036.
func isDateSerial(id string) bool {
	n, err := strconv.Atoi(id)
	return err == nil && n > 36526 && n < 50000
}
