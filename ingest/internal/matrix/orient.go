package matrix

import (
	"slices"

	"github.com/ladmpsap/pathway/ingest/internal/ident"
	"github.com/ladmpsap/pathway/ingest/internal/notice"
	"github.com/ladmpsap/pathway/ingest/internal/sheet"
	"github.com/ladmpsap/pathway/ingest/internal/tabular"
	"github.com/ladmpsap/pathway/internal/seq"
)

// Evidence is what the other inputs know about ids. Either part may be nil.
type Evidence struct {
	IsGene func(id string) bool
	Sheet  *sheet.Sheet
}

// Orient decides where the samples are: as told, as the format has them, or
// along the axis whose ids look less like genes and more like samples.
func (r *Reader) Orient(told Orientation, e Evidence) {
	r.SamplesIn = r.orientation(told, e)
	strange := seq.Filter(r.Others, func(name string) bool { return !tabular.IsAnnotationName(name) })
	if r.SamplesIn == SamplesInColumns && len(strange) > 0 && !r.Proteins && !r.chosen {
		r.Src.Warn("columns that hold text were not read as samples: %s", notice.QuoteList(strange, 6))
	}
}

// FirstGenes returns the ids that are known so far of the axis that Orient would take for the genes.
func (r *Reader) FirstGenes(told Orientation, e Evidence) []string {
	if r.orientation(told, e) == SamplesInRows {
		return r.Columns
	}
	return r.Preview
}

func (r *Reader) orientation(told Orientation, e Evidence) Orientation {
	switch {
	case told == SamplesInColumns || told == SamplesInRows:
		return told
	case r.SamplesIn != "":
		return r.SamplesIn
	case r.NamedColumns && !tabular.IsIDName(r.Corner) && e.leaning(r.Columns) > e.leaning(r.Preview)+0.05,
		r.NamedColumns && e.leaning(r.Columns) > e.leaning(r.Preview)+0.5:
		return SamplesInRows
	}
	return SamplesInColumns
}

// leaning is positive for the ids of genes, and negative for those of samples.
func (e Evidence) leaning(ids []string) float64 {
	const mostIDs = 2000
	if len(ids) == 0 {
		return 0
	}
	counting := ident.IsCounting(ids) // row numbers are Entrez ids only by accident
	var some []string
	for i := 0; i < len(ids); i += len(ids)/mostIDs + 1 {
		some = append(some, ids[i])
	}
	share := func(is func(string) bool) float64 { return float64(len(seq.Filter(some, is))) / float64(len(some)) }
	leaning := -share(ident.IsAccession) - 2*float64(e.Sheet.Matches(some))/float64(len(seq.Distinct(some)))
	if slices.Contains([]ident.Type{ident.Ensembl, ident.Probes, ident.RefSeq, ident.Pairs}, ident.TypeOf(some)) || ident.HasCommonGenes(ids) {
		leaning += 0.5
	}
	if e.IsGene != nil && !counting {
		// Numbers can be samples as well as Entrez ids, so they count for less.
		leaning += share(func(id string) bool { return !ident.IsInteger(id) && e.IsGene(id) })
		leaning += share(func(id string) bool { return ident.IsInteger(id) && e.IsGene(id) }) / 10
	}
	if e.Sheet != nil && e.Sheet.Positional && len(ids) == len(e.Sheet.Rows) && len(ids) != tabular.PreviewRows {
		leaning -= 0.25
	}
	return leaning
}
