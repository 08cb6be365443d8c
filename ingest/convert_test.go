package ingest

import (
	"bytes"
	"errors"
	"io"
	"strings"
	"testing"

	"github.com/apache/arrow/go/v15/arrow"
	"github.com/apache/arrow/go/v15/arrow/array"
	"github.com/apache/arrow/go/v15/arrow/ipc"
	"github.com/apache/arrow/go/v15/arrow/memory"
)

var (
	binaryFormats = []Format{FormatArrow, FormatArrowStream, FormatParquet}
	cleanTSV      = replace(cleanMatrix, "1e-3", "0.001")
)

func convert(tb testing.TB, o Options, format Format) string {
	tb.Helper()
	var b strings.Builder
	if _, err := Convert(tb.Context(), o, &b, format); err != nil {
		tb.Fatal(err)
	}
	return b.String()
}

func asRead(tb testing.TB, content string) Options {
	return Options{Expression: writeFile(tb, "matrix", content), Transform: TransformNone}
}

func TestConvertRoundTrip(t *testing.T) {
	const bare = "1.5\tNA\t1e-07\n0.1\t0.30000000000000004\t100000000\n"
	large := convert(t, asRead(t, joined(grid(900, 30))), FormatTSV)
	for _, format := range binaryFormats {
		for _, text := range []string{cleanTSV, bare, large} {
			converted := convert(t, asRead(t, text), format)
			equal(t, convert(t, asRead(t, converted), FormatTSV), text)
			piped := Options{Expression: "-", Stdin: strings.NewReader(gzipped(converted)), Transform: TransformNone}
			equal(t, convert(t, piped, FormatTSV), text)
		}
	}
}

func TestConvertKeepsWhatMatchingNeeds(t *testing.T) {
	for name, text := range matrixFormats {
		t.Run(name, func(t *testing.T) {
			o := asRead(t, text)
			if name == "samples in rows" {
				o.SamplesIn = SamplesInRows
			}
			equal(t, showValues(load(t, study(t, convert(t, o, FormatArrowStream), "", ""))), cleanValues)
		})
	}
}

func TestTruncatedBinaryFiles(t *testing.T) {
	for _, format := range binaryFormats {
		whole := convert(t, asRead(t, cleanMatrix), format)
		for size := 8; size < len(whole); size += 8 {
			_, err := Load(t.Context(), Options{Expression: "-", Stdin: strings.NewReader(whole[:size])})
			wantFault(t, err, "cut short")
		}
	}
}

// arrowStream writes a table as another program would, compressed.
func arrowStream(t *testing.T, metadata map[string]string, rows string, fields ...arrow.Field) string {
	pairs := arrow.MetadataFrom(metadata)
	batch, _, err := array.RecordFromJSON(memory.DefaultAllocator, arrow.NewSchema(fields, &pairs), strings.NewReader(rows))
	if err != nil {
		t.Fatal(err)
	}
	var b bytes.Buffer
	w := ipc.NewWriter(&b, ipc.WithSchema(batch.Schema()), ipc.WithLZ4())
	if err := errors.Join(w.Write(batch), w.Close()); err != nil {
		t.Fatal(err)
	}
	return b.String()
}

