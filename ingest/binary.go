package ingest

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"os"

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

// randomAccess serves the formats whose index is at the end. What comes from a
// pipe or is compressed goes to a temporary file first.
func (s *source) randomAccess() (*io.SectionReader, error) {
	if s.disk != nil && s.Compression == "" {
		return io.NewSectionReader(s.disk, 0, s.size), nil
	}
	f, err := s.tempFile()
	if err != nil {
		return nil, err
	}
	size, err := io.Copy(f, s.Reader)
	if path := new(os.PathError); errors.As(err, &path) && path.Path == f.Name() {
		return nil, scratchFailure(err)
	}
	if err != nil {
		return nil, s.explain(err, 0)
	}
	return io.NewSectionReader(f, 0, size), nil
}

// tempFile returns a file that lasts until s is closed.
func (s *source) tempFile() (*os.File, error) {
	f, err := os.CreateTemp("", "pathway-*")
	if err != nil {
		return nil, scratchFailure(err)
	}
	removed := os.Remove(f.Name()) == nil // where an open file can go, even a kill leaves nothing
	s.cleanup = append(s.cleanup, func() {
		if _ = f.Close(); !removed {
			_ = os.Remove(f.Name())
		}
	})
	return f, nil
}

func scratchFailure(err error) error {
	return fmt.Errorf("cannot use a temporary file (set TMPDIR to a folder with room): %w", err)
}

// asText runs a function that yields rows of cells, and returns them as the
// lines of a TSV, so that one scanner serves workbooks and typed tables too.
// Rows are padded to the widest so far, because their empty ends are not stored.
func (s *source) asText(produce func(emit func(cells []string) error) error) io.Reader {
	pr, pw := io.Pipe()
	done := make(chan struct{})
	s.cleanup = append(s.cleanup, func() { _ = pr.Close(); <-done })
	go func() {
		defer close(done)
		out, width := bufio.NewWriter(pw), 1
		run := func() (err error) {
			defer columnar.Recover(&err)
			return produce(func(cells []string) error {
				line := out.AvailableBuffer()
				for i := range max(width, len(cells)) {
					if i < len(cells) {
						line = appendCell(line, cells[i])
					}
					line = append(line, '\t')
				}
				width, line[len(line)-1] = max(width, len(cells)), '\n'
				_, err := out.Write(line)
				return errors.Join(err, s.ctx.Err())
			})
		}
		err := run()
		if err == nil {
			err = out.Flush()
		}
		pw.CloseWithError(err)
	}()
	return pr
}

// columnarText returns a typed table as text, with its header.
func (s *source) columnarText(table *columnar.Reader) io.Reader {
	return s.asText(func(emit func([]string) error) error {
		cells := make([]string, table.Schema.NumFields())
		for c := range cells {
			cells[c] = table.Schema.Field(c).Name
		}
		if err := emit(cells); err != nil {
			return err
		}
		for {
			batch, err := table.Read()
			if errors.Is(err, io.EOF) {
				return nil
			}
			for i := 0; err == nil && i < int(batch.NumRows()); i++ {
				for c := range cells {
					cells[c] = columnar.Text(batch.Column(c), i)
				}
				err = emit(cells)
			}
			if err != nil {
				return err
			}
		}
	})
}
