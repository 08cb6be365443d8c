package ingest

import (
	"bytes"
	"io"

	"github.com/ladmpsap/pathway/ingest/internal/columnar"
)

// openColumnar returns nil if the source is neither Arrow nor Parquet.
func (s *source) openColumnar() (table *columnar.Reader, err error) {
	var open func(*io.SectionReader) (*columnar.Reader, error)
	switch {
	case bytes.HasPrefix(s.head, []byte("\xff\xff\xff\xff")):
		s.file.Format = "Arrow stream"
		table, err = columnar.OpenStream(s.Reader)
	case bytes.HasPrefix(s.head, []byte("ARROW1\x00\x00")):
		s.file.Format, open = "Arrow", columnar.OpenFile
	case bytes.HasPrefix(s.head, []byte("PAR1\x15")): // PAR1 alone is also a gene
		s.file.Format, open = "Parquet", columnar.OpenParquet
	default:
		return nil, nil
	}
	if open != nil {
		var whole *io.SectionReader
		if whole, err = s.randomAccess(); err != nil {
			return nil, err
		}
		table, err = open(whole)
	}
	switch {
	case err != nil:
		return nil, s.explain(err, 0)
	case table.Schema.NumFields() > maxColumns:
		return nil, s.tooManyColumns(0)
	case table.Schema.NumFields() == 0:
		return nil, s.fault(0, "the table has no columns").remedy(notRightFile)
	}
	return table, nil
}
