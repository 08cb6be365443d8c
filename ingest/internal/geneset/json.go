package geneset

import (
	"bytes"
	"encoding/json"
	"errors"

	"github.com/ladmpsap/pathway/ingest/internal/tabular"
)

// readSetJSON reads MSigDB's JSON: an object with a member for each set. It
// goes member by member, so that a repeated name is seen.
func readSetJSON(t *tabular.Scanner) ([]Set, error) {
	var text []byte
	for line, ok := t.Lines.Next(); ok; line, ok = t.Lines.Next() {
		text = append(append(text, line...), '\n')
	}
	if err := t.Failure(); err != nil {
		return nil, err
	}
	decoder := json.NewDecoder(bytes.NewReader(text))
	line, counted := 1, 0
	lineNow := func() int {
		offset := min(int(decoder.InputOffset()), len(text))
		line, counted = line+bytes.Count(text[counted:offset], []byte{'\n'}), offset
		return line
	}
	var sets []Set
	_, err := decoder.Token()
	for err == nil && decoder.More() {
		var set Set
		set, err = decodeSet(decoder)
		set.file, set.line = t.Name, lineNow()
		sets = append(sets, set)
	}
	if err == nil {
		_, err = decoder.Token()
	}
	if err == nil && decoder.More() {
		err = errors.New("text follows the object")
	}
	if err != nil {
		return nil, t.Fault(lineNow(), "this is not MSigDB's JSON, or it was cut short (%v)", err).Fix("download it again, or give a GMT file")
	}
	return sets, nil
}

// decodeSet also takes a plain list of genes for a set.
func decodeSet(decoder *json.Decoder) (set Set, err error) {
	token, err := decoder.Token()
	if err != nil {
		return set, err
	}
	set.Name, _ = token.(string)
	var value json.RawMessage
	if err := decoder.Decode(&value); err != nil {
		return set, err
	}
	if value[0] == '[' {
		err = json.Unmarshal(value, &set.Members)
		return set, err
	}
	var entry struct {
		GeneSymbols []string `json:"geneSymbols"`
		URL         string   `json:"msigdbURL"`
	}
	err = json.Unmarshal(value, &entry)
	set.Members, set.Description = entry.GeneSymbols, entry.URL
	return set, err
}
