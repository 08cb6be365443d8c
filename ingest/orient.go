package ingest

import (
	"slices"

	"github.com/ladmpsap/pathway/ingest/internal/ident"
)

// evidence is what the other inputs know about ids. Either part may be nil.
type evidence struct {
	isGene func(id string) bool
	sheet  *sheet
}

// orient decides where the samples are: as told, as the format has them, or
// along the axis whose ids look less like genes and more like samples.
func (r *matrixReader) orient(told Orientation, e evidence) {
	switch {
	case told != SamplesAuto:
		r.SamplesIn = told
	case r.SamplesIn != "":
	case r.NamedColumns && !isIDName(r.Corner) && e.leaning(r.Columns) > e.leaning(r.preview)+0.05,
		r.NamedColumns && e.leaning(r.Columns) > e.leaning(r.preview)+0.5:
		r.SamplesIn = SamplesInRows
	default:
		r.SamplesIn = SamplesInColumns
	}
	strange := filter(r.others, func(name string) bool { return !isAnnotationName(name) })
	if r.SamplesIn == SamplesInColumns && len(strange) > 0 {
		r.src.warn("columns that hold text were not read as samples: %s", quoteList(strange, 6))
	}
}

// leaning is positive for the ids of genes, and negative for those of samples.
func (e evidence) leaning(ids []string) float64 {
	const mostIDs = 2000
	if len(ids) == 0 {
		return 0
	}
	counting := isCounting(ids) // row numbers are Entrez ids only by accident
	var some []string
	for i := 0; i < len(ids); i += len(ids)/mostIDs + 1 {
		some = append(some, ids[i])
	}
	share := func(is func(string) bool) float64 { return float64(len(filter(some, is))) / float64(len(some)) }
	leaning := -share(ident.IsAccession) - 2*e.sampleShare(distinct(some))
	if slices.Contains([]ident.Type{ident.Ensembl, ident.Probes, ident.RefSeq, ident.Pairs}, ident.TypeOf(some)) || ident.HasCommonGenes(ids) {
		leaning += 0.5
	}
	if e.isGene != nil && !counting {
		// Numbers can be samples as well as Entrez ids, so they count for less.
		leaning += share(func(id string) bool { return !ident.IsInteger(id) && e.isGene(id) })
		leaning += share(func(id string) bool { return ident.IsInteger(id) && e.isGene(id) }) / 10
	}
	if e.sheet != nil && e.sheet.positional && len(ids) == len(e.sheet.rows) && len(ids) != previewRows {
		leaning -= 0.25
	}
	return leaning
}

// sampleShare returns the largest share of ids that a column of the sheet has.
func (e evidence) sampleShare(ids []string) float64 {
	if e.sheet == nil || e.sheet.positional {
		return 0
	}
	most := 0
	for c, name := range e.sheet.names {
		values := distinct(column(e.sheet.rows, c))
		if 2*len(values) < len(e.sheet.rows) || c > 0 && !isSampleName(name) && !isMostlyText(values) {
			continue
		}
		pairs := ident.Join(ids, values)
		most = max(most, len(filter(pairs, func(p ident.Pair) bool { return p.Index >= 0 })))
	}
	return float64(most) / float64(len(ids))
}
