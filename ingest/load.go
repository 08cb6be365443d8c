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
	platform   string // of a GEO series
	counts     bool   // the values are read counts, whatever is done to them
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
	return newLoader(ctx, o).load()
}

func (l *loader) load() (*Dataset, error) {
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
	l.matcher.all = len(l.GeneSets) == 0 && !l.predicting()
	if len(wanted) > 0 {
		l.Report.Genes.Wanted, l.Report.Genes.WantedType = len(l.matcher.wanted), string(ident.TypeOf(l.matcher.wanted))
	}
	if len(l.sets) > 0 {
		l.flagDates("the gene sets", l.matcher.wanted, ident.Unknown)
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
	defer r.close()
	l.platform = r.platform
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
	l.Report.Files = slices.Insert(l.Report.Files, 0, r.src.file)
	l.Report.Warnings = slices.Insert(l.Report.Warnings, 0, r.src.warnings...)
	if err := l.chooseTransform(r, g); err != nil {
		return err
	}
	return l.assemble(r.src.name, g)
}
