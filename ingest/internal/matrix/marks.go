package matrix

import (
	"cmp"
	"regexp"
	"slices"
	"strings"

	"github.com/apache/arrow/go/v15/arrow"

	"github.com/ladmpsap/pathway/ingest/internal/number"
	"github.com/ladmpsap/pathway/ingest/internal/record"
	"github.com/ladmpsap/pathway/ingest/internal/tabular"
)

// Why a row is no measurement of the sample.
const (
	decoy        = "marked as a decoy, a contaminant or identified only by a site"
	control      = "a spike-in or a control probe"
	failed       = "marked as failed, or above the limit on its q-value"
	summary      = "a total or another summary of the rows"
	otherSpecies = "a protein of another species"
)

// A mark is a column in which a table's own program flags rows.
type mark struct {
	names    string // squashed, each between spaces
	proteins bool   // it counts only in a protein table
	holds    func(cell string) bool
	reason   string
}

// The limits on q-values are those of DIA-NN's manual.
var marks = []mark{
	{" reverse decoy isdecoy egisdecoy potentialcontaminant contaminant iscontaminant onlyidentifiedbysite ", true, isOneOf("+ 1 1.0 true yes"), decoy},
	{" globalpgqvalue libpgqvalue ", true, isAbove(0.01), failed},
	{" pgqvalue ", true, isAbove(0.05), failed},
	{" sampleqc assayqc qcwarning assaywarning ", false, isOneOf("fail failed excluded"), failed},
	{" codeclass classname ", false, isOneOf("positive negative spikein ligation binding purification"), control},
	{" assaytype ", false, isOneOf("ext_ctrl inc_ctrl amp_ctrl det_ctrl"), control},
}

func isOneOf(words string) func(string) bool {
	list := strings.Fields(words)
	return func(cell string) bool { return slices.Contains(list, strings.ToLower(strings.TrimSpace(cell))) }
}

func isAbove(limit float64) func(string) bool {
	return func(cell string) bool {
		q, kind := number.Parse([]byte(strings.Replace(cell, ",", ".", 1)), '.')
		return kind == number.Finite && q > limit*(1+1e-6) // it may have been a float32
	}
}

// markNamed returns the mark that a column of this name holds, or nil.
func (h *Header) markNamed(name string) *mark {
	name = " " + tabular.Squash(name) + " "
	for i, m := range marks {
		if (h.Proteins || !m.proteins) && strings.Contains(m.names, name) {
			return &marks[i]
		}
	}
	return nil
}

// marked returns the reason of the first mark that holds for a row's id and notes, or "".
func (h *Header) marked(cells []string) string {
	if h.marks == nil {
		for _, name := range append([]string{h.Corner}, h.Notes...) {
			h.marks = append(h.marks, h.markNamed(name))
		}
	}
	for i, m := range h.marks {
		if m != nil && m.holds(cells[i]) {
			return m.reason
		}
	}
	return ""
}

var (
	decoyTag  = regexp.MustCompile(`^(sp\||tr\|)?((?i:contam|contaminant|cont|crap|decoy)[-_|]|(CON|REV|rev)_)`)
	controlID = regexp.MustCompile(`^(ERCC[-_.]\d{5}|SIRV\d+|(POS|NEG)_[A-H](\(.*\))?)$`)
	// entryName matches UniProt's ALBU_BOVIN, alone, in a list or in a FASTA header.
	entryName = regexp.MustCompile(`(?:^|[;|])[A-Z0-9]+_([A-Z][A-Z0-9]{2,4})\b`)
)

// summaryIDs name rows that a spreadsheet's user adds, or CPTAC. A total would double each
// library's size, and make logged values look unlogged. Max and Sd are genes.
var summaryIDs = []string{"total", "totals", "grand total", "sum", "mean", "average", "median", "stddev", "stdev"}

// RejectsID is Rejects for what the id alone tells. It is asked of every row, so it spares nearly all of them the pattern.
func RejectsID(id string) (reason string) {
	switch start := id[:min(len(id), 4)]; {
	case (start == "ERCC" || start == "SIRV" || start == "POS_" || start == "NEG_") && controlID.MatchString(id):
		return control
	case slices.ContainsFunc(summaryIDs, func(name string) bool { return strings.EqualFold(id, name) }):
		return summary
	}
	return ""
}

// Rejects returns why a row, by its id and notes, is no measurement of the sample, or "" if it is one.
func (r *Reader) Rejects(cells []string) (reason string) {
	if reason = r.marked(cells); reason == "" && r.rejected != nil {
		reason = r.rejected[strings.Join(cells, "\x00")]
	}
	switch reason = cmp.Or(reason, RejectsID(cells[0])); {
	case reason != "" || !r.Proteins:
		return reason
	case slices.ContainsFunc(cells, decoyTag.MatchString):
		return decoy
	}
	if own := speciesOf(cells); r.species != "" && own != nil && !slices.Contains(own, r.species) {
		r.Src.Warn("proteins of other species than %s were left out as contaminants; to keep them, remove the entry names, which end in _%s or the like", r.species, r.species)
		return otherSpecies
	}
	return ""
}

func speciesOf(cells []string) (species []string) {
	for _, cell := range cells {
		for _, found := range entryName.FindAllStringSubmatch(cell, -1) {
			species = append(species, found[1])
		}
	}
	return species
}

// mainSpecies returns that of four in five of a batch's untagged proteins. A mixture has none.
func mainSpecies(batch arrow.Record) string {
	counts, all := map[string]int{}, 0
	for i := range int(batch.NumRows()) {
		cells := record.Text(batch, i)
		if own := slices.Compact(speciesOf(cells)); len(own) == 1 && !slices.ContainsFunc(cells, decoyTag.MatchString) {
			counts[own[0]]++
			all++
		}
	}
	for species, n := range counts {
		if 5*n >= 4*all {
			return strings.Clone(species)
		}
	}
	return ""
}
