package matrix

import (
	"fmt"
	"slices"
	"strings"

	"github.com/ladmpsap/pathway/ingest/internal/notice"
	"github.com/ladmpsap/pathway/ingest/internal/tabular"
	"github.com/ladmpsap/pathway/internal/seq"
)

// The names of a long table's columns, from the most to the least telling.
var (
	longSampleNames = strings.Fields(`sampleid sample samplename samples run filename rfilename modelid depmapid geoaccession barcode library
		patientid patient subjectid subject`)
	// R and pandas call the former header so, when they make a table long.
	meltedNames    = strings.Fields(`variable var2 name key column var1`)
	longGeneNames  = strings.Fields(`assay genenames pggenes olinkid uniprot proteingroup protein analyte`)
	longValueNames = strings.Fields(`value values npx count counts readcount rawcount reads numreads expression expr exprs pgmaxlfq pgquantity
		intensity abundance tpm fpkm rpkm cpm logcpm signal`)
)

// A longLayout says what the notes of a table with a row for each gene and sample are. They
// count from 1, as the id is 0.
type longLayout struct {
	sample int
	genes  []int // further ids of the gene
	fields []int // what may describe the sample
}

// addLong plans a long table, if t is one.
func (p *plan) addLong(t *table) (found bool, err error) {
	const mostColumns = 100
	if t.perSample || len(t.names) < 3 || len(t.names) > mostColumns || t.Sheet.Matches(t.names) > 1 {
		return false, nil
	}
	sample, certain := t.longSampleColumn()
	if sample < 0 {
		return false, nil
	}
	genes, named := t.longGeneColumns(sample, p.Proteins)
	numeric := seq.Filter(seq.Indices(len(t.names)), func(c int) bool {
		return c != sample && !t.isNote(c) && (c > 0 || !t.isIndex(c)) && !slices.Contains(genes, c) && !slices.Contains(t.Fields, t.names[c])
	})
	if len(genes) == 0 || len(numeric) == 0 {
		return false, nil
	}
	usual := tabular.FindFirst(seq.Select(t.names, numeric), longValueNames)
	samples, ids := t.column(sample), t.column(genes[0])
	repeating := repeats(samples) || repeats(ids) && (named || usual >= 0)
	switch single := len(numeric) == 1; {
	case single && certain && (repeating || usual >= 0):
	case single && repeating && pairsDiffer(samples, ids) && (usual >= 0 || named):
	case certain && named && repeating && (usual >= 0 || t.CountColumn != "" || pairsDiffer(samples, ids) && repeats(samples)):
	default:
		return false, nil
	}
	value := usual
	if t.CountColumn != "" {
		value = tabular.FindColumn(seq.Select(t.names, numeric), t.CountColumn)
	} else if len(numeric) == 1 {
		value = 0
	}
	if value < 0 {
		return true, t.src.Fault(t.line, "this is a long table, with a row for each gene and sample, and it is not clear which column to read").
			Fix("give --count-column one of %s", notice.QuoteList(seq.Select(t.names, numeric), 20))
	}
	p.planLong(t, sample, genes, numeric[value])
	return true, nil
}

func (p *plan) planLong(t *table, sample int, genes []int, value int) {
	p.long, p.chosen, p.SamplesIn = &longLayout{}, true, SamplesInColumns
	p.Format = fmt.Sprintf("long %s, column %s", p.Format, notice.Quote(t.names[value]))
	for c, name := range t.names {
		switch note := len(p.Notes) + 1; {
		case c == genes[0]:
			p.addID(name)
			continue
		case c == value:
			p.addValues(name)
			continue
		case c == sample:
			p.long.sample = note
		case slices.Contains(genes, c), p.Proteins && strings.HasSuffix(tabular.Squash(name), "proteinnames"): // which show the species
			p.long.genes = append(p.long.genes, note)
		case t.Sheet == nil && name != "" && (t.text[c] || slices.Contains(t.Fields, name)):
			p.long.fields = append(p.long.fields, note)
		case p.markNamed(name) == nil:
			p.add(useNothing)
			continue
		}
		p.addNote(name)
	}
}

// longSampleColumn returns the column that the sheet's ids fill, or else that is named for samples, or -1.
func (t *table) longSampleColumn() (column int, certain bool) {
	for c, name := range t.names {
		ids := seq.Distinct(t.column(c))
		if (t.text[c] && !tabular.IsPropertyName(name) || tabular.IsSampleName(name)) && 2*t.Sheet.Matches(ids) > len(ids) {
			return c, true
		}
	}
	if c := tabular.FindFirst(t.names, longSampleNames); c >= 0 {
		return c, true
	}
	return tabular.FindFirst(t.names, meltedNames), false
}

// longGeneColumns returns those that are named for ids, with the likeliest first, or else the only one of text.
func (t *table) longGeneColumns(sample int, proteins bool) (columns []int, named bool) {
	others := seq.Filter(seq.Indices(len(t.names)), func(c int) bool { return c != sample && !slices.Contains(t.Fields, t.names[c]) })
	columns = seq.Filter(others, func(c int) bool {
		name := t.names[c]
		return tabular.IsIDName(name) && (len(others) == 2 || !tabular.IsSampleName(name)) || slices.Contains(longGeneNames, tabular.Squash(name))
	})
	if len(columns) == 0 {
		if columns = seq.Filter(others, func(c int) bool { return t.text[c] }); len(columns) > 1 {
			return nil, false
		}
		return columns, false
	}
	preferred := longGeneNames[:1] // Olink's symbols
	if proteins {
		preferred = proteinGeneNames
	}
	if k := tabular.FindFirst(seq.Select(t.names, columns), preferred); k > 0 {
		columns[0], columns[k] = columns[k], columns[0]
	}
	return columns, true
}

func pairsDiffer(a, b []string) bool {
	pairs := map[[2]string]bool{}
	for i := range a {
		pairs[[2]string{a[i], b[i]}] = true
	}
	return 10*len(pairs) >= 9*len(a)
}
