package ingest

import (
	"archive/zip"
	"bytes"
	"io"
	"os"
	"slices"
	"strings"

	"github.com/xuri/excelize/v2"

	"github.com/ladmpsap/pathway/ingest/internal/columnar"
)

const formatWorkbook = "xlsx"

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
func (s *source) workbookText() (io.Reader, error) {
	whole, err := s.randomAccess()
	if err != nil {
		return nil, err
	}
	book, err := s.openWorkbook(whole)
	if err != nil {
		return nil, s.explain(err, 0)
	}
	s.cleanup = append(s.cleanup, func() { _ = book.Close() })
	name, err := s.chooseWorksheet(book)
	if err != nil {
		return nil, err
	}
	s.file.Format = formatWorkbook
	// Values are read as stored, since a format rounds them; labels as they are shown.
	options := excelize.Options{RawCellValue: s.file.Role == roleExpression}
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

func (s *source) openWorkbook(whole *io.SectionReader) (_ *excelize.File, err error) {
	defer columnar.Recover(&err)
	archive, err := zip.NewReader(whole, whole.Size())
	if err != nil {
		return nil, err
	}
	if !slices.ContainsFunc(archive.File, func(f *zip.File) bool { return strings.HasSuffix(f.Name, "workbook.xml") }) {
		return nil, s.fault(0, "this is a zip archive, or a document other than an xlsx workbook").
			remedy("unpack it, or save the table as xlsx or CSV")
	}
	var size float64
	for _, f := range archive.File {
		size += float64(f.UncompressedSize64)
	}
	if size > maxWorkbookBytes {
		return nil, s.fault(0, "the workbook unpacks to more than the limit of %d GiB", maxWorkbookBytes>>30).remedy("save the table as CSV")
	}
	return excelize.OpenReader(whole, excelize.Options{UnzipSizeLimit: maxWorkbookBytes})
}

// chooseWorksheet returns the one that was asked for, or the first with anything in it.
func (s *source) chooseWorksheet(book *excelize.File) (string, error) {
	names := book.GetSheetList()
	if s.file.Worksheet != "" {
		i := slices.IndexFunc(names, func(name string) bool { return strings.EqualFold(name, s.file.Worksheet) })
		if i < 0 {
			return "", s.fault(0, "there is no worksheet %s", quote(s.file.Worksheet)).remedy("use one of %s", quoteList(names, 12))
		}
		return names[i], nil
	}
	names = filter(names, func(name string) bool {
		visible, _ := book.GetSheetVisible(name)
		return visible && hasCells(book, name)
	})
	if len(names) == 0 {
		return "", s.fault(0, "the workbook is empty").remedy(notRightFile)
	}
	if len(names) > 1 {
		s.warn("the worksheet %s was read, and not %s; add #name to the file's path to choose", quote(names[0]), examples(names[1:]))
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
