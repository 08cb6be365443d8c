package matrix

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
	"github.com/ladmpsap/pathway/ingest/internal/ident"
	"github.com/ladmpsap/pathway/ingest/internal/notice"
	"github.com/ladmpsap/pathway/ingest/internal/record"
	"github.com/ladmpsap/pathway/ingest/internal/source"
	"github.com/ladmpsap/pathway/ingest/internal/stream"
	"github.com/ladmpsap/pathway/ingest/internal/tabular"
	"github.com/ladmpsap/pathway/internal/seq"
)

// The metadata of converted Arrow and Parquet files.
const (
	VersionKey    = "pathway.format_version"
	FormatVersion = "1"
	CountsKey     = "pathway.counts" // "true" if the values are known to be read counts
)

// A typedBody turns the columns of an Arrow or Parquet table into rows.
type typedBody struct {
	*plan
	src     *source.Source
	table   *columnar.Reader
	order   []int // the table's column for each cell of the plan
	schema  *arrow.Schema
	mem     record.Recycler
	current arrow.Record
	slots   []int    // see slotsOf
	kept    []string // the names of those columns
	done    int      // the first row of current that is still to come
	rows    int
}

func openTyped(s *source.Source, table *columnar.Reader, o *Options) (_ Header, _ body, err error) {
	b := &typedBody{plan: newPlan(s.File.Format, 0, ""), src: s, table: table}
	version, ours := table.Schema.Metadata().GetValue(VersionKey)
	if ours && version != FormatVersion {
		return Header{}, nil, s.Fault(0, "a later release wrote this file, in format version %s", notice.Quote(version)).
			Fix("use that release, or convert the original again")
	}
	if err := b.advance(); errors.Is(err, io.EOF) {
		return Header{}, nil, s.Fault(0, "the table has no rows").Fix("check that the file was written in full")
	} else if err != nil {
		return Header{}, nil, err
	}
	if err := b.planColumns(ours, o); err != nil {
		return Header{}, nil, s.Explain(err, 0)
	}
	return b.Header, b, nil
}

// planColumns goes by the columns' types, and by the rules for text where a
// numeric column could be an id or an annotation.
func (b *typedBody) planColumns(ours bool, o *Options) (err error) {
	defer columnar.Recover(&err)
	fields := b.table.Schema.Fields()
	b.order = idFirst(b.table.Schema)
	names, rows := make([]string, len(b.order)), make([]tabular.Row, min(tabular.PreviewRows, 1+record.BatchValues/len(fields), int(b.current.NumRows())))
	for i, c := range b.order {
		names[i] = fields[c].Name
		for r := range rows {
			rows[r].Cells = append(rows[r].Cells, columnar.Text(b.current.Column(c), r))
		}
	}
	isText := func(i int) bool { return !columnar.IsNumeric(fields[b.order[i]].Type) }
	if ours {
		counts, _ := b.table.Schema.Metadata().GetValue(CountsKey)
		b.Counts, b.SamplesIn = counts == "true", SamplesInColumns
		b.planOurs(names, isText)
	} else {
		t := &table{o, b.src, 0, names, rows, make([]bool, len(names))}
		for i := range names {
			t.text[i] = isText(i)
		}
		if err := b.addTable(t); err != nil {
			return err
		}
	}
	b.takePreview(rows)
	for i, c := range b.cells {
		if c.use == useValue && isText(i) || c.use == useEmpty {
			return b.src.Fault(0, "column %d (%s) is among the samples, but is not a named column of numbers", b.order[i]+1, notice.Quote(names[i])).
				Fix("give it a name and a numeric type, or remove it")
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
	b.NamedColumns = b.NamedRows || !ident.IsCounting(names)
}

// idFirst orders the columns. pandas writes a frame's index last, or keeps row
// numbers there that are of no use.
func idFirst(schema *arrow.Schema) []int {
	var pandas struct {
		Index []any `json:"index_columns"`
	}
	text, _ := schema.Metadata().GetValue("pandas")
	_ = json.Unmarshal([]byte(text), &pandas) // without it, no column is an index
	hasIDs := slices.ContainsFunc(schema.Fields(), func(f arrow.Field) bool { return tabular.IsIDName(f.Name) || tabular.IsSampleName(f.Name) }) ||
		!columnar.IsNumeric(schema.Field(0).Type)
	var index, others []int
	for c, field := range schema.Fields() {
		isIndex := slices.ContainsFunc(pandas.Index, func(name any) bool { s, ok := name.(string); return ok && s == field.Name })
		unnamed := strings.HasPrefix(field.Name, "__index_level_")
		switch {
		case unnamed && columnar.IsNumeric(field.Type) && hasIDs:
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
	for b.current == nil || b.done >= int(b.current.NumRows()) {
		b.done = 0
		if b.current, err = b.table.Read(); errors.Is(err, io.EOF) {
			return io.EOF
		} else if err != nil {
			return b.src.Explain(err, 0)
		}
	}
	return nil
}

func (b *typedBody) start(columns []int) error {
	b.slots, _ = slotsOf(columns, len(b.Columns))
	b.kept = b.Columns
	if columns != nil {
		b.kept = seq.Select(b.Columns, columns)
	}
	b.schema = record.Schema(b.Notes, len(b.kept))
	return nil
}

func (b *typedBody) next() (arrow.Record, error) {
	if err := cmp.Or(b.src.Ctx.Err(), b.advance()); err != nil {
		return nil, err
	}
	batch, err := b.convert(min(int(b.current.NumRows())-b.done, max(16, record.BatchValues/(len(b.kept)+4*len(b.Notes)))))
	if err != nil {
		return nil, b.src.Explain(err, 0)
	}
	return batch, nil
}

func (b *typedBody) convert(rows int) (_ arrow.Record, err error) {
	defer columnar.Recover(&err)
	batch := record.NewBuilder(&b.mem, b.schema, rows)
	text := make([][]string, rows)
	for r := range text {
		text[r] = make([]string, 1+len(b.Notes))
	}
	for i, c := range b.cells {
		column := b.current.Column(b.order[i])
		if c.use == useValue && b.slots[c.slot] >= 0 {
			columnar.Numbers(batch.Flat()[b.slots[c.slot]:], len(b.kept), column, b.done, rows)
		}
		for r := 0; r < rows && c.use == useText; r++ {
			text[r][c.slot], _ = stream.String([]byte(columnar.Text(column, b.done+r)))
		}
	}
	for r := range rows {
		if c := slices.IndexFunc(batch.Values(r), func(v float64) bool { return math.IsInf(v, 0) }); c >= 0 {
			err := infiniteValue(b.src.Fault(0, "row %d of column %s is infinite", b.rows+r+1, notice.Quote(b.kept[c])))
			if b.noteFlaw == nil {
				return nil, err
			}
			b.noteFlaw(flaw{text[r], err})
		}
		if !isSummaryRow(text[r][0]) {
			copy(batch.Values(batch.Rows()), batch.Values(r))
			batch.Add(text[r]...)
		}
	}
	b.done, b.rows = b.done+rows, b.rows+rows
	return batch.Finish(), nil
}

func (b *typedBody) stop() {}
