package ingest

import (
	"archive/zip"
	"bytes"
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
