package ingest

import (
	"regexp"
	"strconv"
	"strings"
)

// gctFiller is what version 1.3 writes for a missing value.
const gctFiller = -666

var gctVersion = regexp.MustCompile(`^#\s*1[.,][23]\b`)

func isGCT(firstLine string) bool { return gctVersion.MatchString(firstLine) }

// planGCT reads versions 1.2 and 1.3. The line of sizes tells them apart,
// because files are known that carry the wrong version.
func planGCT(t *scanner) (*plan, error) {
	t.nextLine()
	line, _ := t.nextLine()
	sizesLine := t.lines.Count()
	sizes, ok := integers(string(line))
	if err := t.failure(); err != nil {
		return nil, err
	}
	if !ok || len(sizes) != 2 && len(sizes) != 4 {
		return nil, t.fault(sizesLine, "a GCT file's second line gives its sizes, but this is %s", quote(string(line))).
			remedy("write the numbers of rows and samples there")
	}
	t.detect()
	head, err := t.need("its header")
	if err != nil {
		return nil, err
	}
	p := newPlan("GCT 1.2", head.line, SamplesInColumns)
	p.declared, p.declaredLine = sizes[0], sizesLine
	notes, fields := 1, 0
	if len(sizes) == 4 {
		p.format, p.filler, notes, fields = "GCT 1.3", gctFiller, sizes[2], sizes[3]
	}
	names := head.trimmed()
	if found := len(names) - 1 - notes; found != sizes[1] {
		return nil, t.fault(head.line, "line %d declares %s, but the header has %d after its %s",
			sizesLine, count(sizes[1], "sample"), max(found, 0), count(1+notes, "label column")).
			remedy("correct the number or the header")
	}
	p.addID(names[0])
	for _, name := range names[1 : 1+notes] {
		p.addNote(name)
	}
	p.addValues(names[1+notes:]...)
	if fields > 0 {
		p.meta, err = readGCTFields(t, names, 1+notes, fields)
	}
	return p, err
}

// readGCTFields reads the rows of sample metadata; first is the first sample's cell.
func readGCTFields(t *scanner, names []string, first, fields int) (*sheet, error) {
	meta := newSampleSheet(t.name, names[0], names[first:])
	for range fields {
		r, err := t.need("the end of its sample metadata")
		if err != nil {
			return nil, err
		}
		if len(r.cells) < len(names) || r.extent() > len(names) {
			return nil, raggedRow(t.name, r.line, len(r.cells), len(names))
		}
		for i := range len(names) - first {
			if cell := r.cell(first + i); cell != strconv.Itoa(gctFiller) {
				meta.set(i, r.cell(0), cell)
			}
		}
	}
	return meta, nil
}

// words splits a line of GCT or CLS that a spreadsheet may have padded and quoted.
func words(line string) []string {
	return strings.FieldsFunc(line, func(r rune) bool { return strings.ContainsRune(" \t,;\"\u00a0", r) })
}

// integers reads a line of numbers that are not negative.
func integers(line string) (values []int, ok bool) {
	for _, word := range words(line) {
		v, err := strconv.Atoi(word)
		if err != nil || v < 0 {
			return nil, false
		}
		values = append(values, v)
	}
	return values, true
}
