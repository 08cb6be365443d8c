package xlsx

import (
	"bytes"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"regexp"
	"strconv"
	"strings"
)

// The size of a worksheet.
const maxRows, maxColumns = 1 << 20, 1 << 14

// Rows calls visit with the cells of each row from the first, up to the last that is not
// empty. They are valid during the call. A merged range has its value in all of its cells.
func (b *Book) Rows(s Sheet, visit func(cells []string) error) error {
	m, err := b.findMerges(s)
	if err != nil {
		return err
	}
	visit = b.limitText(visit)
	return b.rows(s, true, func(row int, cells []string) error { return visit(m.fill(row, cells)) })
}

// Head returns the first rows that are not empty, and no more once they have so many cells.
func (b *Book) Head(s Sheet, mostRows, mostCells int) (rows [][]string, err error) {
	enough := errors.New("enough rows")
	keep := b.limitText(func(cells []string) error {
		mostCells -= len(cells)
		if len(cells) > 0 {
			rows = append(rows, append([]string{}, cells...))
		}
		if len(rows) >= mostRows || mostCells < 0 {
			return enough
		}
		return nil
	})
	err = b.rows(s, false, func(_ int, cells []string) error { return keep(cells) })
	if errors.Is(err, enough) {
		return rows, nil
	}
	return rows, err
}

// rows refuses a formula without a result if it is strict, and otherwise takes it for empty.
func (b *Book) rows(s Sheet, strict bool, visit func(row int, cells []string) error) error {
	return b.read(s.part, func(r io.Reader) error {
		d, row := b.newDecoder(s.part, r), 0
		var cells []string
		for {
			token, err := d.Token()
			if errors.Is(err, io.EOF) { // the archive has then checked the part's sum
				return nil
			}
			start, ok := token.(xml.StartElement)
			if err == nil && ok && start.Name.Local == "row" {
				next, _ := strconv.Atoi(attribute(start, "r"))
				for row++; err == nil && row < next && next <= maxRows; row++ {
					err = visit(row, nil)
				}
				if err == nil {
					cells, err = b.readRow(d, strict, cells[:0])
				}
				if err == nil {
					err = visit(row, cells)
				}
			}
			if err != nil {
				return err
			}
		}
	})
}

func (b *Book) readRow(d *decoder, strict bool, cells []string) ([]string, error) {
	for column := 0; ; {
		token, err := d.Token()
		if _, isEnd := token.(xml.EndElement); isEnd || err != nil {
			return cells, err
		}
		start, ok := token.(xml.StartElement)
		if !ok {
			continue
		}
		c, err := readContent(d)
		text := c.text
		if err == nil && start.Name.Local == "c" {
			column++
			if attribute(start, "r") != "" {
				column, _ = place(attribute(start, "r"))
			}
			text, err = b.cell(text, attribute(start, "t"), attribute(start, "s"))
		}
		switch {
		case err != nil:
			return nil, err
		case strict && c.isUncalculated(attribute(start, "t")):
			return nil, &Refusal{
				fmt.Sprintf("the workbook has formulas that were never calculated, as in cell %.12q", attribute(start, "r")),
				"open it in a spreadsheet program and save it, which stores their results",
			}
		case text == "" || start.Name.Local != "c":
		case column <= len(cells) || column > maxColumns:
			return nil, fmt.Errorf("the cell %q is out of place", attribute(start, "r"))
		default:
			cells = append(append(cells, make([]string, column-1-len(cells))...), text)
		}
	}
}

// content is what a cell or a shared string holds.
type content struct {
	text            string
	formula, stored bool // it has a formula; an element for a value
}

