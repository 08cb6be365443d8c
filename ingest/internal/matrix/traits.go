package matrix

import (
	"iter"
	"regexp"
	"slices"
	"strings"

	"github.com/ladmpsap/pathway/ingest/internal/ident"
	"github.com/ladmpsap/pathway/ingest/internal/notice"
	"github.com/ladmpsap/pathway/ingest/internal/tabular"
	"github.com/ladmpsap/pathway/internal/seq"
)

// traitWords name the numbers that are usually known of a sample.
var traitWords = strings.Fields(`age sex gender bmi weight height diet batch plate lane replicate rin pmi purity stage grade dose
	index unnamed size libsize library depth reads factor factors sizefactor ncount nfeature ngene percent pct score
	time day days months year years status event os pfs dfs rfs pfi dfi class label group cluster response`)

// component matches a principal component, the one usual trait that has the shape of a symbol.
var component = regexp.MustCompile(`^PC_?\d+$`)

// isTraitName goes by whole words, since AGER, BMI1 and RIN1 are genes.
func isTraitName(name string) bool {
	for word := range strings.FieldsFuncSeq(strings.ToLower(name), func(r rune) bool { return strings.ContainsRune(" ._:(", r) }) {
		if slices.Contains(traitWords, word) {
			return true
		}
	}
	return tabular.IsSampleName(name)
}

// SetAsideTraits leaves out the columns of numbers that describe the samples, where those are in
// rows. As genes, they could choose the transform and would count towards a library's size.
//
// A column that no gene set wants is one if it is named like a trait or like a column of the
// sheet; or if it stands before or after all genes, under a word that has not the shape of their ids.
func (r *Reader) SetAsideTraits(e Evidence) {
	if !r.Loose || !r.NamedColumns {
		return
	}
	family := ident.TypeOf(r.Columns)
	isWanted := func(name string) bool { return e.IsGene != nil && e.IsGene(name) }
	isForeign := func(name string) bool { return family != ident.Unknown && ident.TypeOf([]string{name}) != family }
	isUnlike := func(name string) bool {
		return component.MatchString(name) || isForeign(name) && !strings.ContainsAny(name, "0123456789")
	}
	inSheet := map[string]bool{}
	if e.Sheet != nil {
		for _, name := range e.Sheet.Names { // which can be genes too, for their mutations
			inSheet[name] = isForeign(name)
		}
	}
	trait := make([]bool, len(r.Columns))
	for c, name := range r.Columns {
		trait[c] = (inSheet[name] || isTraitName(name)) && !isWanted(name)
	}
	for _, inward := range []iter.Seq2[int, string]{slices.All(r.Columns), slices.Backward(r.Columns)} {
		for c, name := range inward {
			if trait[c] = trait[c] || isUnlike(name) && !isWanted(name); !trait[c] {
				break
			}
		}
	}
	all := seq.Indices(len(trait))
	genes, traits := seq.Filter(all, func(c int) bool { return !trait[c] }), seq.Filter(all, func(c int) bool { return trait[c] })
	if len(traits) > 0 && len(genes) > 0 {
		r.Src.Warn("columns that seem to describe the samples were not read as genes: %s", notice.QuoteList(seq.Select(r.Columns, traits), 6))
		r.Keep(genes)
	}
}
