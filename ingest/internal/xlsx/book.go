// Package xlsx streams the rows of a workbook's worksheets as text. A number is the stored one,
// whatever it is rounded to for display, and a cell gives the same text in every worksheet.
//
// Libraries give a cell either as stored, and then a date is a number, or as shown; and they
// learn of merged cells only by loading the whole worksheet.
package xlsx

import (
	"archive/zip"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"maps"
	"path"
	"slices"
	"strings"
)

// ErrNotWorkbook is the fault of any other zip archive.
var ErrNotWorkbook = errors.New("no workbook in the archive")

// A Book is an open workbook.
type Book struct {
	Sheets []Sheet

	parts    map[string]*zip.File // by partKey
	strings  []string
	formats  []format // by style
	from1904 bool
	size     int64 // of all parts, unpacked
}

// A Sheet is a worksheet.
type Sheet struct {
	Name   string
	Hidden bool
	part   string
}

// Open reads all that the worksheets share.
func Open(archive *zip.Reader) (*Book, error) {
	b := &Book{parts: map[string]*zip.File{}}
	for _, f := range archive.File {
		b.parts[partKey(f.Name)] = f
		b.size += int64(min(f.UncompressedSize64, 1<<32))
	}
	main := b.mainPart()
	if main == "" {
		return nil, ErrNotWorkbook
	}
	var workbook struct {
		XMLName    xml.Name
		Properties struct {
			From1904 bool `xml:"date1904,attr"`
		} `xml:"workbookPr"`
		Sheets []struct {
			Name  string `xml:"name,attr"`
			State string `xml:"state,attr"`
			Link  string `xml:"id,attr"`
		} `xml:"sheets>sheet"`
	}
	if err := b.decode(main, &workbook); err != nil {
		return nil, err
	}
	if workbook.XMLName.Local != "workbook" {
		return nil, ErrNotWorkbook
	}
	worksheets, err := b.followLinks(main)
	for _, s := range workbook.Sheets {
		if part, ok := worksheets[s.Link]; ok { // the others are charts
			b.Sheets = append(b.Sheets, Sheet{s.Name, s.State != "" && s.State != "visible", part})
		}
	}
	b.from1904 = workbook.Properties.From1904
	return b, err
}

// relationships are the links from a part, or from the package.
type relationships struct {
	All []struct {
		ID     string `xml:"Id,attr"`
		Type   string `xml:"Type,attr"`
		Target string `xml:"Target,attr"`
	} `xml:"Relationship"`
}

// mainPart returns the part that the package links to, or else the one with the usual name, or "".
func (b *Book) mainPart() (main string) {
	var links relationships
	_ = b.decode("_rels/.rels", &links) // some programs write none
	for _, link := range links.All {
		if part := path.Clean(partKey(link.Target)); path.Base(link.Type) == "officeDocument" && path.Ext(part) == ".xml" && b.parts[part] != nil {
			return part
		}
	}
	for _, key := range slices.Sorted(maps.Keys(b.parts)) {
		if path.Base(key) == "workbook.xml" && (main == "" || len(key) < len(main)) {
			main = key
		}
	}
	return main
}

// followLinks reads the strings and the styles, and returns the worksheets' parts by their links' ids.
func (b *Book) followLinks(main string) (worksheets map[string]string, err error) {
	var links relationships
	folder := path.Dir(main)
	err = b.decode(path.Join(folder, "_rels", path.Base(main)+".rels"), &links)
	worksheets = map[string]string{}
	shared := map[string]string{"sharedStrings": path.Join(folder, "sharedstrings.xml"), "styles": path.Join(folder, "styles.xml")}
	for _, link := range links.All {
		part := partKey(link.Target)
		if !strings.HasPrefix(link.Target, "/") {
			part = path.Join(folder, part)
		}
		if kind := path.Base(link.Type); kind == "worksheet" {
			worksheets[link.ID] = part
		} else {
			shared[kind] = part
		}
	}
	// Some programs link to these parts without writing them.
	if part := shared["sharedStrings"]; err == nil && b.parts[part] != nil {
		err = b.readStrings(part)
	}
	if part := shared["styles"]; err == nil && b.parts[part] != nil {
		err = b.readFormats(part)
	}
	return worksheets, err
}

func partKey(name string) string {
	return strings.ToLower(strings.TrimPrefix(strings.ReplaceAll(name, `\`, "/"), "/"))
}

// read hands a part to use.
func (b *Book) read(part string, use func(io.Reader) error) error {
	f := b.parts[part]
	if f == nil {
		return fmt.Errorf("the workbook has no part %q", part)
	}
	r, err := f.Open()
	if err != nil {
		return err
	}
	defer func() { _ = r.Close() }()
	if err = use(r); errors.Is(err, io.EOF) {
		return io.ErrUnexpectedEOF
	}
	return err
}

func (b *Book) decode(part string, v any) error {
	return b.read(part, func(r io.Reader) error { return xml.NewTokenDecoder(b.newDecoder(part, r)).Decode(v) })
}

func (b *Book) readStrings(part string) error {
	return b.read(part, func(r io.Reader) error {
		for d := b.newDecoder(part, r); ; {
			token, err := d.Token()
			if errors.Is(err, io.EOF) {
				return nil
			}
			if start, ok := token.(xml.StartElement); ok && start.Name.Local == "si" {
				var c content
				c, err = readContent(d)
				b.strings = append(b.strings, unescape(c.text))
			}
			if err != nil {
				return err
			}
		}
	})
}
