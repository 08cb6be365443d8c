package output

import (
	"bytes"
	"encoding/json"
	"fmt"
	"io"

	"github.com/ladmpsap/pathway/internal/text"
)

// File is a result that is yet to be written. The files of one result may be written at once.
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

// object is a JSON object with the fields of all its parts, in order. A part may be nil.
type object []any

func field(name string, value any) any { return map[string]any{name: value} }

func (o object) MarshalJSON() ([]byte, error) {
	var fields [][]byte
	for _, part := range o {
		encoded, err := json.Marshal(part)
		if err != nil {
			return nil, err
		}
		if encoded[0] == '{' && len(encoded) > len("{}") {
			fields = append(fields, encoded[1:len(encoded)-1])
		}
	}
	return fmt.Appendf(nil, "{%s}", bytes.Join(fields, []byte(","))), nil
}

func rowsFile(name string, header []string, rows [][]any) File {
	return tableFile(name, header, func(t *text.Table) {
		for _, row := range rows {
			t.Row(row...)
		}
	})
}
