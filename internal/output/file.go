package output

import (
	"encoding/json"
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

// JSONFile is v as indented JSON.
func JSONFile(name string, v any) File {
	return File{name, func(w io.Writer) error {
		encoder := json.NewEncoder(w)
		encoder.SetIndent("", "  ")
		return encoder.Encode(v)
	}}
}
