package runner

import (
	"bytes"
	"cmp"
	"crypto/sha256"
	"encoding/csv"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strconv"

	"github.com/ladmpsap/pathway/cmd/pathway/internal/job"
	"github.com/ladmpsap/pathway/ingest"
	"github.com/ladmpsap/pathway/meta"
	"github.com/ladmpsap/pathway/outcome"
)

// resultFolder reads what enrich or run wrote. It keeps the first error.
type resultFolder struct {
	path string
	err  error
}

const rerun = "run `pathway enrich` on that study again"

// readResults returns a study without its name, and describes its enrichment.tsv.
func readResults(path string) (s meta.Study, file ingest.File, err error) {
	var record struct {
		Command, Version string
		Inputs           []struct{ Role, SHA256 string }
		Files            []string
		Reading          struct{ Labels struct{ Column string } }
	}
	var summary struct {
		Outcome                    outcome.Kind
		Samples, Positives, Events float64
		PositiveClass              string `json:"positive_class"`
	}
	f := &resultFolder{path: path}
	if _, err := os.Stat(filepath.Join(path, "run.json")); err != nil {
		return s, file, job.Refuse(path, "this is not a folder of results, since it has no run.json", "give the --out of `pathway enrich` or `pathway run`")
	}
	if f.decode("run.json", &record); slices.Contains(record.Files, "summary.json") {
		f.decode("summary.json", &summary)
	}
	switch {
	case f.err != nil:
		return s, file, f.err
	case !slices.Contains([]string{"enrich", "run", "merge", "demo"}, record.Command) || !slices.Contains(record.Files, "summary.json"):
		return s, file, job.Refuse(path, fmt.Sprintf("these results of `pathway %s` have no tests of the gene sets", record.Command), "give the --out of `pathway enrich`, of `pathway run` or of merged shards")
	case slices.Contains(record.Files, "comparisons.tsv") && (summary.Outcome == outcome.Multiclass || !slices.Contains(record.Files, "enrichment.tsv")):
		return s, file, job.Refuse(path, "these results hold several comparisons", "run the one that you want alone: choose its classes with --positive and --negative, and give a sheet of its samples")
	case !slices.Contains(record.Files, "gene_stats.tsv"):
		return s, file, job.Refuse(path, fmt.Sprintf("these results have no shift test, as those of an older release do not (they are from version %s)", record.Version), rerun)
	}
	switch n := summary.Samples; summary.Outcome {
	case outcome.Survival:
		s.Size, s.Positive = summary.Events, "a higher risk"
	case outcome.Continuous:
		s.Size, s.Positive = n, "a higher "+cmp.Or(record.Reading.Labels.Column, "value")
	default:
		s.Size, s.Positive = 4*summary.Positives*(n-summary.Positives)/n, summary.PositiveClass
	}
	for _, input := range record.Inputs {
		switch input.Role {
		case "gene_sets":
			s.Collections = append(s.Collections, input.SHA256)
		case "expression", "labels":
			s.Data = append(s.Data, input.SHA256)
		}
	}
	sets := f.read("enrichment.tsv")
	s.Sets, s.Genes = f.tests("enrichment.tsv", sets, "pathway", "shift", "shift_p", "size"), f.tests("gene_stats.tsv", f.read("gene_stats.tsv"), "gene", "t", "p")
	if header, err := tabbed(f.read("activity.tsv")).Read(); err == nil {
		s.Samples = header[1:]
	}
	if f.err == nil && (s.Sets == nil || !(s.Size > 0)) {
		f.err = job.Refuse(path, "these results have no shift test", "compare studies of two classes with two samples each or more, of a number, or of survival")
	}
	path = filepath.Join(path, "enrichment.tsv")
	return s, ingest.File{Role: "study", Path: path, Format: "tsv", Bytes: int64(len(sets)), SHA256: fmt.Sprintf("%x", sha256.Sum256(sets))}, f.err
}

func (f *resultFolder) fail(name string, err error) {
	if err != nil && f.err == nil {
		f.err = job.Refuse(filepath.Join(f.path, name), fmt.Sprintf("this file is missing, damaged or edited (%v)", cmp.Or(errors.Unwrap(err), err)), rerun)
	}
}

func (f *resultFolder) read(name string) []byte {
	content, err := os.ReadFile(filepath.Join(f.path, name))
	f.fail(name, err)
	return content
}

func (f *resultFolder) decode(name string, into any) {
	f.fail(name, json.Unmarshal(f.read(name), into))
}

func tabbed(content []byte) *csv.Reader {
	r := csv.NewReader(bytes.NewReader(content))
	r.Comma = '\t'
	return r
}

// tests reads the columns of a name, a shift, a p-value and perhaps a size. It skips the rows that were not tested.
func (f *resultFolder) tests(name string, content []byte, columns ...string) (tests []meta.Test) {
	rows, err := tabbed(content).ReadAll()
	if err != nil || !bytes.HasSuffix(content, []byte("\n")) || rows == nil {
		f.fail(name, cmp.Or(err, io.ErrUnexpectedEOF))
		return nil
	}
	var places []int
	for _, column := range columns {
		places = append(places, slices.Index(rows[0], column))
	}
	if k := slices.Index(places, -1); k >= 0 {
		f.fail(name, fmt.Errorf("it has no column %q", columns[k]))
		return nil
	}
	for line, row := range rows[1:] {
		if row[places[2]] == "NA" {
			continue
		}
		var v [3]float64
		for k, place := range places[1:] {
			if v[k], err = strconv.ParseFloat(row[place], 64); err != nil || !(math.Abs(v[k]) <= math.MaxFloat64) || v[1] < 0 || v[1] > 1 {
				f.fail(name, fmt.Errorf("line %d has %q as its %s", line+2, row[place], columns[k+1]))
			}
		}
		tests = append(tests, meta.Test{Name: row[places[0]], Shift: v[0], P: v[1], Genes: int(v[2])})
	}
	return tests
}
