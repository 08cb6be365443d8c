package runner

import (
	"bufio"
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"

	"github.com/ladmpsap/pathway/cmd/pathway/internal/job"
	"github.com/ladmpsap/pathway/crossval"
	"github.com/ladmpsap/pathway/output"
)

// A shard and a journal are the same kind of file: lines of JSON, each with its own
// checksum. The first holds the header, and each other one a unit's result.
// A record's JSON names may be added to, but never changed.

const (
	shardName = "shard.jsonl"
	// shardFormat is the format_version that is written, and the newest that is read.
	// Format 2 adds the test of the sets, the checks, the blend and the other outcomes.
	// Format 3 has a description in place of the study.
	shardFormat = 3
)

type line struct {
	FormatVersion int             `json:"format_version"`
	SHA256        string          `json:"sha256"`
	Record        json.RawMessage `json:"record"`
}

// writeLine makes one write, so that a crash can tear only the last line.
func writeLine(w io.Writer, v any) error {
	record, err := json.Marshal(v)
	if err != nil {
		return err
	}
	return json.NewEncoder(w).Encode(line{shardFormat, job.Checksum(record), record})
}

func (p *part) write(w io.Writer) error {
	if err := writeLine(w, p.header); err != nil {
		return err
	}
	for _, o := range p.inOrder() {
		if err := writeLine(w, o); err != nil {
			return err
		}
	}
	return nil
}

// badLine is damage in a file of lines.
type badLine struct {
	number int
	cause  string
	newer  bool // it is no damage, but the format of a later release
}

func (e *badLine) Error() string { return e.cause }

// readPart returns what precedes any damage, beside a *badLine. The part is nil if
// the header is damaged.
func readPart(r io.Reader) (*part, error) {
	var first struct {
		header
		Study *output.Study `json:"study"` //nolint:staticcheck // formats 1 and 2 store it
	}
	lines := bufio.NewReader(r)
	switch err := readLine(lines, 1, &first); {
	case err != nil && !errors.Is(err, io.EOF):
		return nil, err
	case first.Study != nil:
		first.Description = first.Study.Description()
	case first.Description == nil:
		return nil, &badLine{number: 1, cause: "it has no header"}
	}
	p := &part{header: first.header}
	for number := 2; ; number++ {
		o := &crossval.UnitResult{}
		if err := readLine(lines, number, o); errors.Is(err, io.EOF) {
			return p, nil
		} else if err != nil {
			return p, err
		}
		p.results = append(p.results, o)
	}
}

func readLine(lines *bufio.Reader, number int, into any) error {
	text, err := lines.ReadBytes('\n')
	if err != nil && (len(text) == 0 || !errors.Is(err, io.EOF)) {
		return err
	}
	var l line
	err = json.Unmarshal(text, &l)
	switch {
	case l.FormatVersion > shardFormat:
		return &badLine{number, fmt.Sprintf("it has format_version %d, and this release reads up to %d", l.FormatVersion, shardFormat), true}
	case err != nil:
		return &badLine{number: number, cause: "the line is cut short or is not JSON"}
	case l.SHA256 != job.Checksum(l.Record) || l.FormatVersion < 1:
		return &badLine{number: number, cause: "the line does not match its checksum"}
	}
	// The line is as it was written, so what cannot be read is a later release's addition.
	// Passing over it could hide a setting in which two shards differ.
	record := json.NewDecoder(bytes.NewReader(l.Record))
	record.DisallowUnknownFields()
	if err := record.Decode(into); err != nil {
		return &badLine{number, fmt.Sprintf("it holds what this release does not know (%v)", err), true}
	}
	return nil
}
