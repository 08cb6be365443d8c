package output

import (
	"fmt"
	"math"
	"net/url"
	"strconv"
	"strings"
	"unicode"

	"github.com/ladmpsap/pathway/ingest"
	"github.com/ladmpsap/pathway/internal/text"
)

// pageRows is the most rows in a table of the page, which must stay small enough to send.
const pageRows = 1000

type pageTable struct {
	Name string // in the plural, for what its rows are
	// Interactive tables can be sorted and searched.
	Interactive bool
	Columns     []pageColumn
	Rows        [][]pageCell
	Note        string
}

type pageColumn struct {
	Title   string
	Numeric bool
}

func words(title string) pageColumn   { return pageColumn{title, false} }
func numbers(title string) pageColumn { return pageColumn{title, true} }

type pageCell struct {
	Text, Detail string
	// Value is what a numeric column sorts by. It is empty where there is none.
	Value string

	// The rest describe a gene set. Link is an http or https address, and Aliases are
	// the sets that were merged with it.
	Link       string
	Aliases    []pageCell
	Neighbours string
}

func plain(s string) pageCell { return pageCell{Text: s} }

// measured shows v as format writes it.
func measured(v float64, format func(float64) string) pageCell {
	if math.IsNaN(v) {
		return plain("-")
	}
	return pageCell{Text: format(v), Value: strconv.FormatFloat(v, 'g', 6, 64)}
}

func counted(n int) pageCell { return pageCell{Text: text.Int(n), Value: strconv.Itoa(n)} }

func threeDigits(v float64) string { return fmt.Sprintf("%#.3g", v) }

// firstRows returns as many items as a table holds, and notes any that it does not.
func firstRows[T any](t *pageTable, items []T, file string) []T {
	if len(items) <= pageRows {
		return items
	}
	t.Note = fmt.Sprintf("This table holds only the first %s of %s %s; see %s for the rest.", text.Int(pageRows), text.Int(len(items)), t.Name, file)
	return items[:pageRows]
}

// setCell names a set, with its description as a link if it is a web address.
func setCell(set ingest.GeneSet) pageCell {
	const longest = 200
	cell := plain(set.Name)
	switch about := strings.TrimSpace(set.Description); {
	case isWebAddress(about):
		cell.Link = about
	case strings.EqualFold(about, "na") || about == set.Name:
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
