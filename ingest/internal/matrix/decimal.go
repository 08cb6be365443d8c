package matrix

import (
	"strings"

	"github.com/ladmpsap/pathway/ingest/internal/ident"
	"github.com/ladmpsap/pathway/ingest/internal/notice"
	"github.com/ladmpsap/pathway/ingest/internal/number"
	"github.com/ladmpsap/pathway/ingest/internal/tabular"
)

// markUse counts the numbers that are written with one mark, point or comma.
type markUse struct {
	certain  int         // such as 0,5, where the mark cannot separate thousands
	doubtful int         // such as 1,234
	example  tabular.Row // the first doubtful cell
}

// findDecimalMark chooses between point and comma, and refuses numbers that
// could as well have thousands separators. It is only a choice: a later cell
// with the other mark is an error, never another number.
func (p *parser) findDecimalMark(t *tabular.Scanner, rows []tabular.Row) error {
	var points, commas markUse
	var small, large int // whole numbers from 10 to 999, and above
	for _, r := range rows {
		for i, c := range p.cells[:min(len(p.cells), len(r.Cells))] {
			switch cell := strings.TrimPrefix(r.Cell(i), "-"); {
			case c.use != useValue || p.slots[c.slot] < 0:
			case strings.Contains(cell, "."):
				points.add(r.Line, cell, '.')
			case strings.Contains(cell, ","):
				commas.add(r.Line, cell, ',')
			case ident.IsInteger(cell) && len(cell) > 3:
				large++
			case ident.IsInteger(cell) && len(cell) > 1:
				small++
			}
		}
	}
	p.point = '.'
	chosen := points
	if commas.total() > points.total() || p.sep == ';' && points.total() == 0 {
		p.point, chosen = ',', commas
	}
	if p.bare = p.point; p.bare == byte(p.sep) {
		p.bare = '\n' // which no line holds: between commas, 2,3 is two numbers
	}
	stored := p.point == '.' && t.IsWorkbook
	if stored || chosen.certain > 0 || chosen.doubtful == 0 || large > 0 {
		return nil
	}
	// Counts with separators look like this: whole below 1000, marked from there on.
	likeCounts := 5*small > chosen.doubtful
	if likeCounts || p.sep != ';' && p.point == ',' {
		return t.Fault(chosen.example.Line, "%s could have a decimal mark or a thousands separator", notice.Quote(chosen.example.Cell(0))).
			Fix("save the table without thousands separators, or with decimal points and more than three decimals")
	}
	return nil
}

func (m *markUse) total() int { return m.certain + m.doubtful }

func (m *markUse) add(line int, cell string, mark byte) {
	if _, kind := number.Parse([]byte(cell), mark); kind != number.Finite {
		return
	}
	whole, fraction, _ := strings.Cut(cell, string(mark))
	if len(fraction) != 3 || !ident.IsInteger(whole+fraction) || len(whole) == 0 || len(whole) > 3 || whole[0] == '0' {
		m.certain++
	} else if m.doubtful++; m.doubtful == 1 {
		m.example = tabular.Row{Line: line, Cells: []string{cell}}
	}
}
