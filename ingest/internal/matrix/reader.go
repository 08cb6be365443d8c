package matrix

import (
	"cmp"
	"context"
	"errors"
	"io"
	"io/fs"
	"os"
	"slices"

	"github.com/apache/arrow/go/v15/arrow"

	"github.com/ladmpsap/pathway/ingest/internal/notice"
	"github.com/ladmpsap/pathway/ingest/internal/record"
	"github.com/ladmpsap/pathway/ingest/internal/sheet"
	"github.com/ladmpsap/pathway/ingest/internal/source"
	"github.com/ladmpsap/pathway/internal/seq"
)

// A Header is what a format knows before its first row. Its SamplesIn is
// empty if the format leaves that open.
type Header struct {
	Layout
	Format   string
	Line     int          // of the column names
	Notes    []string     // names of the text columns beside the ids
	Others   []string     // names of the columns that were judged to be neither ids nor values
	Preview  []string     // ids of the first rows
	Counts   bool         // the format holds read counts
	chosen   bool         // they are one of several columns for the sample
	Folder   bool         // the samples are files, in the order of their names
	Platform string       // GEO's id of the array
	Meta     *sheet.Sheet // sample metadata in the file
	Proteins bool         // it is the table of a proteomics program
	Loose    bool         // no format says which columns are values
	long     *longLayout  // not nil while the rows are those of a long table
	flaws    flaws
	marks    []*mark           // see marked
	rejected map[string]string // why no row of a long table counts for a gene, by its joined ids
}

func (h *Header) needValues(s *source.Source) error {
	if len(h.Columns) > 0 {
		return nil
	}
	return s.Fault(h.Line, "no column holds numbers").Fix("give a table with a header of sample names and a row of values for each gene")
}

// A body yields the rows of a matrix, and then io.EOF.
type body interface {
	// start comes before next, with the increasing columns to yield; nil is all.
	start(columns []int) error
	next() (arrow.Record, error)
	stop()
}

// slotsOf returns the place of each of n columns among those that start was given, or -1, and their number.
func slotsOf(columns []int, n int) (slots []int, width int) {
	if columns == nil {
		return seq.Indices(n), n
	}
	slots = slices.Repeat([]int{-1}, n)
	for slot, c := range columns {
		slots[c] = slot
	}
	return slots, len(columns)
}

// A Reader yields the batches of any matrix.
type Reader struct {
	Header
	Src      *source.Source
	body     body
	progress func(done, total int64)
	Rows     int              // read so far
	LeftOut  notice.Omissions // samples that the format itself sets aside
	// The first batch shows whether the values are a protein table's intensities.
	Intensities bool
	species     string // of nearly all its proteins, if any
	zeros       Zeros
	kept        []int // see Keep
	started     bool
	err         error
}

// Open reads as far as the header. The caller must close the Reader.
func Open(ctx context.Context, o Options) (*Reader, error) {
	if o.Path == "" {
		return nil, notice.Fault("", 0, "no matrix is given").Fix("name its file")
	}
	src, open := source.New(ctx, source.RoleExpression, o.Path), openFolder
	if info, err := os.Stat(o.Path); err != nil || !info.IsDir() || o.perSample || o.Path == "-" {
		if err := src.Open(o.Stdin); err != nil {
			return nil, err
		}
		open = openFile
	}
	r := &Reader{Src: src, progress: o.Progress, zeros: o.Zeros}
	var err error
	if r.Header, r.body, err = open(src, &o); err == nil && r.long != nil {
		r.Header, r.body, err = pivotLong(src, r.Header, r.body, &o)
	}
	if err != nil {
		src.Close()
		return nil, err
	}
	src.File.Format = r.Format
	if o.CountColumn != "" && !r.chosen && !o.perSample {
		src.Warn("--count-column is not used: this input has one column for each sample")
	}
	return r, nil
}

func openFile(s *source.Source, o *Options) (Header, body, error) {
	switch table, err := s.OpenColumnar(); {
	case err != nil:
		return Header{}, nil, err
	case table != nil:
		return openTyped(s, table, o)
	}
	return openText(s, o)
}

// Start ends the time for Keep. Read calls it.
func (r *Reader) Start() error {
	if !r.started && r.err == nil {
		r.started, r.err = true, cmp.Or(r.flaws.among(r.Columns), r.body.start(r.kept))
	}
	return r.err
}

// ZerosAreMissing reports whether they are read so, once there has been a batch.
func (r *Reader) ZerosAreMissing() bool {
	return r.zeros == ZerosMissing || r.zeros != ZerosMeasured && r.Intensities
}

// Read returns the next batch, or io.EOF once the whole file has been found sound.
func (r *Reader) Read() (arrow.Record, error) {
	if err := r.Start(); err != nil {
		return nil, err
	}
	batch, err := r.body.next()
	if errors.Is(err, io.EOF) {
		err = r.end()
	}
	if r.progress != nil {
		r.progress(r.Src.Done.Load(), r.Src.Size)
	}
	r.err = err
	if err != nil {
		return nil, err
	}
	if r.Rows == 0 && r.Proteins {
		r.Intensities, r.species = areIntensities(record.Flat(batch)), mainSpecies(batch)
	}
	if r.ZerosAreMissing() {
		blankOut(record.Flat(batch), 0)
	}
	if !r.NamedRows {
		batch = record.NumberRows(batch, r.Rows)
	}
	if r.Rows += int(batch.NumRows()); r.Rows > source.MaxRows {
		batch.Release()
		r.err = r.Src.TooManyRows(0)
		return nil, r.err
	}
	return batch, nil
}

func (r *Reader) end() error {
	if err := r.Src.Finish(); err != nil {
		return err
	}
	switch {
	case r.Rows > 0:
		return io.EOF
	case r.Format == formatSeries:
		return r.Src.Fault(0, "this series matrix has no rows of values, as is usual for RNA-seq").
			Fix("download the counts from the series' supplementary files, and give this file as --labels")
	}
	return r.Src.Fault(r.Line, "there are no rows of values below the header").Fix("check that the file was written in full")
}

// Each calls visit with every remaining batch, which is valid during the call.
func (r *Reader) Each(visit func(arrow.Record) error) error {
	for {
		batch, err := r.Read()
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

// Close stops the reading and closes the file.
func (r *Reader) Close() {
	r.err = cmp.Or(r.err, fs.ErrClosed)
	r.body.stop()
	r.Src.Close()
}
