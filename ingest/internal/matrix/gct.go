package matrix

import (
	"strconv"

	"github.com/ladmpsap/pathway/ingest/internal/notice"
	"github.com/ladmpsap/pathway/ingest/internal/sheet"
	"github.com/ladmpsap/pathway/ingest/internal/tabular"
	"github.com/ladmpsap/pathway/internal/text"
)

// gctFiller is what version 1.3 writes for a missing value.
const gctFiller = -666

// planGCT reads versions 1.2 and 1.3. The line of sizes tells them apart,
// because files are known that carry the wrong version.
func planGCT(t *tabular.Scanner) (*plan, error) {
	t.NextLine()
	line, _ := t.NextLine()
	sizesLine := t.Lines.Count()
	sizes, ok := tabular.Integers(string(line))
	if err := t.Failure(); err != nil {
		return nil, err
	}
	if !ok || len(sizes) != 2 && len(sizes) != 4 {
		return nil, t.Fault(sizesLine, "a GCT file's second line gives its sizes, but this is %s", notice.Quote(string(line))).
			Fix("write the numbers of rows and samples there")
	}
	t.Detect()
	head, err := t.Need("its header")
	if err != nil {
		return nil, err
	}
	p := newPlan("GCT 1.2", head.Line, SamplesInColumns)
	p.declared, p.declaredLine = sizes[0], sizesLine
	notes, fields := 1, 0
	if len(sizes) == 4 {
		p.Format, p.filler, notes, fields = "GCT 1.3", gctFiller, sizes[2], sizes[3]
	}
	names := head.Trimmed()
	if found := len(names) - 1 - notes; found != sizes[1] {
		return nil, t.Fault(head.Line, "line %d declares %s, but the header has %d after its %s",
			sizesLine, text.Count(sizes[1], "sample"), max(found, 0), text.Count(1+notes, "label column")).
			Fix("correct the number or the header")
	}
	p.addID(names[0])
	for _, name := range names[1 : 1+notes] {
		p.addNote(name)
	}
	p.addValues(names[1+notes:]...)
	if fields > 0 {
		p.Meta, err = readGCTFields(t, names, 1+notes, fields)
	}
	return p, err
}

// readGCTFields reads the rows of sample metadata; first is the first sample's cell.
func readGCTFields(t *tabular.Scanner, names []string, first, fields int) (*sheet.Sheet, error) {
	meta := sheet.New(t.Name, names[0], names[first:])
	for range fields {
		r, err := t.Need("the end of its sample metadata")
		if err != nil {
			return nil, err
		}
		if len(r.Cells) < len(names) || r.Extent() > len(names) {
			return nil, tabular.RaggedRow(t.Name, r.Line, len(r.Cells), len(names))
		}
		for i := range len(names) - first {
			if cell := r.Cell(first + i); cell != strconv.Itoa(gctFiller) {
				meta.Set(i, r.Cell(0), cell)
			}
		}
	}
	return meta, nil
}
