package ingest

import (
	"cmp"
	"encoding/json"
	"errors"
	"io"
	"math"
	"slices"
	"strings"

	"github.com/apache/arrow/go/v15/arrow"

	"github.com/ladmpsap/pathway/ingest/internal/columnar"
	"github.com/ladmpsap/pathway/ingest/internal/stream"
)

// The metadata of the Arrow and Parquet files that Convert writes.
const (
	versionKey    = "pathway.format_version"
	formatVersion = "1"
	countsKey     = "pathway.counts" // "true" if the values are known to be read counts
)

// A typedBody turns the columns of an Arrow or Parquet table into rows.
type typedBody struct {
	*plan
	src     *source
	table   *columnar.Reader
	order   []int // the table's column for each cell of the plan
	schema  *arrow.Schema
	mem     recycler
	current arrow.Record
	start   int // the first row of current that is still to come
	rows    int
}

func openTyped(s *source, table *columnar.Reader, o *Options) (_ header, _ body, err error) {
	b := &typedBody{plan: newPlan(s.file.Format, 0, ""), src: s, table: table}
	version, ours := table.Schema.Metadata().GetValue(versionKey)
	if ours && version != formatVersion {
		return header{}, nil, s.fault(0, "a later release wrote this file, in format version %s", quote(version)).
			remedy("use that release, or convert the original again")
	}
	if err := b.advance(); errors.Is(err, io.EOF) {
		return header{}, nil, s.fault(0, "the table has no rows").remedy("check that the file was written in full")
	} else if err != nil {
		return header{}, nil, err
	}
	if err := b.planColumns(ours, o); err != nil {
		return header{}, nil, s.explain(err, 0)
	}
	b.schema = b.header.schema()
	return b.header, b, nil
}

// planColumns goes by the columns' types, and by the rules for text where a
// numeric column could be an id or an annotation.
func (b *typedBody) planColumns(ours bool, o *Options) (err error) {
	defer columnar.Recover(&err)
	fields := b.table.Schema.Fields()
	b.order = idFirst(b.table.Schema)
	names, rows := make([]string, len(b.order)), make([]row, min(previewRows, 1+batchValues/len(fields), int(b.current.NumRows())))
	for i, c := range b.order {
		names[i] = fields[c].Name
		for r := range rows {
			rows[r].cells = append(rows[r].cells, columnar.Text(b.current.Column(c), r))
		}
	}
	isText := func(i int) bool { return !columnar.IsNumeric(fields[b.order[i]].Type) }
	if ours {
		counts, _ := b.table.Schema.Metadata().GetValue(countsKey)
		b.counts, b.SamplesIn = counts == "true", SamplesInColumns
		b.planOurs(names, isText)
	} else {
		b.addColumns(names, rows, o.sheetColumns(), isText)
	}
	b.takePreview(rows)
	for i, c := range b.cells {
		if c.use == useValue && isText(i) || c.use == useEmpty {
			return b.src.fault(0, "column %d (%s) is among the samples, but is not a named column of numbers", b.order[i]+1, quote(names[i])).
				remedy("give it a name and a numeric type, or remove it")
		}
	}
	return b.needValues(b.src)
}

func (b *typedBody) planOurs(names []string, isText func(int) bool) {
	for i, name := range names {
		switch {
		case !isText(i):
			b.addValues(name)
		case i == 0:
			b.addID(name)
		default:
			b.addNote(name)
		}
	}
	b.NamedRows = isText(0)
	b.NamedColumns = b.NamedRows || !isCounting(names)
}

// idFirst orders the columns. pandas writes a frame's index last, or keeps row
// numbers there that are of no use.
func idFirst(schema *arrow.Schema) []int {
	var pandas struct {
		Index []any `json:"index_columns"`
	}
	text, _ := schema.Metadata().GetValue("pandas")
	_ = json.Unmarshal([]byte(text), &pandas) // without it, no column is an index
	var index, others []int
	for c, field := range schema.Fields() {
		isIndex := slices.ContainsFunc(pandas.Index, func(name any) bool { s, ok := name.(string); return ok && s == field.Name })
		unnamed := strings.HasPrefix(field.Name, "__index_level_")
		switch {
		case unnamed && columnar.IsNumeric(field.Type) && c > 0 && !columnar.IsNumeric(schema.Field(0).Type):
		case isIndex || unnamed:
			index = append(index, c)
		default:
			others = append(others, c)
		}
	}
	return append(index, others...)
}

// advance makes sure that current has rows to come.
func (b *typedBody) advance() (err error) {
	for b.current == nil || b.start >= int(b.current.NumRows()) {
		b.start = 0
		if b.current, err = b.table.Read(); errors.Is(err, io.EOF) {
			return io.EOF
		} else if err != nil {
			return b.src.explain(err, 0)
		}
	}
	return nil
}

func (b *typedBody) next() (arrow.Record, error) {
	if err := cmp.Or(b.src.ctx.Err(), b.advance()); err != nil {
		return nil, err
	}
	batch, err := b.convert(min(int(b.current.NumRows())-b.start, max(16, batchValues/len(b.Columns))))
	if err != nil {
		return nil, b.src.explain(err, 0)
	}
	return batch, nil
}

func (b *typedBody) convert(rows int) (_ arrow.Record, err error) {
	defer columnar.Recover(&err)
	batch := newBatch(&b.mem, b.schema, rows)
	text := make([][]string, rows)
	for r := range text {
		text[r] = make([]string, 1+len(b.notes))
	}
	for i, c := range b.cells {
		column := b.current.Column(b.order[i])
		if c.use == useValue {
			columnar.Numbers(batch.flat()[c.slot:], len(b.Columns), column, b.start, rows)
		}
		for r := 0; r < rows && c.use == useText; r++ {
			text[r][c.slot], _ = stream.String([]byte(columnar.Text(column, b.start+r)))
		}
	}
	for r := range rows {
		if c := slices.IndexFunc(batch.values(r), func(v float64) bool { return math.IsInf(v, 0) }); c >= 0 {
			return nil, infiniteValue(b.src.fault(0, "row %d of column %s is infinite", b.rows+r+1, quote(b.Columns[c])))
		}
		if !isSummaryRow(text[r][0]) {
			copy(batch.values(batch.rows()), batch.values(r))
			batch.add(text[r]...)
		}
	}
	b.start, b.rows = b.start+rows, b.rows+rows
	return batch.finish(), nil
}

func (b *typedBody) stop() {}
