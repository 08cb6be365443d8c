package geneid

import (
	"regexp"
	"slices"
	"strings"

	"github.com/ladmpsap/pathway/ingest/internal/ident"
	"github.com/ladmpsap/pathway/ingest/internal/notice"
	"github.com/ladmpsap/pathway/internal/seq"
)

// renamedFamilies pair the old style of a family's symbols with the new. They serve only
// to tell that two lists are of different ages, never to match.
func renamedFamilies() (families [][2]*regexp.Regexp) {
	for _, pair := range [][2]string{
		{`SEPT\d+`, `SEPTIN\d+`}, {`MARCH\d+`, `MARCHF\d+`}, {`HIST\dH.+|H[123]A?F[A-Z0-9]+`, `H(1-\d+|2[AB]C\d+|2A[XZJ]\d?|3C\d+|3-\d[AB]?|4C\d+)`},
		{`ATP5([A-E]1?|F1|G\d|[H-L]2?|O)`, `ATP5(F1[A-E]|M[A-Z]\d?|P[A-Z])`}, {`[ACDEGHIKLMNQRSTVWY]P?ARS|EPRS`, `[ACDEGHIKLMNQRSTVWY]ARS1|EPRS1`},
		{`SEP[PWNX]1|SEL[A-Z]`, `SELENO[A-Z]`}, {`CTGF|CYR61|NOV|WISP\d`, `CCN\d`}, {`PVRL\d`, `NECTIN\d`}, {`EMR\d|BAI\d|LPHN\d|CD97|GPR(56|64|1[12]\d)`, `ADGR[A-V]\d`},
		{`CENT[ABDG]\d`, `A[CDGR]AP\d`}, {`PSCD\d`, `CYTH\d`}, {`SFRS\d+`, `SRSF\d+`}, {`HNRP[A-Z].*`, `HNRNP[A-Z].*`}, {`JMJD\d[A-Z]?|JARID1[A-D]`, `KDM\d[A-Z]`},
		{`MLL\d?`, `KMT2[A-E]`}, {`EDG\d`, `(S1PR|LPAR)\d`}, {`CUTL\d`, `CUX\d`}, {`EIF3S\d+`, `EIF3[A-M]`}, {`TCEB\d`, `ELO[ABC]`}, {`GUCY1[AB]3`, `GUCY1[AB]1`},
		{`PPAP2[ABC]`, `PLPP\d`}, {`ADRBK\d`, `GRK[23]`}, {`CRSP\d|THRAP[1-6]`, `MED\d+`}, {`KNTC2|CDC2|IL8|FRAP1`, `NDC80|CDK1|CXCL8|MTOR`},
	} {
		families = append(families, [2]*regexp.Regexp{regexp.MustCompile("^(" + pair[0] + ")$"), regexp.MustCompile("^(" + pair[1] + ")$")})
	}
	return families
}

// placeholder matches what stood for a gene's symbol until its function was known.
var placeholder = regexp.MustCompile(`^(C[\dXY]+(orf|ORF)|KIAA|FLJ|MGC|DKFZ[Pp])\d`)

// warnOfOldSymbols looks for signs that wanted genes are in the matrix under other symbols.
func (m *Matching) warnOfOldSymbols(file string, lost []string, matched int) {
	const fewest = 3
	if len(lost) < fewest || ident.TypeOf(lost) != ident.Symbols || m.hasMap {
		return
	}
	spare := seq.Distinct(m.unmatched)
	if ident.TypeOf(spare) != ident.Symbols {
		return
	}
	// The families account for about a third of what renaming loses.
	examples, count := renamedAmong(spare, lost)
	if count < fewest || 100*count < matched {
		// Old matrices are full of placeholders, and gene sets of today have hardly any.
		examples = seq.Filter(spare, placeholder.MatchString)
		count = len(examples)
		if count < fewest || 20*count < len(m.sorted) || 2*len(seq.Filter(m.genes.wanted, placeholder.MatchString))*len(m.sorted) > count*len(m.genes.wanted) {
			return
		}
		examples = []string{notice.Examples(spread(examples)) + " here"}
	}
	there := "the gene sets"
	if m.model {
		there = "the model"
	}
	m.warnings.Add("%s: many symbols look outdated, either here or in %s (%s), so those genes do not match; give HGNC's table, hgnc_complete_set.txt, as --id-map",
		file, there, strings.Join(examples[:min(2, len(examples))], "; "))
}

// newStems renames the families whose members all kept their numbers.
var newStems = strings.NewReplacer("SEPT", "SEPTIN", "MARCH", "MARCHF", "PVRL", "NECTIN", "PSCD", "CYTH", "CUTL", "CUX")

// renamedAmong counts the lost genes whose family is among the spare ones in its other style.
// An example is a pair only if both symbols are surely one gene's, and otherwise an old symbol.
func renamedAmong(spare, lost []string) (examples []string, count int) {
	var pairs, singles []string
	sides, where := [2][]string{spare, lost}, [2]string{" here", " there"}
	for _, family := range renamedFamilies() {
		for side := range sides {
			old, current := seq.Filter(sides[side], family[0].MatchString), seq.Filter(sides[1-side], family[1].MatchString)
			count += min(len(old), len(current))
			if k := slices.IndexFunc(old, func(id string) bool { return slices.Contains(current, newStems.Replace(id)) }); k >= 0 {
				pairs = append(pairs, notice.Quote(old[k])+where[side]+" and "+notice.Quote(newStems.Replace(old[k]))+where[1-side])
			} else if len(old) > 0 && len(current) > 0 {
				singles = append(singles, notice.Quote(old[0])+where[side])
			}
		}
	}
	return append(pairs, singles...), count
}
