package xlsx

import (
	"encoding/xml"
	"fmt"
	"io"

	"golang.org/x/net/html/charset"
)

// These limits keep a small file from taking much time or memory. docs/inputs.md states them.
const (
	maxDepth     = 100
	maxCellBytes = 4 << 20  // also of any one tag
	freeBytes    = 32 << 20 // that any workbook may grow to, whatever the ratios
	maxXMLRatio  = 100      // of a part to its packed size
	maxTextRatio = 4        // of a worksheet's text to the workbook's XML
)

// A Refusal is the fault of a workbook that is whole, but cannot be used.
type Refusal struct{ Cause, Remedy string }

func (r *Refusal) Error() string { return r.Cause }

func overLimit(format string, limit int) error {
	return &Refusal{fmt.Sprintf(format, limit), "check that this is the right file; if so, copy the table alone to a new workbook, or give it as CSV"}
}

func longCell() error {
	return overLimit("a cell or a tag is longer than a workbook's limit of %d MiB", maxCellBytes>>20)
}

// A decoder yields the tokens of a part, within the limits.
type decoder struct {
	xml     *xml.Decoder
	part    io.Reader
	left    int64 // bytes that the part may still unpack to
	pending int   // bytes read since the last token
	depth   int
}

func (b *Book) newDecoder(part string, r io.Reader) *decoder {
	d := &decoder{part: r, left: freeBytes + maxXMLRatio*int64(min(b.parts[part].CompressedSize64, 1<<40))}
	d.xml = xml.NewDecoder(d)
	d.xml.CharsetReader = charset.NewReaderLabel
	return d
}

// Read feeds d.xml, which would hold a token of any size.
func (d *decoder) Read(p []byte) (int, error) {
	switch {
	case d.pending > maxCellBytes:
		return 0, longCell()
	case d.left < 0:
		return 0, overLimit("the workbook unpacks to more than the limit of %d times its size", maxXMLRatio)
	}
	n, err := d.part.Read(p)
	d.pending, d.left = d.pending+n, d.left-int64(n)
	return n, err
}

func (d *decoder) Token() (xml.Token, error) {
	token, err := d.xml.Token()
	d.pending = 0
	switch token.(type) {
	case xml.StartElement:
		if d.depth++; d.depth > maxDepth {
			return nil, overLimit("the workbook's XML is nested deeper than the limit of %d levels", maxDepth)
		}
	case xml.EndElement:
		d.depth--
	}
	return token, err
}

// limitText ends the visits once the rows, padded to the widest, are far larger than their XML.
// Shared strings, merged ranges and far columns all cost next to nothing to store.
func (b *Book) limitText(visit func(cells []string) error) func(cells []string) error {
	left, width := freeBytes+maxTextRatio*b.size, 0
	return func(cells []string) error {
		if width = max(width, len(cells)); len(cells) > 0 {
			left -= int64(width)
		}
		for _, cell := range cells {
			left -= int64(len(cell))
		}
		if left < 0 {
			return overLimit("repeated text or empty cells make the worksheet's lines longer than the limit of %d times the unpacked workbook", maxTextRatio)
		}
		return visit(cells)
	}
}
