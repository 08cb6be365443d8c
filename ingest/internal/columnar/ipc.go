package columnar

import (
	"errors"
	"io"

	"github.com/apache/arrow/go/v15/arrow"
	"github.com/apache/arrow/go/v15/arrow/ipc"
)

// OpenStream reads Arrow's streaming format. The stream must close with its
// end marker: without it, a writer that died would pass for one that finished.
func OpenStream(r io.Reader) (_ *Reader, err error) {
	defer Recover(&err)
	checked, err := checkStream(endless{r})
	if err != nil {
		return nil, err
	}
	stream, err := ipc.NewReader(checked, ipc.WithAllocator(new(bounded)))
	if err != nil {
		return nil, err
	}
	return &Reader{Schema: stream.Schema(), read: func() (arrow.Record, error) {
		if stream.Next() {
			return stream.Record(), nil
		}
		if err := stream.Err(); err != nil {
			return nil, err
		}
		if n, _ := r.Read(make([]byte, 1)); n > 0 {
			return nil, errors.New("data follow the end of the stream")
		}
		return nil, io.EOF
	}}, nil
}

// endless is a reader whose end is always unexpected.
type endless struct{ r io.Reader }

func (e endless) Read(p []byte) (int, error) {
	n, err := e.r.Read(p)
	if errors.Is(err, io.EOF) {
		err = io.ErrUnexpectedEOF
	}
	return n, err
}

// OpenFile reads Arrow's file format, which is also Feather's version 2.
func OpenFile(r *io.SectionReader) (_ *Reader, err error) {
	defer Recover(&err)
	if err := checkFile(r); err != nil {
		return nil, err
	}
	file, err := ipc.NewFileReader(r, ipc.WithAllocator(new(bounded)))
	if err != nil {
		return nil, err
	}
	next := 0
	return &Reader{Schema: file.Schema(), read: func() (arrow.Record, error) {
		next++
		if next > file.NumRecords() {
			return nil, io.EOF
		}
		batch, err := file.Record(next - 1)
		if errors.Is(err, io.EOF) {
			err = io.ErrUnexpectedEOF
		}
		return batch, err
	}}, nil
}

// NewStreamWriter writes Arrow's streaming format.
func NewStreamWriter(w io.Writer, schema *arrow.Schema) Writer {
	return ipc.NewWriter(w, ipc.WithSchema(schema))
}

// NewFileWriter writes Arrow's file format.
func NewFileWriter(w io.Writer, schema *arrow.Schema) (Writer, error) {
	return ipc.NewFileWriter(&teller{w: w}, ipc.WithSchema(schema))
}

// A teller answers the only seek that the file writer makes, for its position.
// It also keeps the Parquet writer from closing w.
type teller struct {
	w       io.Writer
	written int64
}

func (t *teller) Write(p []byte) (int, error) {
	n, err := t.w.Write(p)
	t.written += int64(n)
	return n, err
}

func (t *teller) Seek(offset int64, whence int) (int64, error) {
	if offset != 0 || whence != io.SeekCurrent {
		return 0, errors.ErrUnsupported
	}
	return t.written, nil
}
