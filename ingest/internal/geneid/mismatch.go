package geneid

import (
	"fmt"
	"slices"
	"strconv"

	"github.com/ladmpsap/pathway/ingest/internal/ident"
	"github.com/ladmpsap/pathway/ingest/internal/notice"
	"github.com/ladmpsap/pathway/internal/seq"
	"github.com/ladmpsap/pathway/internal/text"
)

// Check explains a poor match between the matrix's ids and the wanted ones, of which
// measured were found. platform is GEO's id of the array, if it is known.
func (m *Matching) Check(file, platform string, measured []string) error {
	ids, wanted, matched := m.IDs, m.genes.wanted, len(measured)
	have, want := m.IDType(), ident.TypeOf(wanted)
	sorted := m.sorted
	for _, id := range m.flagDates(file, sorted, have) {
		if !m.genes.all && !m.genes.exact[id] {
			m.Dropped.Add(likeDate, id)
		}
	}
	if joined := m.genes.idMap; joined != nil && m.genes.symbols == nil && !slices.ContainsFunc(ids, m.genes.isMapped) {
		return idsNotInMap(joined.file, ids)
	}
	if len(wanted) == 0 {
		return nil
	}
	if len(ids) > 20 && (ident.IsCounting(ids) || want == ident.Entrez && !m.hasMap && ident.IsSerial(ids)) {
		m.warnings.Add("%s: the gene ids are small numbers (%s), so they may be row numbers; check the first column", file, notice.Examples(ids))
	}
	if 2*m.folded > m.Used {
		m.warnings.Add("%s: most genes match only if letter case is ignored; that is not orthology, so for mouse data use MSigDB's Mm collections", file)
	}
	lost := m.unmeasured(measured)
	for _, id := range lost {
		if m.genes.symbols.candidates(id) != nil {
			m.Dropped.Add(manyWanted, id)
		}
	}
	m.warnOfOldSymbols(file, lost, matched)
	side := "the gene sets have"
	if m.model {
		side = "the model has"
	}
	sides := fmt.Sprintf("the matrix has %s (%s), and %s %s (%s)", have, notice.Examples(spread(sorted)), side, want, notice.Examples(spread(wanted)))
	switch possible := min(len(sorted), len(wanted)); {
	case matched == 0 && want == ident.Unknown && have != ident.Unknown && len(m.files) > 0:
		return notice.Fault(m.files[0], 0, "no gene matches: what was read here as genes is %s, and %s has %s (%s)", notice.Examples(spread(wanted)), file, have, notice.Examples(spread(sorted))).
			Fix("if those are not genes, give a GMT file, or a table with the columns set and gene; if they are, give --id-map a table with both kinds of id")
	case matched == 0:
		return notice.Fault(file, 0, "no gene matches: %s", sides).Fix("%s", m.remedy(platform, have, want))
	case 100*matched < possible && have != want && !m.hasMap:
		return notice.Fault(file, 0, "only %d of %d genes match: %s", matched, len(wanted), sides).Fix("%s", m.remedy(platform, have, want))
	case 5*matched < possible:
		m.warnings.Add("%s: only %d of %d genes match: %s; %s", file, matched, len(wanted), sides, m.remedy(platform, have, want))
	}
	return nil
}

// unmeasured returns the wanted genes that are not among the sorted ones that were measured.
func (m *Matching) unmeasured(measured []string) []string {
	return seq.Filter(m.genes.wanted, func(id string) bool {
		_, found := slices.BinarySearch(measured, id)
		return !found
	})
}

func (m *Matching) remedy(platform string, have, want ident.Type) string {
	symbols := []ident.Type{ident.Symbols, ident.MouseSymbols}
	switch {
	case m.hasMap:
		return "check that the id map is for this platform and species"
	case platform != "" && have != want:
		return fmt.Sprintf("this series is on %s, so download that platform's table from GEO and give it as --id-map", platform)
	case have == ident.Probes:
		return "give the array's CHIP file or GEO platform as --id-map"
	case m.genes.strict && (have == want || have == ident.Pairs || slices.Contains(symbols, have) && slices.Contains(symbols, want)):
		return "try --match lenient"
	case have == want && m.model:
		return "check that both are for the same species, or train again with this matrix as --only-genes"
	case have == want:
		return "check that the matrix has all measured genes, and that both are for the same species"
	}
	remedy := "give --id-map a table with both kinds of id, such as one from Ensembl's BioMart"
	if (have == ident.Ensembl || have == ident.Entrez) && slices.Contains(symbols, want) {
		remedy = "give --id-map msigdb:annotation for human or mouse, or a table with both kinds of id, such as one from Ensembl's BioMart"
	}
	if !m.model {
		remedy += ", or use gene sets with the matrix's kind"
	}
	if have != ident.Ensembl { // samples can be named like any other kind
		remedy += "; if the samples are in rows, give --samples-in rows"
	}
	return remedy
}

// flagDates warns of symbols that a spreadsheet has destroyed, and returns them.
// They are not mended: 1-Mar was MARCH1 or MARC1.
func (m *Matching) flagDates(where string, ids []string, idType ident.Type) []string {
	symbols := idType == ident.Symbols || idType == ident.MouseSymbols
	dates := seq.Filter(ids, func(id string) bool { return ident.IsDate(ident.Clean(id)) || symbols && isDateSerial(id) })
	if len(dates) > 0 {
		m.warnings.Add("%s: a spreadsheet seems to have turned %s into dates (%s); restore them from the original file",
			where, text.Count(len(dates), "gene symbol"), notice.Examples(dates))
	}
	return dates
}

// isDateSerial reports whether id is the day number that a spreadsheet keeps
// for a symbol such as SEPT2, typed between 2000 and 2036.
func isDateSerial(id string) bool {
	n, err := strconv.Atoi(id)
	return err == nil && n > 36526 && n < 50000
}
