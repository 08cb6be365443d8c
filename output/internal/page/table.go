package page

import (
	"fmt"
	"math"
	"net/url"
	"strconv"
	"strings"
	"unicode"

	"github.com/ladmpsap/pathway/internal/text"
)

// mostRows is the most rows in a table of the page, which must stay small enough to send.
const mostRows = 1000

// Table is rows under a head.
type Table struct {
	Name string // in the plural, for what its rows are
	// Interactive tables can be sorted and searched.
	Interactive bool
	Columns     []Column
	Rows        [][]Cell
	Note        string
}

// Column is the head of a column.
type Column struct {
	Title   string
	Numeric bool
}

// Words heads a column of text.
func Words(title string) Column { return Column{title, false} }

// Numbers heads a column that sorts by its cells' values.
func Numbers(title string) Column { return Column{title, true} }

// Cell is some text, with a detail in small print.
type Cell struct {
	Text, Detail string
	// Value is what a numeric column sorts by. It is empty where there is none.
	Value string
	// Indented sets a row beneath the one before.
	Indented bool

	// The rest describe a gene set. Link is an http or https address, and Aliases are
	// the sets that were merged with it.
	Link       string
	Aliases    []Cell
	Neighbours string
	Remark     string
}

// Plain is a cell of text.
func Plain(s string) Cell { return Cell{Text: s} }

// Measured shows v as format writes it.
func Measured(v float64, format func(float64) string) Cell {
	if math.IsNaN(v) {
		return Plain("-")
	}
	return Cell{Text: format(v), Value: strconv.FormatFloat(v, 'g', 6, 64)}
}

// Counted is a cell with a whole number.
func Counted(n int) Cell { return Cell{Text: text.Int(n), Value: strconv.Itoa(n)} }

// FirstRows returns as many items as a table holds, and notes any that it does not.
func FirstRows[T any](t *Table, items []T, file string) []T {
	if len(items) <= mostRows {
		return items
	}
	t.Note = fmt.Sprintf("This table holds only the first %s of %s %s; see %s for the rest.", text.Int(mostRows), text.Int(len(items)), t.Name, file)
	return items[:mostRows]
}

// Described names a gene set, with its description as a link if it is a web address.
func Described(name, description string) Cell {
	const longest = 200
	cell := Plain(name)
	switch about := strings.TrimSpace(description); {
	case isWebAddress(about):
		cell.Link = about
	case strings.EqualFold(about, "na") || about == name:
	case len([]rune(about)) > longest:
		cell.Detail = string([]rune(about)[:longest]) + "…"
	default:
		cell.Detail = about
	}
	return cell
}

// isWebAddress refuses one with a user's name, which can pass for another host.
func isWebAddress(s string) bool {
	u, err := url.Parse(s)
	return err == nil && (u.Scheme == "http" || u.Scheme == "https") && u.Hostname() != "" && u.User == nil &&
		s == text.Printable(s) && !strings.ContainsFunc(s, unicode.IsSpace)
}
