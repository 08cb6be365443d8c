package ingest

import "slices"

// isShort recognises R's header, which has no cell above the row names: every
// row has one more cell, and that is not just a trailing separator.
func isShort(header row, rows []row) bool {
	width, filled := header.extent()+1, false
	for _, r := range rows {
		if len(r.cells) < width {
			return false
		}
		filled = filled || r.cell(width-1) != ""
	}
	return filled && header.cell(0) != ""
}

// isPadded reports whether a short header has been through a spreadsheet. There an
// unnamed last column looks the same as R's unnamed first one.
func (t *scanner) isPadded(header row, rows []row) bool {
	return t.file.Format == formatWorkbook || len(header.cells) >= len(rows[0].cells)
}

// checkShortHeader refuses to move a matrix's names one column to the right
// unless they can only be meant so; first is the first of them.
func (t *scanner) checkShortHeader(header row, first string, rows []row) error {
	width := header.extent()
	switch padded := t.isPadded(header, rows); {
	case padded && (isIDName(first) || isSampleName(first) || slices.Contains(column(rows, width), "")):
		return t.unnamedLastColumn(header)
	case padded:
		t.warn("the last column has no name, so the names were moved one column to the right, as R writes them; check that %s is not the name of the ids", quote(first))
	case isIDName(first) && !isMostlyText(column(rows, 1)) && !isCounting(column(rows, 0)):
		return t.fault(header.line, "the header has %s, but the rows have %d", count(width, "cell"), width+1).
			remedy("add the missing sample name")
	}
	return nil
}

func (t *scanner) unnamedLastColumn(header row) error {
	return t.fault(header.line, "the last column has no name").
		remedy("name or delete it; or, if every name stands one column too far left, insert a cell before the first")
}
