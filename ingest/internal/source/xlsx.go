package source

import (
	"archive/zip"
	"bytes"
	"errors"
	"io"
	"os"
	"slices"
	"strings"

	"github.com/ladmpsap/pathway/ingest/internal/notice"
	"github.com/ladmpsap/pathway/ingest/internal/xlsx"
)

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
	sheet, err := s.chooseWorksheet(book)
	if err != nil {
		return nil, s.Explain(err, 0)
	}
	s.File.Format, s.IsWorkbook = "xlsx", true
	return s.asText(func(emit func([]string) error) error { return book.Rows(sheet, emit) }), nil
}

func (s *Source) openWorkbook(whole *io.SectionReader) (*xlsx.Book, error) {
	archive, err := zip.NewReader(whole, whole.Size())
	if err != nil {
		return nil, err
	}
	var size float64
	for _, f := range archive.File {
		size += float64(f.UncompressedSize64)
	}
	if size > maxWorkbookBytes {
		return nil, s.Fault(0, "the archive unpacks to more than a workbook's limit of %d GiB", maxWorkbookBytes>>30).Fix("give the table as CSV")
	}
	book, err := xlsx.Open(archive)
	if errors.Is(err, xlsx.ErrNotWorkbook) {
		return nil, s.Fault(0, "this is a zip archive, or a document other than an xlsx workbook").Fix("unpack it, or save the table as xlsx or CSV")
	}
	return book, err
}

// chooseWorksheet returns the one that was asked for, or else the first visible one that
// fits about as well as any.
func (s *Source) chooseWorksheet(book *xlsx.Book) (xlsx.Sheet, error) {
	const rows, cells = 200, 20_000
	var sheets []xlsx.Sheet
	var names []string
	var fits []int
	for _, sheet := range book.Sheets {
		switch {
		case s.File.Worksheet != "" && strings.EqualFold(sheet.Name, s.File.Worksheet):
			return sheet, nil
		case s.File.Worksheet != "":
			names = append(names, sheet.Name)
		case !sheet.Hidden:
			// A damaged worksheet counts too, and its reading will report it.
			if head, err := book.Head(sheet, rows, cells); err != nil || head != nil {
				sheets, names, fits = append(sheets, sheet), append(names, sheet.Name), append(fits, 0)
				if s.Fit != nil {
					fits[len(fits)-1] = s.Fit(head)
				}
			}
		}
		if err := s.Ctx.Err(); err != nil {
			return sheet, err
		}
	}
	switch {
	case s.File.Worksheet != "":
		return xlsx.Sheet{}, s.Fault(0, "there is no worksheet %s", notice.Quote(s.File.Worksheet)).Fix("use one of %s", notice.QuoteList(names, 12))
	case sheets == nil:
		return xlsx.Sheet{}, s.Fault(0, "the workbook is empty").Fix(NotRightFile)
	}
	best := slices.Max(fits)
	k := slices.IndexFunc(fits, func(fit int) bool { return 4*fit >= best })
	if len(names) > 1 {
		s.Warn("the worksheet %s was read, and not %s; add #name to the file's path to choose", notice.Quote(sheets[k].Name), notice.Examples(slices.Delete(names, k, k+1)))
	}
	return sheets[k], nil
}
