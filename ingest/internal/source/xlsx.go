package source

import (
	"archive/zip"
	"bytes"
	"io"
	"os"
	"slices"
	"strings"

	"github.com/xuri/excelize/v2"

	"github.com/ladmpsap/pathway/ingest/internal/columnar"
	"github.com/ladmpsap/pathway/ingest/internal/notice"
	"github.com/ladmpsap/pathway/internal/seq"
)

// FormatWorkbook is the format of a source that came out of a workbook.
const FormatWorkbook = "xlsx"

// maxWorkbookBytes bounds the unpacked XML of a workbook.
const maxWorkbookBytes = 4 << 30

// cutSheetName splits "book.xlsx#Sheet 2", unless a file has that very name.
func cutSheetName(path string) (file, sheet string) {
	const extension = ".xlsx"
	for _, mark := range []string{extension + "#", strings.ToUpper(extension) + "#"} {
		if i := strings.LastIndex(path, mark); i >= 0 {
			if _, err := os.Lstat(path); err != nil {
				return path[:i+len(extension)], path[i+len(mark):]
			}
		}
	}
	return path, ""
}

func isZip(head []byte) bool { return bytes.HasPrefix(head, []byte("PK\x03\x04")) }

// workbookText returns one worksheet as text, a line for each of its rows.
func (s *Source) workbookText() (io.Reader, error) {
	whole, err := s.randomAccess()
	if err != nil {
		return nil, err
	}
	book, err := s.openWorkbook(whole)
	if err != nil {
		return nil, s.Explain(err, 0)
	}
	s.cleanup = append(s.cleanup, func() { _ = book.Close() })
	name, err := s.chooseWorksheet(book)
	if err != nil {
		return nil, err
	}
	s.File.Format = FormatWorkbook
	// Values are read as stored, since a format rounds them; labels as they are shown.
	options := excelize.Options{RawCellValue: s.File.Role == RoleExpression}
	return s.asText(func(emit func([]string) error) error {
		rows, err := book.Rows(name)
		if err != nil {
			return err
		}
		defer func() { _ = rows.Close() }()
		for rows.Next() {
			cells, err := rows.Columns(options)
			if err == nil {
				err = emit(cells)
			}
			if err != nil {
				return err
			}
		}
		return rows.Error()
	}), nil
}

func (s *Source) openWorkbook(whole *io.SectionReader) (_ *excelize.File, err error) {
	defer columnar.Recover(&err)
	archive, err := zip.NewReader(whole, whole.Size())
	if err != nil {
		return nil, err
	}
	if !slices.ContainsFunc(archive.File, func(f *zip.File) bool { return strings.HasSuffix(f.Name, "workbook.xml") }) {
		return nil, s.Fault(0, "this is a zip archive, or a document other than an xlsx workbook").
			Fix("unpack it, or save the table as xlsx or CSV")
	}
	var size float64
	for _, f := range archive.File {
		size += float64(f.UncompressedSize64)
	}
	if size > maxWorkbookBytes {
		return nil, s.Fault(0, "the workbook unpacks to more than the limit of %d GiB", maxWorkbookBytes>>30).Fix("save the table as CSV")
	}
	return excelize.OpenReader(whole, excelize.Options{UnzipSizeLimit: maxWorkbookBytes})
}

// chooseWorksheet returns the one that was asked for, or the first with anything in it.
func (s *Source) chooseWorksheet(book *excelize.File) (string, error) {
	names := book.GetSheetList()
	if s.File.Worksheet != "" {
		i := slices.IndexFunc(names, func(name string) bool { return strings.EqualFold(name, s.File.Worksheet) })
		if i < 0 {
			return "", s.Fault(0, "there is no worksheet %s", notice.Quote(s.File.Worksheet)).Fix("use one of %s", notice.QuoteList(names, 12))
		}
		return names[i], nil
	}
	names = seq.Filter(names, func(name string) bool {
		visible, _ := book.GetSheetVisible(name)
		return visible && hasCells(book, name)
	})
	if len(names) == 0 {
		return "", s.Fault(0, "the workbook is empty").Fix(NotRightFile)
	}
	if len(names) > 1 {
		s.Warn("the worksheet %s was read, and not %s; add #name to the file's path to choose", notice.Quote(names[0]), notice.Examples(names[1:]))
	}
	return names[0], nil
}

// hasCells is true for a damaged worksheet too, whose reading will report it.
func hasCells(book *excelize.File, name string) (found bool) {
	var err error
	defer func() { found = found || err != nil }()
	defer columnar.Recover(&err)
	rows, err := book.Rows(name)
	if err != nil {
		return false
	}
	defer func() { _ = rows.Close() }()
	for err == nil && rows.Next() {
		var cells []string
		if cells, err = rows.Columns(); len(cells) > 0 {
			return true
		}
	}
	return false
}
