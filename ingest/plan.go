package ingest

import (
	"cmp"
	"slices"
	"strings"

	"github.com/ladmpsap/pathway/ingest/internal/stream"
)

// A plan says what each cell of a text matrix's rows is. A format's only job
// is to read the lines above the rows and make the plan.
type plan struct {
	header
	cells []cellPlan
	sep   stream.Separator
	point byte // the decimal mark

	declared     int     // the number of rows that the header promises
	declaredLine int     // where it does; 0 if it does not
	endMarker    string  // the line that must close the table, if any
	filler       float64 // a number that means missing, if not 0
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
	return &plan{header: header{Layout: layout, format: format, line: line}}
}

func (p *plan) addID(corner string) {
	p.Corner = corner
	p.cells = append(p.cells, cellPlan{use: useText})
}

func (p *plan) addNote(name string) {
	p.notes = append(p.notes, name)
	p.cells = append(p.cells, cellPlan{useText, len(p.notes)})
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

// openText recognises a text matrix and starts parsing its rows.
func openText(s *source, o *Options) (header, body, error) {
	t, err := newScanner(s)
	if err != nil {
		return header{}, nil, err
	}
	p, err := planMatrix(t, o)
	if err == nil {
		err = p.settle(t)
	}
	if err != nil {
		return header{}, nil, err
	}
	return p.header, startParsing(t, p, o.Threads), nil
}

// planMatrix tells the formats apart by their content.
func planMatrix(t *scanner, o *Options) (*plan, error) {
	switch first, rows := t.first(), t.peek(); {
	case t.failure() != nil:
		return nil, t.failure()
	case isGCT(first):
		return planGCT(t)
	case isSeries(first):
		return planSeries(t)
	case isCLS(rows):
		return nil, t.fault(0, "this is a CLS file, not a matrix").remedy("give it as --labels")
	case strings.HasPrefix(first, "^"):
		return nil, t.fault(0, "this is a GEO SOFT file, not a matrix").
			remedy("download the series matrix file; a platform goes to --id-map")
	case strings.HasSuffix(first, "\tGene Expression"):
		return nil, t.fault(0, "this is the list of features from 10x, which holds no values").remedy("%s", matrixMarket.remedy)
	case isRES(rows):
		return planRES(t)
	}
	return planTable(t, o)
}

// settle completes the plan from the first rows, which t is about to read.
func (p *plan) settle(t *scanner) error {
	rows := t.peek()
	p.takePreview(rows)
	p.sep = t.sep
	return cmp.Or(t.failure(), p.needValues(t.source), p.findDecimalMark(t, rows))
}

func (p *plan) takePreview(rows []row) {
	if i := slices.Index(p.cells, cellPlan{use: useText}); i >= 0 {
		p.preview = column(rows, i)
	}
}

func (p *plan) needValues(s *source) error {
	if len(p.Columns) > 0 {
		return nil
	}
	return s.fault(p.line, "no column holds numbers").remedy("give a table with a header of sample names and a row of values for each gene")
}
