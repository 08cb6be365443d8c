package ingest

import (
	"context"
	"io"
	"strings"

	"github.com/apache/arrow/go/v15/arrow"

	"github.com/ladmpsap/pathway/ingest/internal/export"
	"github.com/ladmpsap/pathway/ingest/internal/ident"
	"github.com/ladmpsap/pathway/ingest/internal/matrix"
	"github.com/ladmpsap/pathway/ingest/internal/notice"
	"github.com/ladmpsap/pathway/ingest/internal/record"
	"github.com/ladmpsap/pathway/ingest/internal/tabular"
	"github.com/ladmpsap/pathway/ingest/internal/values"
	"github.com/ladmpsap/pathway/internal/seq"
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
func Convert(ctx context.Context, o Options, w io.Writer, format Format) (_ *Report, err error) {
	defer publish(&err)
	if err := o.complete(); err != nil {
		return nil, err
	}
	if err := choose("the format", &format, FormatTSV, FormatArrow, FormatArrowStream, FormatParquet); err != nil {
		return nil, err
	}
	selects := o.Labels != "" || len(o.Exclude) > 0 || o.wantsOwnLabels() || len(o.GeneSets) > 0 || o.predicting()
	if selects || o.Transform != TransformNone || o.IDMap != "" {
		return convertLoaded(ctx, o, w, format)
	}
	r, err := openAlone(ctx, o)
	if err != nil {
		return nil, err
	}
	defer r.Close()
	report := &Report{Samples: SampleReport{In: Orientation(r.SamplesIn)}, Values: ValueReport{Transform: TransformNone, Reason: values.AsRequested}}
	rows := r
	if r.SamplesIn == matrix.SamplesInRows {
		r.SetAsideTraits(matrix.Evidence{})
		if rows, err = r.Turn(); err != nil {
			return nil, err
		}
		if len(r.Notes) > 0 {
			r.Src.Warn("columns that describe the samples were not written: %s", notice.QuoteList(r.Notes, 6))
		}
		report.Samples.LeftOut = omissions(r.LeftOut)
		report.Samples.Read = r.Rows - len(rows.Columns)
	} else if err := r.SetAside(nil, false); err != nil {
		return nil, err
	}
	rejected, err := copyRows(rows, w, format)
	if err != nil {
		return nil, err
	}
	report.Files, report.Warnings = []File{File(r.Src.File)}, r.Src.Warnings
	report.Samples.Read, report.Samples.Kept = report.Samples.Read+len(rows.Columns), len(rows.Columns)
	kept := rows.Rows
	for _, ids := range rejected {
		kept -= len(ids)
	}
	report.Genes = GeneReport{Read: rows.Rows, Used: kept, Kept: kept}
	report.Values.ZerosMissing = r.ZerosAreMissing()
	if rejected != nil {
		report.Genes.Dropped = omissions(rejected)
	}
	return report, nil
}

func convertLoaded(ctx context.Context, o Options, w io.Writer, format Format) (*Report, error) {
	l := newLoader(ctx, o)
	d, err := l.load()
	if err != nil {
		return nil, err
	}
	defer d.Matrix.Release()
	if genes := d.Report.Genes; l.scale.Counts && o.Transform == TransformNone && genes.Used < genes.Read {
		l.warnings.Add("%d of %d rows of counts were not written, so a later normalisation will use smaller library sizes; give --transform tmm now to use the whole",
			genes.Read-genes.Used, genes.Read)
		d.Report.Warnings = l.warnings
	}
	h := &matrix.Header{Layout: matrix.Layout{Columns: d.Matrix.Samples(), NamedRows: true, NamedColumns: true}}
	h.Counts = l.scale.Counts && o.Transform == TransformNone
	out, err := export.NewWriter(w, export.Format(format), h)
	for i, gene := range d.Matrix.Genes() {
		if err == nil {
			err = out.Add([]string{gene}, d.Matrix.Row(i))
		}
		if err == nil {
			err = ctx.Err()
		}
	}
	if err != nil {
		return nil, err
	}
	return &d.Report, out.Close()
}

// copyRows returns the ids of the rows that it did not write: those that are no genes, and would
// pass for genes without the column that marks them. A spike-in keeps its id, so it is written.
func copyRows(r *matrix.Reader, w io.Writer, format Format) (rejected notice.Omissions, err error) {
	if err := r.CheckSampleIDs(); err != nil {
		return nil, err
	}
	var out export.Writer
	text := []int{0}
	err = r.Each(func(batch arrow.Record) (err error) {
		if out == nil {
			if format != FormatTSV {
				text = idColumns(batch)
			}
			h := r.Header
			h.Notes = seq.Select(append([]string{""}, r.Notes...), text)[1:]
			out, err = export.NewWriter(w, export.Format(format), &h)
		}
		for i := 0; err == nil && i < int(batch.NumRows()); i++ {
			cells := record.Text(batch, i)
			if reason := r.Rejects(cells); reason != "" && matrix.RejectsID(cells[0]) == "" {
				rejected.Add(reason, strings.Clone(cells[0]))
			} else {
				err = out.Add(seq.Select(cells, text), record.Values(batch, i))
			}
		}
		return err
	})
	if err != nil {
		return nil, err
	}
	return rejected, out.Close()
}

// idColumns returns the text columns of a batch that gene sets could match.
func idColumns(batch arrow.Record) []int {
	columns := []int{0}
	for c := 1; c < int(batch.NumCols())-1; c++ {
		cells := make([]string, batch.NumRows())
		for i := range cells {
			cells[i] = record.Text(batch, i)[c]
		}
		name := batch.ColumnName(c)
		kind := ident.TypeOf(cells)
		if tabular.IsIDName(name) || tabular.IsEntrezName(name) || kind != ident.Unknown && kind != ident.Entrez && 2*len(seq.Distinct(cells)) > len(cells) {
			columns = append(columns, c)
		}
	}
	return columns
}
