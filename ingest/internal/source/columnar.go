package source

import (
	"bytes"
	"io"

	"github.com/ladmpsap/pathway/ingest/internal/columnar"
	"github.com/ladmpsap/pathway/ingest/internal/notice"
)

// OpenColumnar returns nil if the source is neither Arrow nor Parquet.
func (s *Source) OpenColumnar() (table *columnar.Reader, err error) {
	var open func(*io.SectionReader) (*columnar.Reader, error)
	switch {
	case bytes.HasPrefix(s.head, []byte("\xff\xff\xff\xff")):
		s.File.Format = "Arrow stream"
		table, err = columnar.OpenStream(s.Reader)
	case bytes.HasPrefix(s.head, []byte("ARROW1\x00\x00")):
		s.File.Format, open = "Arrow", columnar.OpenFile
	case bytes.HasPrefix(s.head, []byte("PAR1\x15")): // PAR1 alone is also a gene
		s.File.Format, open = "Parquet", columnar.OpenParquet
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
		return nil, s.Explain(err, 0)
	case table.Schema.NumFields() > MaxColumns:
		return nil, s.TooManyColumns(0)
	case table.Schema.NumFields() == 0:
		return nil, s.Fault(0, "the table has no columns").Fix(NotRightFile)
	}
	if table.Unread != nil {
		s.Warn("columns of lists or of raw bytes were read as empty: %s", notice.QuoteList(table.Unread, 6))
	}
	return table, nil
}
