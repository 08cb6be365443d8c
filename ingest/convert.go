package ingest

import (
	"context"
	"io"
	"slices"

	"github.com/apache/arrow/go/v15/arrow"

	"github.com/ladmpsap/pathway/ingest/internal/ident"
)

// Format is a format that Convert writes.
type Format string

// The formats. Each holds an ordinary table: a column of gene ids, then a
// column for each sample.
const (
	FormatTSV         Format = "tsv"
	FormatArrow       Format = "arrow" // the IPC file format, also known as Feather
	FormatArrowStream Format = "arrow-stream"
	FormatParquet     Format = "parquet"
)

// Convert writes o.Expression to w, with genes in rows.
//
// Under TransformNone, which is not the default, and with no labels, genes or id
// map, the rows stream through in their order, with ids and values as read.
// Otherwise the result is the matrix that [Load] returns, which is held in memory.
// After an error, what has been written is to be discarded; an Arrow stream then
// lacks the end that [Reader] requires.
func Convert(ctx context.Context, o Options, w io.Writer, format Format) (*Report, error) {
	if err := o.complete(); err != nil {
		return nil, err
	}
	if err := choose("the format", &format, FormatTSV, FormatArrow, FormatArrowStream, FormatParquet); err != nil {
		return nil, err
	}
	selects := o.Labels != "" || o.wantsOwnLabels() || len(o.GeneSets) > 0 || o.predicting()
	if selects || o.Transform != TransformNone || o.IDMap != "" {
		return convertLoaded(ctx, o, w, format)
	}
	r, err := openAlone(ctx, o)
	if err != nil {
		return nil, err
	}
	defer r.close()
	report := &Report{Samples: SampleReport{In: r.SamplesIn}, Values: ValueReport{Transform: TransformNone, Reason: asRequested}}
	rows := r
	if r.SamplesIn == SamplesInRows {
		if rows, err = r.turned(&report.Samples); err != nil {
			return nil, err
		}
	}
	if err := copyRows(rows, w, format); err != nil {
		return nil, err
	}
	report.Files, report.Warnings = []File{r.src.file}, r.src.warnings
	report.Samples.Read, report.Samples.Kept = report.Samples.Read+len(rows.Columns), len(rows.Columns)
	report.Genes = GeneReport{Read: rows.rows, Used: rows.rows, Kept: rows.rows}
	return report, nil
}

func convertLoaded(ctx context.Context, o Options, w io.Writer, format Format) (*Report, error) {
	l := newLoader(ctx, o)
	d, err := l.load()
	if err != nil {
		return nil, err
	}
	defer d.Matrix.Release()
	if genes := d.Report.Genes; l.counts && o.Transform == TransformNone && genes.Used < genes.Read {
		d.Report.warn("%d of %d rows of counts were not written, so a later log-CPM will use smaller library sizes; give --transform logcpm now to use the whole",
			genes.Read-genes.Used, genes.Read)
	}
	out, err := newTableWriter(w, format, &header{Layout: Layout{Columns: d.Matrix.Samples(), NamedRows: true, NamedColumns: true}})
	for i, gene := range d.Matrix.Genes() {
		if err == nil {
			err = out.add([]string{gene}, d.Matrix.Row(i))
		}
		if err == nil {
			err = ctx.Err()
		}
	}
	if err != nil {
		return nil, err
	}
	return &d.Report, out.close()
}

func copyRows(r *matrixReader, w io.Writer, format Format) error {
	if err := checkSampleIDs(r.src.name, r.line, r.Columns); err != nil {
		return err
	}
	var out tableWriter
	text := []int{0}
	err := r.each(func(batch arrow.Record) (err error) {
		if out == nil {
			if format != FormatTSV {
				text = idColumns(batch)
			}
			h := r.header
			h.notes = pick(append([]string{""}, r.notes...), text)[1:]
			out, err = newTableWriter(w, format, &h)
		}
		for i := 0; err == nil && i < int(batch.NumRows()); i++ {
			err = out.add(pick(rowText(batch, i), text), rowValues(batch, i))
		}
		return err
	})
	if err != nil {
		return err
	}
	return out.close()
}

// idColumns returns the text columns of a batch that gene sets could match.
func idColumns(batch arrow.Record) []int {
	columns := []int{0}
	for c := 1; c < int(batch.NumCols())-1; c++ {
		cells := make([]string, batch.NumRows())
		for i := range cells {
			cells[i] = rowText(batch, i)[c]
		}
		name := batch.ColumnName(c)
		if isIDName(name) || isDescriptionName(name) && !slices.ContainsFunc(cells, isNoID) && ident.TypeOf(cells) != ident.Unknown {
			columns = append(columns, c)
		}
	}
	return columns
}

// turned reads a matrix with samples in rows, and returns it with genes in rows.
func (r *matrixReader) turned(report *SampleReport) (*matrixReader, error) {
	all := &spill{src: r.src, genes: withoutNotes(r.Columns)}
	h := header{Layout: Layout{NamedRows: r.NamedColumns, NamedColumns: r.NamedRows}}
	err := r.eachSample(report, func(id string, _ row, values []float64) error {
		h.Columns = append(h.Columns, id)
		return all.add(values)
	})
	if err != nil {
		return nil, err
	}
	if len(r.notes) > 0 {
		r.src.warn("columns that describe the samples were not written: %s", quoteList(r.notes, 6))
	}
	return &matrixReader{header: h, src: r.src, body: all}, nil
}
