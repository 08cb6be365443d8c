package ingest

import (
	"context"
	"slices"

	"github.com/ladmpsap/pathway/ingest/internal/ident"
)

// A loader carries one call of Load through its stages.
type loader struct {
	Options
	*Dataset
	ctx        context.Context
	sheet      *sheet
	sets       []listedSet
	idTable    *idTable
	matcher    *matcher
	inspecting bool
}

func newLoader(ctx context.Context, o Options) *loader {
	return &loader{Options: o, Dataset: &Dataset{Report: Report{Files: []File{}, Warnings: []string{}}}, ctx: ctx}
}

// Load reads and joins the inputs of a study. The matrix streams past once,
// and only the values of wanted genes and labelled samples are kept. With
// neither gene sets nor genes in o, every gene is wanted.
//
// A fault in the inputs is reported as an *Error.
func Load(ctx context.Context, o Options) (*Dataset, error) {
	l := newLoader(ctx, o)
	if err := l.readSmallFiles(); err != nil {
		return nil, err
	}
	if err := l.readMatrix(); err != nil {
		return nil, err
	}
	return l.Dataset, nil
}

// readSmallFiles comes first: they say what to keep, and their faults show at once.
func (l *loader) readSmallFiles() (err error) {
	if err := l.complete(); err != nil {
		return err
	}
	if l.Labels != "" {
		parse := func(s *source) (*sheet, error) { return readSheet(s, l.CLSOrder) }
		if l.sheet, err = readWhole(l.ctx, roleLabels, l.Labels, &l.Options, &l.Report, parse); err != nil {
			return err
		}
	}
	if l.sets, err = l.readGeneSets(); err != nil {
		return err
	}
	wanted := slices.Clone(l.Genes)
	for _, set := range l.sets {
		wanted = append(wanted, set.members...)
	}
	l.matcher = newMatcher(distinct(wanted), l.Match)
	l.matcher.all = len(l.GeneSets) == 0 && len(l.Genes) == 0
	if len(wanted) > 0 {
		l.Report.Genes.Wanted, l.Report.Genes.WantedType = len(l.matcher.wanted), string(ident.TypeOf(l.matcher.wanted))
	}
	if l.IDMap != "" {
		l.idTable, err = readWhole(l.ctx, roleIDMap, l.IDMap, &l.Options, &l.Report, readIDTable)
	}
	return err
}

func (l *loader) readMatrix() error {
	r, err := openMatrix(l.ctx, &l.Options)
	if err != nil {
		return err
	}
	defer r.Close()
	if err := l.prepare(r); err != nil {
		return err
	}
	gather := l.gatherRows
	if r.SamplesIn == SamplesInRows {
		gather = l.gatherColumns
	}
	g, err := gather(r, l.sheet)
	if err != nil {
		return err
	}
	l.Report.Files = slices.Insert(l.Report.Files, 0, r.File())
	l.Report.Warnings = slices.Insert(l.Report.Warnings, 0, r.Warnings()...)
	if err := l.chooseTransform(r, g); err != nil {
		return err
	}
	return l.assemble(r.src.name, g)
}

// prepare settles what the header and the first rows can: the orientation, the
// columns of the id map, and the source of the labels.
func (l *loader) prepare(r *Reader) (err error) {
	known := l.matcher
	if l.idTable != nil {
		known = newMatcher(l.idTable.shared(slices.Concat(r.preview, r.Columns)), MatchExact)
	}
	r.orient(l.SamplesIn, evidence{sheet: l.sheet, isGene: func(id string) bool {
		gene, _ := known.find(id)
		return gene != "" && !known.all
	}})
	l.Report.Samples.In = r.SamplesIn
	if r.meta != nil {
		l.Report.Samples.Fields = r.meta.names[1:]
	}
	genes, namedGenes, namedSamples := r.preview, r.NamedRows, r.NamedColumns
	if r.SamplesIn == SamplesInRows {
		genes, namedGenes, namedSamples = r.Columns, r.NamedColumns, r.NamedRows
		l.Report.Samples.Fields = r.notes
	}
	switch {
	case !namedGenes && !l.matcher.all || r.SamplesIn == SamplesInColumns && areIntegers(genes) && l.sheet.lists(r.Corner):
		return r.src.fault(r.line, "the genes have no ids").remedy("give a table with gene ids in its first column and sample ids in its header")
	case !namedSamples && l.sheet != nil && !l.sheet.positional:
		return r.src.fault(r.line, "the samples have no ids, so labels cannot be matched to them").remedy("add a header of sample ids")
	case l.idTable != nil && len(genes) > 0:
		if l.matcher.idMap, err = l.idTable.joinOn(genes, l.matcher); err != nil {
			return err
		}
		l.Report.Genes.MapFrom, l.Report.Genes.MapTo, l.idTable = l.matcher.idMap.from, l.matcher.idMap.to, nil
	}
	if l.sheet == nil && l.wantsOwnLabels() {
		l.sheet = r.meta
	}
	if l.sheet == nil && l.LabelColumn != "" && r.SamplesIn == SamplesInColumns {
		return r.src.fault(0, "there is no sample metadata here to hold the column %s", quote(l.LabelColumn)).remedy("give a sample sheet as --labels")
	}
	return nil
}

// wantsOwnLabels reports whether metadata in the matrix's file should serve as labels.
func (l *loader) wantsOwnLabels() bool {
	return l.LabelColumn != "" || l.Options.Positive != "" && !l.predicting()
}
