package ingest

import (
	"cmp"
	"context"
	"slices"

	"github.com/ladmpsap/pathway/ingest/internal/cohort"
	"github.com/ladmpsap/pathway/ingest/internal/geneid"
	"github.com/ladmpsap/pathway/ingest/internal/geneset"
	"github.com/ladmpsap/pathway/ingest/internal/ident"
	"github.com/ladmpsap/pathway/ingest/internal/matrix"
	"github.com/ladmpsap/pathway/ingest/internal/notice"
	"github.com/ladmpsap/pathway/ingest/internal/sheet"
	"github.com/ladmpsap/pathway/ingest/internal/source"
	"github.com/ladmpsap/pathway/ingest/internal/tabular"
	"github.com/ladmpsap/pathway/ingest/internal/values"
	"github.com/ladmpsap/pathway/internal/msigdb"
	"github.com/ladmpsap/pathway/internal/seq"
	"github.com/ladmpsap/pathway/outcome"
)

// A loader carries one call of Load through its stages. It is the only place where
// the inner packages meet.
type loader struct {
	Options
	*Dataset
	ctx        context.Context
	inspecting bool
	labels     cohort.Options
	sheet      *sheet.Sheet
	sets       []geneset.Set
	idMap      *geneid.Table
	fetched    map[string]msigdb.File // by path
	reader     *matrix.Reader
	matching   *geneid.Matching
	scale      values.Scale
	warnings   notice.Warnings
}

func newLoader(ctx context.Context, o Options) *loader {
	return &loader{Options: o, Dataset: &Dataset{Report: Report{Files: []File{}}}, ctx: ctx, warnings: notice.Warnings{}, fetched: map[string]msigdb.File{}}
}

// Load reads and joins the inputs of a study. The matrix streams past once,
// and only the values of wanted genes and labelled samples are kept. With
// neither gene sets nor genes in o, every gene is wanted.
//
// A fault in the inputs is reported as an *Error.
func Load(ctx context.Context, o Options) (_ *Dataset, err error) {
	defer publish(&err)
	return newLoader(ctx, o).load()
}

func (l *loader) load() (*Dataset, error) {
	defer l.finish()
	if err := l.readSmallFiles(); err != nil {
		return nil, err
	}
	if err := l.readMatrix(); err != nil {
		return nil, err
	}
	return l.Dataset, nil
}

// finish closes the matrix, and reports what every stage can add to.
func (l *loader) finish() {
	if l.reader != nil {
		l.reader.Close()
	}
	l.Report.Warnings = l.warnings
	if m, report := l.matching, &l.Report.Genes; m != nil {
		report.Used, report.MapFrom, report.MapTo = m.Used, m.MapFrom, m.MapTo
		report.Dropped, report.Loose = omissions(m.Dropped), looseMatches(m.Loose)
	}
}

// wantsAll reports whether nothing says which genes to keep.
func (l *loader) wantsAll() bool { return len(l.GeneSets) == 0 && !l.predicting() }

// readSmallFiles comes first: they say what to keep, and their faults show at once.
func (l *loader) readSmallFiles() error {
	if err := l.complete(); err != nil {
		return err
	}
	o := &l.Options
	l.setOutcome(outcome.Outcome{Kind: outcome.Kind(o.Outcome)})
	l.labels = cohort.Options{
		Kind: l.Response.Kind, LabelColumn: o.LabelColumn, TimeColumn: o.TimeColumn, EventColumn: o.EventColumn,
		Positive: o.Positive, Negative: cmp.Or(o.Negative, o.ReferenceClass), Columns: o.Columns, Exclude: o.Exclude, Inspecting: l.inspecting,
	}
	if l.predicting() {
		if err := l.labels.ForModel(l.ModelPositive, l.ModelNegative, l.ModelClasses); err != nil {
			return err
		}
	}
	for _, path := range append([]string{l.Labels}, l.MoreLabels...) {
		if err := l.readWhole(source.RoleLabels, path, l.readSheet); err != nil {
			return err
		}
	}
	if err := l.fetchNames(); err != nil {
		return err
	}
	sets := geneset.Collection{Exact: l.Match == MatchExact}
	for _, path := range l.GeneSets {
		var listed []geneset.Set
		read := func(s *source.Source) (err error) { listed, err = geneset.Read(s); return err }
		if err := l.readWhole(source.RoleGeneSets, path, read); err != nil {
			return err
		}
		if err := sets.Add(listed); err != nil {
			return err
		}
	}
	l.sets = sets.Sets()
	if err := l.readWhole(source.RoleOnlyGenes, l.OnlyGenes, l.readOnlyGenes); err != nil {
		return err
	}
	wanted := l.wanted()
	if len(wanted) > 0 {
		l.Report.Genes.Wanted, l.Report.Genes.WantedType = len(wanted), string(ident.TypeOf(wanted))
	}
	err := l.readIDMap()
	genes := geneid.Options{Wanted: wanted, Map: l.idMap, Files: l.GeneSets, All: l.wantsAll(), Exact: l.Match == MatchExact, Model: l.predicting()}
	if l.Reference != nil {
		genes.Known = l.Reference.Genes
	}
	l.matching = geneid.New(genes, &l.warnings)
	return err
}

