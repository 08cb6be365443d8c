package ingest

import (
	"slices"
	"strings"

	"github.com/ladmpsap/pathway/ingest/internal/ident"
	"github.com/ladmpsap/pathway/ingest/internal/matrix"
	"github.com/ladmpsap/pathway/ingest/internal/notice"
	"github.com/ladmpsap/pathway/ingest/internal/tabular"
	"github.com/ladmpsap/pathway/internal/seq"
)

// prepare settles what the header and the first rows can: the orientation, the
// columns of the id map, and the source of the labels.
func (l *loader) prepare(r *matrix.Reader) error {
	l.sheet = l.sheet.Upright(slices.Concat(r.Columns, r.Preview), "")
	evidence := matrix.Evidence{Sheet: l.sheet, IsGene: l.matching.Recogniser(slices.Concat(r.Preview, r.Columns))}
	r.Orient(matrix.Orientation(l.SamplesIn), evidence)
	l.Report.Samples.In = Orientation(r.SamplesIn)
	genes, namedGenes, namedSamples := r.Preview, r.NamedRows, r.NamedColumns
	if r.SamplesIn == matrix.SamplesInRows {
		r.SetAsideTraits(evidence)
		genes, namedGenes, namedSamples = r.Columns, r.NamedColumns, r.NamedRows
		l.Report.Samples.Fields = r.Notes
	} else if err := l.prepareColumns(r); err != nil {
		return err
	}
	switch {
	case !l.wantsAll() && (!namedGenes || len(genes) > 0 && len(r.Notes) == 0 && strings.Join(genes, "") == ""):
		return noGeneIDs(r)
	case !namedSamples && l.sheet != nil && !l.sheet.Positional:
		return r.Src.Fault(r.Line, "the samples have no ids, so labels cannot be matched to them").Fix("add a header of sample ids")
	case r.Folder && l.sheet != nil && l.sheet.Positional:
		return notice.Fault(l.sheet.File, 0, "a CLS file labels samples by position, but the files of a folder have no order").
			Fix("give a sample sheet with a row for each file")
	}
	return l.matching.Begin(genes)
}

// prepareColumns is for samples in columns.
func (l *loader) prepareColumns(r *matrix.Reader) error {
	if ident.AreIntegers(r.Preview) && !tabular.IsIDName(r.Corner) && l.sheet.Lists(r.Corner) {
		return noGeneIDs(r)
	}
	if r.Meta != nil {
		l.Report.Samples.Fields = r.Meta.Names[1:]
	}
	if l.sheet == nil && l.wantsOwnLabels() {
		l.sheet = r.Meta
	}
	if l.sheet == nil && l.outcomeColumn() != "" {
		return r.Src.Fault(0, "there is no sample metadata here to hold the column %s", notice.Quote(l.outcomeColumn())).Fix("give a sample sheet as --labels")
	}
	err := r.SetAside(l.sheet, !l.predicting())
	l.Report.Samples.Ignored = withoutRepeats(r.Others)
	return err
}

func noGeneIDs(r *matrix.Reader) error {
	return r.Src.Fault(r.Line, "the genes have no ids").Fix("give a table with gene ids in its first column and sample ids in its header")
}

func withoutRepeats(names []string) []string {
	seen := map[string]bool{}
	return seq.Filter(names, func(name string) bool {
		first := !seen[name]
		seen[name] = true
		return first
	})
}
