package source

import (
	"bytes"
	"io"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/ladmpsap/pathway/ingest/internal/stream"
)

// A foreignFormat is a file that people bring and that must be exported first, or read
// by its own language.
type foreignFormat struct {
	signatures []string
	What       string
	Remedy     string // PATH stands for the file
}

// The remedies that show code. The clients' tests run that for their own objects.
const (
	inR      = "use it from R with the package pathwayfit (docs/clients.md), naming your column of outcomes: "
	runInR   = `; fit <- pathwayfit::run(x, "disease", "sets.gmt")` + "`; or save a plain table with write.csv"
	fromRDS  = inR + "`x <- readRDS(PATH)" + runInR
	fromRDA  = inR + "`x <- get(load(PATH))" + runInR
	fromH5AD = "use it from Python with the package pathwayfit (docs/clients.md), naming your columns of outcomes and, for cells, of donors: " +
		"`" + `import anndata, pathwayfit; fit = pathwayfit.run(anndata.read_h5ad(PATH), "disease", "sets.gmt", by="donor")` + "`"
	from10x = "sum each sample's cells in R with the package pathwayfit (docs/clients.md), given a sheet of each one's folder or h5 file and outcome: " +
		"`" + `x <- DropletUtils::read10xCounts(sheet$path); fit <- pathwayfit::run(x, sheet$disease[match(x$Sample, sheet$path)], "sets.gmt", by = "Sample")` + "`"
)

const hdf5, xz = "\x89HDF\r\n\x1a\n", "\xfd7zXZ\x00"

// MatrixMarket is also met as a folder, and by its list of features.
var MatrixMarket = foreignFormat{[]string{"%%MatrixMarket"}, "a Matrix Market file, as from 10x, whose cells are not independent samples", from10x}

// foreignByExtension tells apart the formats that share a container.
var foreignByExtension = map[string]foreignFormat{
	".h5":    {[]string{hdf5}, "an HDF5 file, as from 10x, whose cells are not independent samples", from10x},
	".rds":   {[]string{xz}, "an R object (RDS)", fromRDS},
	".rda":   {[]string{xz}, "an R workspace (RData)", fromRDA},
	".rdata": {[]string{xz}, "an R workspace (RData)", fromRDA},
}

var foreignFormats = []foreignFormat{
	MatrixMarket,
	{[]string{hdf5}, "an HDF5 file, such as an h5ad", fromH5AD + "; export any other kind as a table"},
	{[]string{"X\n\x00\x00\x00", "A\n2\n1", "A\n2\n2", "A\n3\n1", "A\n3\n2"}, "an R object (RDS)", fromRDS},
	{[]string{"RDX2\n", "RDX3\n", "RDA2\n", "RDA3\n"}, "an R workspace (RData)", fromRDA},
	{
		[]string{"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1"}, "an old Excel workbook (xls), or one with a password",
		"save it as xlsx without a password, or as CSV",
	},
	{
		[]string{"^HEADER", "!Checksum\t"}, "a SomaScan ADAT file",
		"export a table with a row for each sample and a column for each protein, named by its EntrezGeneSymbol; SomaDataIO's read_adat reads the file in R",
	},
	{
		[]string{"<Header>"}, "a NanoString RCC file",
		"export the counts of all samples as one table, as nSolver does, with the columns CodeClass and Name and a column for each sample",
	},
	{[]string{"FEA1"}, "a Feather file of version 1", "write it again with a current version of Arrow"},
	{[]string{xz}, "compressed with xz", "unpack it with xz -d"},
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
	for _, f := range append([]foreignFormat{foreignByExtension[strings.ToLower(filepath.Ext(s.Name))]}, foreignFormats...) {
		for _, signature := range f.signatures {
			if bytes.HasPrefix(bytes.TrimPrefix(s.head, []byte("\ufeff")), []byte(signature)) {
				return nil, s.Fault(0, "this is %s", f.What).Fix("%s", strings.Replace(f.Remedy, "PATH", strconv.Quote(s.Name), 1))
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
