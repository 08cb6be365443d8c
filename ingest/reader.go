package ingest

import (
	"context"
	"slices"

	"github.com/apache/arrow/go/v15/arrow"

	"github.com/ladmpsap/pathway/ingest/internal/matrix"
)

// Layout describes a matrix as its file has it, whatever its rows stand for.
type Layout struct {
	// Corner is the header's cell above the rows' ids.
	Corner string
	// Columns are the names of the columns of values.
	Columns []string
	// NamedRows and NamedColumns are false where the file has no such names.
	// The rows or columns are then called "1", "2" and so on.
	NamedRows, NamedColumns bool
	// SamplesIn is SamplesInColumns or SamplesInRows.
	SamplesIn Orientation
}

// Reader streams the rows of a matrix as Arrow record batches, in the file's
// order and with ids and values as read. A batch has the string column "id",
// the file's other text columns, and last "values": a fixed-size list of
// float64 with one element for each of Layout.Columns, NaN where missing.
// Where one batch ends and the next begins is not specified.
type Reader struct{ matrix *matrix.Reader }

// NewReader opens o.Expression, and reads as far as its header. Of the other
// options it needs only Stdin, SamplesIn, CountColumn, Zeros, Threads and Progress.
// The caller must close the Reader.
func NewReader(ctx context.Context, o Options) (_ *Reader, err error) {
	defer publish(&err)
	r, err := openAlone(ctx, o)
	if err != nil {
		return nil, err
	}
	if err := r.Start(); err != nil {
		r.Close()
		return nil, err
	}
	return &Reader{r}, nil
}

// openAlone opens a matrix whose orientation no other input helps to decide.
func openAlone(ctx context.Context, o Options) (*matrix.Reader, error) {
	if err := o.complete(); err != nil {
		return nil, err
	}
	r, err := o.openMatrix(ctx, nil, "")
	if err != nil {
		return nil, err
	}
	r.Orient(matrix.Orientation(o.SamplesIn), matrix.Evidence{})
	return r, nil
}

func layoutOf(r *matrix.Reader) Layout {
	columns := slices.Clone(r.Columns) // the parsers are using them
	return Layout{Corner: r.Corner, Columns: columns, NamedRows: r.NamedRows, NamedColumns: r.NamedColumns, SamplesIn: Orientation(r.SamplesIn)}
}

// Layout returns the layout of the matrix.
func (r *Reader) Layout() Layout { return layoutOf(r.matrix) }

// Read returns the next batch, which the caller must release, or io.EOF once
// the whole file has been read and found sound.
func (r *Reader) Read() (_ arrow.Record, err error) {
	defer publish(&err)
	return r.matrix.Read()
}

// File describes the input. It is complete once Read has returned io.EOF.
func (r *Reader) File() File { return File(r.matrix.Src.File) }

// Warnings returns what was odd about the file, once Read has returned io.EOF.
func (r *Reader) Warnings() []string { return r.matrix.Src.Warnings }

// Close stops the reading and closes the file. Batches stay valid, and Read
// returns an error from then on.
func (r *Reader) Close() { r.matrix.Close() }
