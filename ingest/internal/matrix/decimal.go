package matrix

import (
	"github.com/ladmpsap/pathway/ingest/internal/notice"
	"github.com/ladmpsap/pathway/ingest/internal/number"
	"github.com/ladmpsap/pathway/ingest/internal/tabular"
)

// findDecimalMark chooses between point and comma, and refuses numbers that
// could as well have thousands separators. It is only a choice: a later cell
// with the other mark is an error, never another number.
func (p *parser) findDecimalMark(t *tabular.Scanner, rows []tabular.Row) error {
	var census number.Census
	for _, r := range rows {
		for i, c := range p.cells[:min(len(p.cells), len(r.Cells))] {
			if c.use == useValue && p.slots[c.slot] >= 0 {
				census.Add(r.Line, r.Cell(i))
			}
		}
	}
	var doubt *number.Cell
	p.point, doubt = census.Mark(p.sep == ';', t.IsWorkbook)
	if p.bare = p.point; p.bare == byte(p.sep) {
		p.bare = '\n' // which no line holds: between commas, 2,3 is two numbers
	}
	if doubt != nil {
		return t.Fault(doubt.Line, "%s could have a decimal mark or a thousands separator", notice.Quote(doubt.Text)).
			Fix("save the table without thousands separators, or with decimal points and more than three decimals")
	}
	return nil
}
