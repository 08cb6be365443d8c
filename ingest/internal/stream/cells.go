package stream

import (
	"bytes"
	"strings"

	"github.com/ladmpsap/pathway/internal/text"
)

// Separator is the byte between the cells of a line.
type Separator byte

// Blanks separates cells by runs of spaces and tabs.
const Blanks Separator = ' '

// Cut returns the first cell of line, without its quotes, and the text after
// the separator; more is false if it was the last cell. A quote that does not
// enclose a whole cell is an ordinary character.
func (s Separator) Cut(line []byte) (cell, rest []byte, more bool) {
	cell, rest, more, _ = s.cut(line)
	return cell, rest, more
}

// Width returns the number of cells in line.
func (s Separator) Width(line []byte) (n int) {
	for more := true; more; n++ {
		_, line, more = s.Cut(line)
	}
	return n
}

// Unclosed reports whether a cell of line opens a quote and never closes it.
func (s Separator) Unclosed(line []byte) bool {
	for more := bytes.IndexByte(line, '"') >= 0; more; {
		var open bool
		if _, line, more, open = s.cut(line); open {
			return true
		}
	}
	return false
}

func (s Separator) cut(line []byte) (cell, rest []byte, more, open bool) {
	if s == Blanks {
		line = bytes.TrimLeft(line, " \t")
	}
	if quoted, ok := bytes.CutPrefix(trimSpaces(line), []byte{'"'}); ok {
		end := closingQuote(quoted)
		if open = end < 0; !open {
			after, rest, more := s.cutPlain(quoted[end+1:])
			if len(trimSpaces(after)) == 0 {
				return unescape(quoted[:end]), rest, more, false
			}
		}
	}
	cell, rest, more = s.cutPlain(line)
	return cell, rest, more, open
}

func (s Separator) cutPlain(line []byte) (cell, rest []byte, more bool) {
	if s != Blanks {
		i := bytes.IndexByte(line, byte(s))
		if i < 0 {
			return line, nil, false
		}
		return line[:i], line[i+1:], true
	}
	i := bytes.IndexAny(line, " \t")
	if i < 0 {
		return line, nil, false
	}
	rest = bytes.TrimLeft(line[i:], " \t")
	return line[:i], rest, len(rest) > 0
}

// closingQuote finds the first quote that is neither doubled nor, as R writes
// it, escaped by a backslash. A backslash before the last quote is a path's.
func closingQuote(b []byte) int {
	for i := 0; i < len(b); i++ {
		if b[i] != '"' {
			continue
		}
		escaped := i > 0 && b[i-1] == '\\' && i+1 < len(b) && !bytes.ContainsAny(b[i+1:i+2], ",;\t")
		switch {
		case escaped:
		case i+1 < len(b) && b[i+1] == '"':
			i++
		default:
			return i
		}
	}
	return -1
}

func unescape(cell []byte) []byte {
	if bytes.IndexByte(cell, '"') < 0 {
		return cell
	}
	cell = bytes.ReplaceAll(cell, []byte(`""`), []byte(`"`))
	return bytes.ReplaceAll(cell, []byte(`\"`), []byte(`"`))
}

func trimSpaces(b []byte) []byte {
	for len(b) > 0 && b[0] == ' ' {
		b = b[1:]
	}
	return b
}

// IsBlank reports whether line holds nothing but separators, spaces and quotes.
func IsBlank(line []byte) bool {
	return len(bytes.TrimLeft(line, " \t\r,;\"")) == 0
}

// Detect returns the separator of lines: the tab if half of them have one,
// and otherwise the one that gives most lines the same number of cells.
func Detect(lines [][]byte) Separator {
	tabs := 0
	for _, line := range lines {
		if bytes.IndexByte(line, '\t') >= 0 {
			tabs++
		}
	}
	if 2*tabs >= len(lines) {
		return '\t'
	}
	// Semicolons go first and win ties, because they come with decimal commas.
	best, most := Separator('\t'), 0
	for _, s := range []Separator{';', ',', '|', Blanks} {
		if s == Blanks && 2*most >= len(lines) {
			break
		}
		if n := s.agreement(lines); n > most {
			best, most = s, n
		}
	}
	return best
}

// agreement counts the lines that have the commonest width above one.
func (s Separator) agreement(lines [][]byte) int {
	most, widths := 0, map[int]int{}
	for _, line := range lines {
		width := s.Width(line)
		widths[width]++
		if width > 1 {
			most = max(most, widths[width])
		}
	}
	return most
}

var breaks = strings.NewReplacer("\t", " ", "\n", " ", "\r", " ")

// AppendCell keeps text on its line and in its column of a TSV.
func AppendCell(line []byte, s string) []byte { return append(line, text.Quoted(breaks.Replace(s))...) }
