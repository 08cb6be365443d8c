package matrix

import (
	"bytes"
	"slices"
	"strings"

	"github.com/apache/arrow/go/v15/arrow"
	"github.com/apache/arrow/go/v15/arrow/memory"

	"github.com/ladmpsap/pathway/ingest/internal/notice"
	"github.com/ladmpsap/pathway/ingest/internal/number"
	"github.com/ladmpsap/pathway/ingest/internal/record"
	"github.com/ladmpsap/pathway/ingest/internal/stream"
	"github.com/ladmpsap/pathway/ingest/internal/tabular"
	"github.com/ladmpsap/pathway/internal/seq"
)

func infiniteValue(e *notice.Error) error {
	return e.Fix("write NA for an infinite value; if it is the log of 0, add 1 before taking logs, or give the unlogged values")
}

// A parser turns blocks of lines into batches. It is safe for concurrent use.
type parser struct {
	*plan
	file    string
	schema  *arrow.Schema
	mem     memory.Allocator
	runs    []int // for each cell, the number of values in a row that start at it
	columns []int // those to keep; nil is all
	slots   []int // see slotsOf
	point   byte  // the decimal mark
	bare    byte  // the decimal mark of numbers without quotes
}

// parsed is what one block held.
type parsed struct {
	batch   arrow.Record
	err     error
	flaws   []flaw
	rows    int  // with summary rows
	endLine int  // of the end marker; 0 if it is not here
	guessed bool // some text was not UTF-8
}

func newParser(file string, p *plan, columns []int) *parser {
	runs := make([]int, len(p.cells)+1)
	for i := len(p.cells) - 1; i >= 0; i-- {
		if p.cells[i].use == useValue {
			runs[i] = 1 + runs[i+1]
		}
	}
	slots, width := slotsOf(columns, len(p.Columns))
	return &parser{plan: p, file: file, schema: record.Schema(p.Notes, width), mem: new(record.Recycler), runs: runs, columns: columns, slots: slots}
}

// parse reads a block whose first line has the given number.
func (p *parser) parse(block []byte, lineNumber int) (out parsed) {
	// A row has a byte for each cell at least, whatever the header claims.
	batch := record.NewBuilder(p.mem, p.schema, min(stream.CountLines(block), len(block)/len(p.cells)+2))
	text := make([]string, 1+len(p.Notes))
	var all []float64 // a row's values, if only some are kept
	if p.columns != nil {
		all = make([]float64, len(p.Columns))
	}
	lineNumber--
	for line := range bytes.Lines(block) {
		line, lineNumber = stream.TrimEnd(line), lineNumber+1
		switch {
		case stream.IsBlank(line):
			continue
		case out.endLine > 0:
			out.err = textAfterEnd(p.file, out.endLine)
		case p.endMarker != "" && bytes.HasPrefix(bytes.TrimLeft(line, ` "`), []byte(p.endMarker)):
			out.endLine = lineNumber
		default:
			out.err = p.addRow(batch, line, lineNumber, text, all, &out)
		}
		if out.err != nil {
			break
		}
	}
	out.batch = batch.Finish()
	return out
}

func (p *parser) addRow(batch *record.Builder, line []byte, lineNumber int, text []string, all []float64, out *parsed) error {
	values := batch.Values(batch.Rows())
	if p.columns == nil {
		all = values
	}
	if err := p.row(line, lineNumber, text, all, out); err != nil {
		if line[0] == '#' && p.sep.Width(line) != len(p.cells) {
			return nil // a comment
		}
		if p.sep.Unclosed(line) {
			return notice.Fault(p.file, lineNumber, "a quote opens here and does not close on this line").Fix("remove the quote, or the line break inside the cell")
		}
		return err
	}
	out.rows++
	if isSummaryRow(text[0]) {
		return nil
	}
	if p.columns != nil {
		seq.SelectInto(values, all, p.columns)
	}
	if p.filler != 0 {
		blankOut(values, p.filler)
	}
	batch.Add(text...)
	return nil
}

func (p *parser) row(line []byte, lineNumber int, text []string, values []float64, out *parsed) error {
	rest, more := line, true
	var bad error
	for i := 0; i < len(p.cells); i++ {
		if run := p.runs[i]; run > 0 && more {
			slot := p.cells[i].slot
			cells, size := number.Row(values[slot:slot+run], rest, byte(p.sep), p.bare)
			rest, more = rest[min(size, len(rest)):], size <= len(rest)
			if p.sep == stream.Blanks {
				rest = bytes.TrimLeft(rest, " \t")
				more = len(rest) > 0
			}
			if i += cells; i == len(p.cells) {
				break
			}
		}
		if !more {
			return tabular.RaggedRow(p.file, lineNumber, i, len(p.cells))
		}
		var cell []byte
		cell, rest, more = p.sep.Cut(rest)
		switch {
		case p.store(p.cells[i], cell, text, values, out):
		case p.noteFlaw == nil || p.cells[i].use != useValue:
			return p.badCell(line, lineNumber, i, cell)
		case bad == nil:
			bad = p.badCell(line, lineNumber, i, cell)
		}
	}
	if more && !stream.IsBlank(rest) {
		return tabular.RaggedRow(p.file, lineNumber, p.sep.Width(line), len(p.cells))
	}
	if bad != nil {
		out.flaws = append(out.flaws, flaw{slices.Clone(text), bad})
	}
	return nil
}

// store puts a cell in its place, and reports whether it is fit for that.
func (p *parser) store(c cellPlan, cell []byte, text []string, values []float64, out *parsed) bool {
	switch c.use {
	case useEmpty:
		return stream.IsBlank(cell)
	case useText:
		var guessed bool
		text[c.slot], guessed = stream.String(cell)
		out.guessed = out.guessed || guessed
	case useValue:
		var kind number.Kind
		values[c.slot], kind = number.Parse(cell, p.point)
		return kind == number.Finite || kind == number.Missing || p.slots[c.slot] < 0
	}
	return true
}

// badCell explains why cell i of a line could not be stored.
func (p *parser) badCell(line []byte, lineNumber, i int, cell []byte) error {
	text, _ := stream.String(cell)
	if width := p.sep.Width(line); width < len(p.cells) {
		return tabular.RaggedRow(p.file, lineNumber, width, len(p.cells))
	}
	if p.cells[i].use == useEmpty {
		return notice.Fault(p.file, lineNumber, "cell %d holds %s, but its column has no name", i+1, notice.Quote(text)).
			Fix("name the column in the header, or delete it")
	}
	name := notice.Quote(p.Columns[p.cells[i].slot])
	if _, kind := number.Parse(cell, p.point); kind == number.Infinite {
		return infiniteValue(notice.Fault(p.file, lineNumber, "cell %d (column %s) is %s", i+1, name, notice.Quote(text)))
	}
	e := notice.Fault(p.file, lineNumber, "cell %d (column %s) is %s, which is not a number", i+1, name, notice.Quote(text))
	switch {
	case tabular.KindOf(text) == number.Finite || tabular.KindOf(strings.ReplaceAll(text, ".", "")) == number.Finite:
		return e.Fix("write all numbers with the same decimal mark, here %q, and no thousands separators", p.point)
	case lineNumber == p.Line+1:
		return e.Fix("correct it; if this row is a second header, move it to the sample sheet")
	}
	return e.Fix("correct it, or write NA for a missing value")
}