func TestTablesOfOtherPrograms(t *testing.T) {
	field := func(name string, t arrow.DataType) arrow.Field {
		return arrow.Field{Name: name, Type: t, Nullable: true}
	}
	numbers, text := arrow.PrimitiveTypes, arrow.BinaryTypes
	matrix := arrowStream(t, map[string]string{"pandas": `{"index_columns": ["key"]}`},
		`[{"a": 1, "b": 0.5, "key": 7157}, {"a": null, "b": 2, "key": 4609}]`,
		field("a", numbers.Uint16), field("b", numbers.Float32), field("key", numbers.Int64))
	labels := arrowStream(t, nil, `[{"id": "b", "ill": false}, {"id": "a", "ill": true}]`,
		field("id", text.LargeString), field("ill", arrow.FixedWidthTypes.Boolean))
	d := load(t, study(t, matrix, labels, "S\tna\t7157\t4609\n"))
	equal(t, showValues(d), "a b; 4609 [NaN 2]; 7157 [1 0.5]")
	equal(t, showGroups(d), "true vs false: a+ b-")

	indexed := arrowStream(t, nil, `[{"a": 1, "b": 0.5, "gene": "MYC", "__index_level_0__": 900}]`,
		field("a", numbers.Int32), field("b", &arrow.Decimal128Type{Precision: 5, Scale: 2}), field("gene", text.String), field("__index_level_0__", numbers.Int64))
	equal(t, showValues(load(t, asRead(t, indexed))), "a b; MYC [1 0.5]")

	long := arrowStream(t, nil, `[{"gene": "MYC", "sample": "a", "x": 1}, {"gene": "MYC", "sample": "b", "x": 0.5}]`,
		field("gene", text.String), field("sample", text.String), field("x", numbers.Float64))
	equal(t, showValues(load(t, asRead(t, long))), "a b; MYC [1 0.5]")

	later := arrowStream(t, map[string]string{"pathway.format_version": "2"}, `[{"a": 1}]`, field("a", numbers.Float64))
	_, err := Load(t.Context(), asRead(t, later))
	wantFault(t, err, "a later release")
}

func TestTableKeepsItsLayout(t *testing.T) {
	for _, text := range []string{
		cleanTSV, replace(cleanTSV, "gene", ""), "NA\t1\t2\n3\t4\tNA\n", "1\t2\t3\n4\t5\t6\n", "a\tb\n0.5\t1\n2\t3\n", "x\t1.5\t2\ny\t3\t4\n",
	} {
		table, err := ReadTable(t.Context(), asRead(t, text))
		if err != nil {
			t.Fatal(err)
		}
		var b strings.Builder
		equal(t, table.WriteTSV(&b), nil)
		equal(t, b.String(), text)
		equal(t, len(table.Values), len(table.Rows)*len(table.Columns))
	}
}

func TestWrittenTextStaysText(t *testing.T) {
	got := convert(t, asRead(t, "gene,\"a\tb\",=SUM(A1)\n\"say \"\"x\"\"\",1,2\n@y,3,4\n"), FormatTSV)
	equal(t, got, "gene\ta b\t'=SUM(A1)\n\"say \"\"x\"\"\"\t1\t2\n'@y\t3\t4\n")
}

func TestConvertSelectsUnderAnyTransform(t *testing.T) {
	o := study(t, "", "id\tclass\nS1\ta\nS3\tb\n", "A\tna\tMYC\tKRAS\n")
	o.Transform = TransformNone
	equal(t, convert(t, o, FormatTSV), "gene\tS1\tS3\nMYC\t0.5\t0.001\n")
}

// A marked row would pass for a gene without its mark. A spike-in is known by its id.
func TestConvertKeepsSpikeIns(t *testing.T) {
	got := convert(t, asRead(t, "CodeClass\tName\tS1\tS2\nEndogenous\tMYC\t1\t2\nSpikeIn\tEGFR\t9\t9\nEndogenous\tERCC-00002\t3\t4\n"), FormatTSV)
	if !strings.Contains(got, "MYC\t1\t2\nERCC-00002\t3\t4\n") {
		t.Errorf("got %q", got)
	}
}

func TestConvertWarnsOfCountsLeftOut(t *testing.T) {
	o := study(t, "gene\tS1\tS2\nMYC\t70\t3\nACTB\t900\t800\n", "id\tclass\nS1\ta\nS2\tb\n", "A\tna\tMYC\tKRAS\n")
	o.Transform = TransformNone
	report, err := Convert(t.Context(), o, io.Discard, FormatTSV)
	if err != nil {
		t.Fatal(err)
	}
	wantWarning(t, report.Warnings, "1 of 2 rows of counts")
}
