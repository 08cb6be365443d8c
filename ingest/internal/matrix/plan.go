package matrix

import (
	"cmp"
	"runtime"
	"slices"
	"strings"

	"github.com/ladmpsap/pathway/ingest/internal/sheet"
	"github.com/ladmpsap/pathway/ingest/internal/source"
	"github.com/ladmpsap/pathway/ingest/internal/stream"
	"github.com/ladmpsap/pathway/ingest/internal/tabular"
)

// A plan says what each cell of a text matrix's rows is. A format's only job
// is to read the lines above the rows and make the plan.
type plan struct {
	Header
	cells []cellPlan
	sep   stream.Separator

	declared     int     // the number of rows that the header promises
	declaredLine int     // where it does; 0 if it does not
	endMarker    string  // the line that must close the table, if any
	filler       float64 // a number that means missing, if not 0

	noteFlaw func(flaw) // if it is nil, a flaw is a fault
}

// A cellPlan places one cell among the text cells or the values of its row.
type cellPlan struct {
	use  cellUse
	slot int
}

type cellUse uint8

const (
	useNothing cellUse = iota
	useEmpty           // under no name, so it must be empty
	useText            // slot 0 is the id; the others are the header's notes
	useValue
)

func newPlan(format string, line int, samplesIn Orientation) *plan {
	layout := Layout{NamedRows: true, NamedColumns: true, SamplesIn: samplesIn}
	return &plan{Header: Header{Layout: layout, Format: format, Line: line}}
}

func (p *plan) addID(corner string) {
	p.Corner = corner
	p.cells = append(p.cells, cellPlan{use: useText})
}

func (p *plan) addNote(name string) {
	p.Notes = append(p.Notes, name)
	p.cells = append(p.cells, cellPlan{useText, len(p.Notes)})
}

func (p *plan) addValues(names ...string) {
	for _, name := range names {
		if name == "" {
			p.add(useEmpty)
			continue
		}
		p.cells = append(p.cells, cellPlan{useValue, len(p.Columns)})
		p.Columns = append(p.Columns, name)
	}
}

func (p *plan) add(use cellUse) { p.cells = append(p.cells, cellPlan{use: use}) }

// openText recognises a text matrix, and reads as far as its rows.
func openText(s *source.Source, o *Options) (Header, body, error) {
	t, err := tabular.NewScanner(s)
	if err != nil {
		return Header{}, nil, err
	}
	p, err := planMatrix(t, o)
	if err != nil {
		return Header{}, nil, err
	}
	p.sep = t.Sep
	b := &textBody{t: t, plan: p, first: t.Peek(), threads: min(cmp.Or(o.Threads, runtime.GOMAXPROCS(0)), maxThreads), quit: make(chan struct{})}
	p.takePreview(b.first)
	return p.Header, b, cmp.Or(t.Failure(), p.needValues(s))
}

// planMatrix tells the formats apart by their content.
func planMatrix(t *tabular.Scanner, o *Options) (*plan, error) {
	switch first, rows := t.First(), t.Peek(); {
	case t.Failure() != nil:
		return nil, t.Failure()
	case tabular.IsGCT(first):
		return planGCT(t)
	case tabular.IsSeries(first):
		return planSeries(t)
	case tabular.IsCLS(rows):
		return nil, t.Fault(0, "this is a CLS file, not a matrix").Fix("give it as --labels")
	case tabular.IsSOFT(first):
		return planDataset(t)
	case strings.HasSuffix(first, "\tGene Expression"):
		return nil, t.Fault(0, "this is the list of features from 10x, which holds no values").Fix("%s", source.MatrixMarket.Remedy)
	case isRES(rows):
		return planRES(t)
	}
	return planTable(t, o)
}

func (p *plan) takePreview(rows []tabular.Row) {
	if i := slices.Index(p.cells, cellPlan{use: useText}); i >= 0 {
		p.Preview = tabular.Column(rows, i)
	}
}

// HasMetadata reports whether t is a matrix of a format that can describe its samples.
func HasMetadata(t *tabular.Scanner) bool {
	return tabular.IsGCT(t.First()) || tabular.IsSeries(t.First()) || tabular.IsSOFT(t.First())
}

// ReadMetadata returns that description, and leaves the values unread.
func ReadMetadata(t *tabular.Scanner) (*sheet.Sheet, error) {
	p, err := planMatrix(t, &Options{})
	if err != nil {
		return nil, err
	}
	t.File.Format = p.Format
	if p.Meta == nil {
		return nil, t.Fault(0, "this is a matrix with no sample metadata").Fix("give a sample sheet or a CLS file as --labels")
	}
	return p.Meta, nil
}