// readContent consumes an element. Its texts count if it has any, and otherwise its value. That
// leaves out formulas, and the readings that go with Japanese text.
func readContent(d *decoder) (c content, err error) {
	var value, text []byte
	for outer, inside, reading := d.depth, "", false; d.depth >= outer; {
		token, err := d.Token()
		switch token := token.(type) {
		case xml.StartElement:
			inside = token.Name.Local
			c.formula, c.stored, reading = c.formula || inside == "f", c.stored || inside == "v" || inside == "t", reading || inside == "rPh"
		case xml.EndElement:
			inside, reading = "", reading && token.Name.Local != "rPh"
		case xml.CharData:
			if inside == "v" {
				value = append(value, token...)
			} else if inside == "t" && !reading {
				text = append(text, token...)
			}
		}
		if err != nil {
			return c, err
		}
		if len(value)+len(text) > maxCellBytes {
			return c, longCell()
		}
	}
	if text == nil {
		text = value
	}
	c.text = string(text)
	return c, nil
}

// isUncalculated tells a formula that has no result from one whose result is the empty text.
func (c content) isUncalculated(kind string) bool {
	return c.formula && c.text == "" && (!c.stored || kind != "str" && kind != "inlineStr")
}

func attribute(e xml.StartElement, name string) string {
	for _, a := range e.Attr {
		if a.Name.Local == name {
			return a.Value
		}
	}
	return ""
}

// place reads a reference such as AB12. Both count from 1.
func place(reference string) (column, row int) {
	digits := strings.TrimLeft(reference, "ABCDEFGHIJKLMNOPQRSTUVWXYZ")
	for _, letter := range reference[:min(4, len(reference)-len(digits))] {
		column = 26*column + int(letter-'A'+1)
	}
	row, _ = strconv.Atoi(digits)
	return column, row
}

// merges copies the values of merged ranges into their other cells, as the rows pass.
type merges struct {
	ends  map[[2]int][2]int // the last column and row of each, by its first
	below []carried         // by column, from 0
	width int               // of the widest row so far
}

type carried struct {
	text    string
	lastRow int
}

var mergeCell = regexp.MustCompile(`^mergeCell\s+ref=["']([A-Z]+\d+):([A-Z]+\d+)`)

// findMerges only searches the worksheet's bytes: the ranges follow the cells, which it would
// take as long again to parse.
func (b *Book) findMerges(s Sheet) (*merges, error) {
	const longest = 64
	m := &merges{ends: map[[2]int][2]int{}}
	return m, b.read(s.part, func(r io.Reader) error {
		window := make([]byte, 1<<16)
		for kept := 0; len(m.ends) < maxRows; kept = copy(window, window[len(window)-longest:]) {
			n, err := io.ReadFull(r, window[kept:])
			for rest := window[:kept+n]; ; rest = rest[1:] {
				at := bytes.Index(rest, []byte("mergeCell"))
				if at < 0 {
					break
				}
				rest = rest[at:]
				if found := mergeCell.FindSubmatch(rest[:min(len(rest), longest)]); found != nil {
					var first, last [2]int
					first[0], first[1] = place(string(found[1]))
					last[0], last[1] = place(string(found[2]))
					m.ends[first] = last
				}
			}
			if errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
				break
			} else if err != nil {
				return err
			}
		}
		return nil
	})
}

// fill spreads no title or footnote, which is alone in its row, and no heading over a group
// of columns, which has nothing above it. Those would pass for the header.
func (m *merges) fill(row int, cells []string) []string {
	if len(m.ends) == 0 || len(cells) == 0 {
		return cells
	}
	own, alone := len(cells), strings.Join(cells[:len(cells)-1], "") == ""
	for c := range own {
		end, ok := m.ends[[2]int{c + 1, row}]
		if !ok || alone && end[0] > c+1 {
			continue
		}
		last := max(c+1, min(end[0], m.width))
		m.below = append(m.below, make([]carried, max(0, last-len(m.below)))...)
		for k := c; k < last; k++ {
			m.below[k] = carried{cells[c], end[1]}
		}
	}
	for c, from := range m.below {
		if from.lastRow >= row && from.text != "" {
			cells = append(cells, make([]string, max(0, c+1-len(cells)))...)
			cells[c] = from.text
		}
	}
	m.width = max(m.width, own)
	return cells
}
