package matrix

import (
	"io"

	"github.com/ladmpsap/pathway/ingest/internal/ident"
	"github.com/ladmpsap/pathway/ingest/internal/sheet"
)

// Options names a matrix and says how to read it.
type Options struct {
	Path        string // of a file or a folder; "-" is Stdin
	Stdin       io.Reader
	CountColumn string       // of a file with several for one sample
	Fields      []string     // columns that describe the samples, if those are in rows
	Sheet       *sheet.Sheet // says which columns are samples, if it is not nil
	Wanted      ident.Type   // the kind of ids to look for, if it is known
	Zeros       Zeros
	OtherInputs []string // files that are no part of a folder's matrix
	Threads     int      // 0 is one for each CPU
	Progress    func(done, total int64)

	perSample bool // Path is one file of a folder
}

// Zeros says what a value of 0 means.
type Zeros string

// With any other value than these, 0 is missing only among the intensities of a protein table.
const (
	ZerosMeasured Zeros = "measured"
	ZerosMissing  Zeros = "missing"
)

// Orientation says where a matrix has its samples.
type Orientation string

// The orientations. Any other value leaves the matter open.
const (
	SamplesInColumns Orientation = "columns"
	SamplesInRows    Orientation = "rows"
)

// Layout describes a matrix as its file has it, whatever its rows stand for.
type Layout struct {
	Corner  string   // the header's cell above the rows' ids
	Columns []string // the names of the columns of values
	// Where the file has no such names, rows or columns are called "1", "2" and so on.
	NamedRows, NamedColumns bool
	SamplesIn               Orientation
	Quantity                string // what the columns hold, if their names say
}
