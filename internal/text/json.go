package text

import (
	"encoding/json"
	"io"
)

// JSON returns a function that writes v, indented.
func JSON(v any) func(io.Writer) error {
	return func(w io.Writer) error {
		encoder := json.NewEncoder(w)
		encoder.SetIndent("", "  ")
		return encoder.Encode(v)
	}
}