// wanted returns the distinct genes of the model or the sets, sorted.
func (l *loader) wanted() []string {
	wanted := slices.Clone(l.Genes)
	for _, set := range l.sets {
		wanted = append(wanted, set.Members...)
	}
	return seq.Distinct(wanted)
}

// readIDMap does nothing the second time.
func (l *loader) readIDMap() error {
	if l.idMap != nil {
		return nil
	}
	return l.readWhole(source.RoleIDMap, l.IDMap, func(s *source.Source) (err error) { l.idMap, err = geneid.ReadTable(s); return err })
}

// readWhole hands a small input to read, if it is given, and records it.
func (l *loader) readWhole(role, path string, read func(*source.Source) error) error {
	if path == "" && role != source.RoleGeneSets {
		return nil
	}
	s := source.New(l.ctx, role, path)
	if err := s.Open(l.Stdin); err != nil {
		return err
	}
	defer s.Close()
	if err := read(s); err != nil {
		return err
	}
	if err := s.Finish(); err != nil {
		return err
	}
	if file, ok := l.fetched[path]; ok {
		s.File.Name, s.File.Version = file.Name.String(), file.Release
	}
	l.Report.Files, l.warnings = append(l.Report.Files, File(s.File)), append(l.warnings, s.Warnings...)
	return nil
}

func (l *loader) readSheet(s *source.Source) error {
	earlier := l.sheet
	t, err := tabular.NewScanner(s)
	switch {
	case err != nil:
	case matrix.HasMetadata(t):
		l.sheet, err = matrix.ReadMetadata(t)
	default:
		l.sheet, err = sheet.Read(t, sheet.CLSOrder(l.CLSOrder))
	}
	if err != nil || earlier == nil {
		return err
	}
	var key string
	if l.sheet, key, err = earlier.Merge(l.sheet); key != "" {
		s.File.Format += ", joined by " + notice.Quote(key)
	}
	return err
}

// openOnce reads the matrix as far as its header, unless that is done.
func (l *loader) openOnce(wanted ident.Type) (err error) {
	if l.reader == nil {
		l.reader, err = l.openMatrix(l.ctx, l.sheet, wanted)
	}
	return err
}

func (l *loader) readMatrix() (err error) {
	if err := l.openOnce(ident.Type(l.Report.Genes.WantedType)); err != nil {
		return err
	}
	r := l.reader
	if err := l.prepare(r); err != nil {
		return err
	}
	rows := r
	if r.SamplesIn == matrix.SamplesInRows {
		if rows, err = l.turn(r); err != nil {
			return err
		}
	}
	g, err := l.gather(rows)
	defer func() {
		if err != nil && g != nil && g.aside != nil {
			g.aside.Release()
		}
	}()
	if err != nil {
		return err
	}
	l.Report.Files = slices.Insert(l.Report.Files, 0, File(r.Src.File))
	l.warnings = slices.Insert(l.warnings, 0, r.Src.Warnings...)
	if err := l.chooseScale(r, g); err != nil {
		return err
	}
	return l.assemble(r, g)
}
