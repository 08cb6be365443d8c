package tabular

import (
	"slices"

	"github.com/ladmpsap/pathway/ingest/internal/ident"
	"github.com/ladmpsap/pathway/ingest/internal/notice"
	"github.com/ladmpsap/pathway/internal/text"
)

// IsShort recognises R's header, which has no cell above the row names: every
// row has one more cell, and that is not just a trailing separator.
func IsShort(header Row, rows []Row) bool {
	width, filled := header.Extent()+1, false
	for _, r := range rows {
		if len(r.Cells) < width {
			return false
		}
		filled = filled || r.Cell(width-1) != ""
	}
	return filled && header.Cell(0) != ""
}

// isPadded reports whether a short header has been through a spreadsheet. There an
// unnamed last column looks the same as R's unnamed first one.
func (t *Scanner) isPadded(header Row, rows []Row) bool {
	return t.IsWorkbook || len(header.Cells) >= len(rows[0].Cells)
}

// CheckShortHeader refuses to move a matrix's names one column to the right
// unless they can only be meant so; first is the first of them.
func (t *Scanner) CheckShortHeader(header Row, first string, rows []Row) error {
	width := header.Extent()
	switch padded := t.isPadded(header, rows); {
	case padded && (IsIDName(first) || IsSampleName(first) || slices.Contains(Column(rows, width), "")):
		return t.unnamedLastColumn(header)
	case padded:
		t.Warn("the last column has no name, so the names were moved one column to the right, as R writes them; check that %s is not the name of the ids", notice.Quote(first))
	case IsIDName(first) && !IsMostlyText(Column(rows, 1)) && !ident.IsCounting(Column(rows, 0)):
		return t.Fault(header.Line, "the header has %s, but the rows have %d", text.Count(width, "cell"), width+1).
			Fix("add the missing sample name")
	}
	return nil
}

func (t *Scanner) unnamedLastColumn(header Row) error {
	return t.Fault(header.Line, "the last column has no name").
		Fix("name or delete it; or, if every name stands one column too far left, insert a cell before the first")
}
