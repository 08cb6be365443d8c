package ingest

import (
	"archive/zip"
	"bytes"
	"errors"
	"fmt"
	"strconv"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"
)

// workbook takes pairs of a name and a TSV. Numbers are stored as such, and shown rounded.
func workbook(namesAndTables ...string) string {
	book := excelize.NewFile()
	rounded, _ := book.NewStyle(&excelize.Style{NumFmt: 1})
	for i := 0; i < len(namesAndTables); i += 2 {
		name := namesAndTables[i]
		_, _ = book.NewSheet(name)
		for r, line := range strings.Split(namesAndTables[i+1], "\n") {
			for c, cell := range strings.Split(line, "\t") {
				at, _ := excelize.CoordinatesToCellName(c+1, r+1)
				if v, err := strconv.ParseFloat(cell, 64); err == nil {
					_, _ = book.SetCellValue(name, at, v), book.SetCellStyle(name, at, at, rounded)
				} else if cell != "NA" && cell != "" {
					_ = book.SetCellValue(name, at, cell)
				}
			}
		}
	}
	b, _ := book.WriteToBuffer()
	return b.String()
}

func TestWorksheets(t *testing.T) {
	o := study(t, "", "", "")
	o.Expression = writeFile(t, "book.xlsx", workbook("values", cleanMatrix, "the samples", cleanLabels))
	o.Labels = o.Expression + "#the samples"
	d := load(t, o)
	equal(t, showValues(d), cleanValues)
	equal(t, showGroups(d), cleanGroups)
	equal(t, d.Report.Files[1].Path, o.Expression)
	wantWarning(t, d.Report.Warnings, `"values" was read, and not "the samples"`)

	o.Labels = o.Expression + "#other"
	_, err := Load(t.Context(), o)
	wantFault(t, err, `no worksheet "other"`, `"the samples"`)
}

func TestWorkbookFaults(t *testing.T) {
	var archive bytes.Buffer
	w := zip.NewWriter(&archive)
	if _, err := w.Create("matrix.tsv"); err != nil || w.Close() != nil {
		t.Fatal(err)
	}
	whole := workbook("Sheet1", cleanMatrix)
	for text, want := range map[string]string{
		archive.String():     "zip archive",
		whole[:len(whole)/2]: "cut short",
		workbook("Sheet1", "title\n\n"+replace(cleanMatrix, "\t7", "\tx")): `matrix:5: cell 4 (column "S3") is "x"`,
	} {
		_, err := Load(t.Context(), study(t, text, "", ""))
		wantFault(t, err, want)
	}
}

func TestWorksheetsAreChosenByRole(t *testing.T) {
	o := study(t, "", "", "")
	o.Expression = writeFile(t, "book.xlsx", workbook("about", "Our study\nin 2024", "tests", "gene\tlogFC\tPValue\tFDR\nTP53\t1\t2\t3\nMYC\t1\t2\t3",
		"samples", sheetOf("label case control control case", "age 1 2 3 4"), "values", cleanMatrix))
	o.Labels = o.Expression
	d := load(t, o)
	equal(t, showValues(d)+showGroups(d), cleanValues+cleanGroups)
}

func TestCellsOfAWorkbook(t *testing.T) {
	book := excelize.NewFile()
	for c, column := range []struct {
		name, format string
		values       [4]any
	}{
		{"sample", `"S"0`, [4]any{1, 2, 3, 4}},
		{"class", "", [4]any{"case", "control", nil, "case"}},
		{"dose", `0.0" mg"`, [4]any{0.04, 1234.56, 1e-9, -0.25}},
		{"purity", "0%", [4]any{0.125, 0.5, 1, 0}},
		{"day", "d-mmm-yy", [4]any{45322, 45322.75, 1, 61}},
		{"plate", "000", [4]any{7, 12, 1.5, true}},
	} {
		name, _ := excelize.ColumnNumberToName(c + 1)
		style, _ := book.NewStyle(&excelize.Style{CustomNumFmt: &column.format})
		cells := append([]any{column.name}, column.values[:]...)
		if err := errors.Join(book.SetSheetCol("Sheet1", name+"2", &cells), book.SetCellStyle("Sheet1", name+"3", name+"6", style)); err != nil {
			t.Fatal(err)
		}
	}
	if err := errors.Join(book.SetCellStr("Sheet1", "A1", "Table 1"), book.MergeCell("Sheet1", "A1", "F1"), book.MergeCell("Sheet1", "B4", "B5")); err != nil {
		t.Fatal(err)
	}
	saved, _ := book.WriteToBuffer()
	d := load(t, study(t, "", saved.String(), ""))
	equal(t, showGroups(d), cleanGroups)
	equal(t, fmt.Sprint(d.SheetColumns), "map[day:[2024-01-31 2024-01-31 18:00:00 1900-01-01 1900-03-01] dose:[0.04 1234.56 1e-09 -0.25] "+
		"plate:[007 012 1.5 TRUE] purity:[0.125 0.5 1 0]]")
}

// handWritten has what other programs write: prefixes, no references, runs of text, and 17 digits.
const handWritten = `<x:worksheet xmlns:x="x"><x:sheetData><x:row><x:c t="inlineStr"><x:is><x:t>gene</x:t></x:is></x:c>` +
	`<x:c><x:v>1.1000000000000001</x:v></x:c><x:c><x:v>2</x:v></x:c></x:row><x:row r="3"><x:c t="s"><x:v>0</x:v></x:c>` +
	`<x:c r="B3"><x:f>1+1</x:f><x:v>0.30000000000000004</x:v></x:c><x:c t="e"><x:v>#N/A</x:v></x:c></x:row></x:sheetData>` +
	`<x:mergeCells><x:mergeCell ref="A3:A9"/></x:mergeCells></x:worksheet>`

// bookOf wraps a worksheet, under a longer name than Excel allows.
func bookOf(worksheet string) string {
	var b bytes.Buffer
	w := zip.NewWriter(&b)
	for _, part := range [][2]string{
		{"xl/workbook.xml", `<workbook xmlns:r="r"><sheets><sheet name="normalised expression of all our samples" r:id="a"/></sheets></workbook>`},
		{"xl/_rels/workbook.xml.rels", `<Relationships><Relationship Id="a" Type="x/worksheet" Target="/xl/One.xml"/></Relationships>`},
		{"xl/sharedStrings.xml", `<sst><si><r><t>M</t></r><r><t>_x0059_C</t></r><rPh><t>reading</t></rPh></si></sst>`},
		{"xl/one.xml", worksheet},
	} {
		f, _ := w.Create(part[0])
		_, _ = f.Write([]byte(part[1]))
	}
	_ = w.Close()
	return b.String()
}

func TestWorkbookOfAnotherProgram(t *testing.T) {
	d := load(t, study(t, bookOf(handWritten), "id,class\n1.1,a\n002,b\n", ""))
	equal(t, showValues(d), "1.1 2; MYC [0.30000000000000004 NaN]")
	cut, _, _ := strings.Cut(handWritten, "</x:sheetData>")
	_, err := Load(t.Context(), asRead(t, bookOf(cut)))
	wantFault(t, err, "cut short")
}
