package ingest

import (
	"cmp"
	"context"
	"errors"
	"io"
	"io/fs"
	"os"

	"github.com/apache/arrow/go/v15/arrow"
)

// A header is what a format knows before its first row. Its SamplesIn is
// empty if the format leaves that open.
type header struct {
	Layout
	format   string
	line     int      // of the column names
	notes    []string // names of the text columns beside the ids
	others   []string // names of the columns that were judged to be neither ids nor values
	preview  []string // ids of the first rows
	counts   bool     // the format holds read counts
	chosen   bool     // they are one of several columns for the sample
	folder   bool     // the samples are files, in the order of their names
	platform string   // GEO's id of the array
	meta     *sheet   // sample metadata in the file
}

func (h *header) schema() *arrow.Schema { return batchSchema(h.notes, len(h.Columns)) }

// A body yields the rows of a matrix, and then io.EOF.
type body interface {
	next() (arrow.Record, error)
	stop()
}

// A matrixReader yields the batches of any matrix.
type matrixReader struct {
	header
	src      *source
	body     body
	progress func(done, total int64)
	rows     int
	err      error
}

// openAlone opens a matrix whose orientation no other input helps to decide.
func openAlone(ctx context.Context, o Options) (*matrixReader, error) {
	if err := o.complete(); err != nil {
		return nil, err
	}
	r, err := openMatrix(ctx, &o)
	if err != nil {
		return nil, err
	}
	r.orient(o.SamplesIn, evidence{})
	return r, nil
}

func openMatrix(ctx context.Context, o *Options) (*matrixReader, error) {
	if o.Expression == "" {
		return nil, fault("", 0, "no matrix is given").remedy("name its file")
	}
	src, open := newSource(ctx, roleExpression, o.Expression), openFolder
	if info, err := os.Stat(o.Expression); err != nil || !info.IsDir() || o.perSample || o.Expression == "-" {
		if err := src.open(o.Stdin); err != nil {
			return nil, err
		}
		open = openFile
	}
	r := &matrixReader{src: src, progress: o.Progress}
	var err error
	if r.header, r.body, err = open(src, o); err != nil {
		src.close()
		return nil, err
	}
	src.file.Format = r.format
	if o.CountColumn != "" && !r.chosen && !o.perSample {
		src.warn("--count-column is not used: this input has one column for each sample")
	}
	return r, nil
}

func openFile(s *source, o *Options) (header, body, error) {
	switch table, err := s.openColumnar(); {
	case err != nil:
		return header{}, nil, err
	case table != nil:
		return openTyped(s, table, o)
	}
	return openText(s, o)
}

// read returns the next batch, or io.EOF once the whole file has been found sound.
func (r *matrixReader) read() (arrow.Record, error) {
	if r.err != nil {
		return nil, r.err
	}
	batch, err := r.body.next()
	if errors.Is(err, io.EOF) {
		err = r.end()
	}
	if r.progress != nil {
		r.progress(r.src.done.Load(), r.src.size)
	}
	if r.err = err; err != nil {
		return nil, err
	}
	if !r.NamedRows {
		batch = numberRows(batch, r.rows)
	}
	if r.rows += int(batch.NumRows()); r.rows > maxRows {
		batch.Release()
		r.err = r.src.tooManyRows(0)
		return nil, r.err
	}
	return batch, nil
}

func (r *matrixReader) end() error {
	if err := r.src.finish(); err != nil {
		return err
	}
	switch {
	case r.rows > 0:
		return io.EOF
	case r.format == formatSeries:
		return r.src.fault(0, "this series matrix has no rows of values, as is usual for RNA-seq").
			remedy("download the counts from the series' supplementary files, and give this file as --labels")
	}
	return r.src.fault(r.line, "there are no rows of values below the header").remedy("check that the file was written in full")
}

func (r *matrixReader) each(visit func(arrow.Record) error) error { return eachBatch(r.read, visit) }

// eachBatch calls visit with every remaining batch, which is valid during the call.
func eachBatch(next func() (arrow.Record, error), visit func(arrow.Record) error) error {
	for {
		batch, err := next()
		if errors.Is(err, io.EOF) {
			return nil
		}
		if err == nil {
			err = visit(batch)
			batch.Release()
		}
		if err != nil {
			return err
		}
	}
}

func (r *matrixReader) close() {
	r.err = cmp.Or(r.err, fs.ErrClosed)
	r.body.stop()
	r.src.close()
}
