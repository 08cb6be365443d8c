package output

import (
	"io"

	"github.com/ladmpsap/pathway/internal/text"
)

// File is a result that is yet to be written.
type File struct {
	// Name is relative to the folder of results, with forward slashes.
	Name  string
	Write func(io.Writer) error
}

func tableFile(name string, header []string, rows func(*text.Table)) File {
	return File{name, func(w io.Writer) error {
		t := text.NewTable(w, header...)
		rows(t)
		return t.Flush()
	}}
}

func jsonFile(name string, v any) File { return File{name, text.JSON(v)} }
