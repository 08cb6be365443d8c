package ingest

import "slices"

// prepare settles what the header and the first rows can: the orientation, the
// columns of the id map, and the source of the labels.
func (l *loader) prepare(r *matrixReader) error {
	known := l.matcher
	if l.idTable != nil {
		known = newMatcher(l.idTable.shared(slices.Concat(r.preview, r.Columns)), MatchExact)
	}
	r.orient(l.SamplesIn, evidence{sheet: l.sheet, isGene: func(id string) bool {
		gene, _ := known.find(id)
		return gene != "" && !known.all
	}})
	l.Report.Samples.In = r.SamplesIn
	genes, namedGenes, namedSamples := r.preview, r.NamedRows, r.NamedColumns
	if r.SamplesIn == SamplesInRows {
		genes, namedGenes, namedSamples = r.Columns, r.NamedColumns, r.NamedRows
		l.Report.Samples.Fields = r.notes
	} else if err := l.prepareColumns(r); err != nil {
		return err
	}
	switch {
	case !namedGenes && !l.matcher.all:
		return noGeneIDs(r)
	case !namedSamples && l.sheet != nil && !l.sheet.positional:
		return r.src.fault(r.line, "the samples have no ids, so labels cannot be matched to them").remedy("add a header of sample ids")
	case r.folder && l.sheet != nil && l.sheet.positional:
		return fault(l.sheet.file, 0, "a CLS file labels samples by position, but the files of a folder have no order").
			remedy("give a sample sheet with a row for each file")
	case l.idTable == nil || len(genes) == 0 || !l.matcher.all && len(l.matcher.wanted) == 0:
		return nil
	}
	m, err := l.idTable.joinOn(genes, l.matcher)
	if err == nil {
		l.matcher.idMap, l.idTable = m, nil
		l.Report.Genes.MapFrom, l.Report.Genes.MapTo = m.from, m.to
	}
	return err
}

// prepareColumns is for samples in columns. The labels show when a sample has
// been taken for a column of another kind.
func (l *loader) prepareColumns(r *matrixReader) error {
	if areIntegers(r.preview) && !isIDName(r.Corner) && l.sheet.lists(r.Corner) {
		return noGeneIDs(r)
	}
	l.Report.Samples.Ignored = r.others
	if i := slices.IndexFunc(r.others, l.sheet.lists); i >= 0 {
		return r.src.fault(r.line, "%s is a sample in the labels, but here its name or its text marks it as an annotation", quote(r.others[i])).
			remedy("give that column numbers only, and a name of its own")
	}
	if r.meta != nil {
		l.Report.Samples.Fields = r.meta.names[1:]
	}
	if l.sheet == nil && l.wantsOwnLabels() {
		l.sheet = r.meta
	}
	if l.sheet == nil && l.LabelColumn != "" {
		return r.src.fault(0, "there is no sample metadata here to hold the column %s", quote(l.LabelColumn)).remedy("give a sample sheet as --labels")
	}
	return nil
}

func noGeneIDs(r *matrixReader) error {
	return r.src.fault(r.line, "the genes have no ids").remedy("give a table with gene ids in its first column and sample ids in its header")
}
