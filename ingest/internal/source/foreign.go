package source

import (
	"bytes"
	"io"

	"github.com/ladmpsap/pathway/ingest/internal/stream"
)

// A foreignFormat is a file that people bring and that must be exported first.
type foreignFormat struct {
	signatures []string
	What       string
	Remedy     string
}

// MatrixMarket is also met as a folder, and by its list of features.
var MatrixMarket = foreignFormat{
	[]string{"%%MatrixMarket"}, "a Matrix Market file, as from 10x, whose cells are not independent samples",
	`sum the cells of each sample and export that table, as with write.csv(as.matrix(Seurat::AggregateExpression(x, group.by = "sample")$RNA), "expression.csv") in R`,
}

var foreignFormats = []foreignFormat{
	MatrixMarket,
	{
		[]string{"\x89HDF\r\n\x1a\n"}, "an HDF5 file (h5ad, 10x, loom or GCTX)",
		`export a table with one profile for each sample, as with anndata.read_h5ad(path).to_df().to_csv("expression.csv") in Python`,
	},
	{
		[]string{"X\n\x00\x00\x00", "A\n2\n1", "A\n2\n2", "A\n3\n1", "A\n3\n2"}, "an R object (RDS)",
		`export it in R with write.csv(readRDS(path), "table.csv")`,
	},
	{
		[]string{"RDX2\n", "RDX3\n", "RDA2\n", "RDA3\n"}, "an R workspace (RData)",
		`load it in R and export the table with write.csv(x, "table.csv")`,
	},
	{
		[]string{"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1"}, "an old Excel workbook (xls), or one with a password",
		"save it as xlsx without a password, or as CSV",
	},
	{[]string{"FEA1"}, "a Feather file of version 1", "write it again with a current version of Arrow"},
	{[]string{"\xfd7zXZ\x00"}, "compressed with xz", "unpack it with xz -d"},
	{[]string{"7z\xbc\xaf", "Rar!\x1a"}, "an archive", "unpack it and give the table inside"},
	{[]string{"%PDF-"}, "a PDF document", "give the table as text or xlsx"},
	{[]string{"SQLite format 3"}, "an SQLite database", "export a table, or download the gene sets as GMT"},
	{[]string{"<!DOCTYPE", "<!doctype", "<html", "<HTML"}, "a web page", "download the file itself, not the page that shows it"},
	{[]string{"<?xml"}, "an XML document", "export a table, or download the gene sets as GMT"},
	{[]string{"version https://git-lfs"}, "a Git LFS pointer", "fetch the file itself with git lfs pull"},
}

// Text returns the source as UTF-8 text, or says what else it is.
func (s *Source) Text() (io.Reader, error) {
	switch table, err := s.OpenColumnar(); {
	case err != nil:
		return nil, err
	case table != nil:
		return s.columnarText(table), nil
	case isZip(s.head):
		return s.workbookText()
	}
	for _, f := range foreignFormats {
		for _, signature := range f.signatures {
			if bytes.HasPrefix(s.head, []byte(signature)) {
				return nil, s.Fault(0, "this is %s", f.What).Fix("%s", f.Remedy)
			}
		}
	}
	const tarMagic = 257
	if len(s.head) > tarMagic && bytes.HasPrefix(s.head[tarMagic:], []byte("ustar")) {
		return nil, s.Fault(0, "this is a tar archive").Fix("unpack it and give the table or folder inside")
	}
	text, ok := stream.Decode(s.Unpacked, s.head)
	if !ok {
		return nil, s.Fault(0, "this is not text, nor a known binary format").Fix("export the table as TSV or CSV")
	}
	return text, nil
}
