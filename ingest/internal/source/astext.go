package source

import (
	"bufio"
	"errors"
	"io"

	"github.com/ladmpsap/pathway/ingest/internal/columnar"
	"github.com/ladmpsap/pathway/ingest/internal/stream"
)

// asText runs a function that yields rows of cells, and returns them as the
// lines of a TSV, so that one scanner serves workbooks and typed tables too.
// Rows are padded to the widest so far, because their empty ends are not stored.
func (s *Source) asText(produce func(emit func(cells []string) error) error) io.Reader {
	pr, pw := io.Pipe()
	done := make(chan struct{})
	s.cleanup = append(s.cleanup, func() { _ = pr.Close(); <-done })
	go func() {
		defer close(done)
		out, width := bufio.NewWriter(pw), 1
		run := func() (err error) {
			defer columnar.Recover(&err)
			return produce(func(cells []string) error {
				if len(cells) == 0 { // a blank line needs no padding
					return out.WriteByte('\n')
				}
				line := out.AvailableBuffer()
				for i := range max(width, len(cells)) {
					if i < len(cells) {
						line = stream.AppendCell(line, cells[i])
					}
					line = append(line, '\t')
				}
				width, line[len(line)-1] = max(width, len(cells)), '\n'
				_, err := out.Write(line)
				return errors.Join(err, s.Ctx.Err())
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
func (s *Source) columnarText(table *columnar.Reader) io.Reader {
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
