// Package reference reads the certified optima that tests and benchmarks compare with.
package reference

import (
	"bytes"
	"cmp"
	"compress/gzip"
	"fmt"
	"io"
	"maps"
	"os"
	"path/filepath"
	"strconv"
	"strings"
)

// MaxSize is the limit on the size of a set in every case.
const MaxSize = 500

// Case is one problem with its optima. Its files are to be read
// with no transform, and its ids matched exactly.
type Case struct {
	Name, Outcome                          string
	Expression, Labels, GeneSets, Positive string
	Penalty, GroupWeights, ClassWeight     string
	MinSize                                int
	Mu, Objective                          []float64
}

// Optima returns the cases of two classes, given the folder of public data.
func Optima(shared string) ([]Case, error) { return readCases(shared, "optima.tsv", nil) }

// Outcomes returns the cases of the other outcomes.
func Outcomes(shared string) ([]Case, error) {
	return readCases(shared, "outcomes.tsv", map[string]string{"penalty": "latent", "group_weights": "sqrt", "class_weight": "balanced", "min_size": "10"})
}

// readCases keeps the table's order. It takes the fields that the table lacks from common.
func readCases(shared, table string, common map[string]string) ([]Case, error) {
	rows, err := readRecords(filepath.Join(shared, "reference", table))
	if err != nil {
		return nil, err
	}
	data := func(name string) string { return filepath.Join(shared, "data", filepath.FromSlash(name)) }
	var cases []Case
	for _, f := range rows {
		maps.Copy(f, common)
		if len(cases) == 0 || cases[len(cases)-1].Name != f["case"] {
			cases = append(cases, Case{
				Name: f["case"], Outcome: f["outcome"], Penalty: f["penalty"], GroupWeights: f["group_weights"],
				ClassWeight: f["class_weight"], MinSize: int(number(f["min_size"], &err)),
				Expression: data(f["expression"]), Labels: data(f["labels"]), GeneSets: data(f["gene_sets"]), Positive: f["positive"],
			})
		}
		c := &cases[len(cases)-1]
		c.Mu, c.Objective = append(c.Mu, number(f["mu"], &err)), append(c.Objective, number(f["objective"], &err))
	}
	return cases, err
}

// number keeps the first error in fault.
func number(s string, fault *error) float64 {
	v, err := strconv.ParseFloat(s, 64)
	*fault = cmp.Or(*fault, err)
	return v
}

// readLines returns the fields of a file that is separated by tabs, and may be gzipped.
func readLines(name string) ([][]string, error) {
	text, err := os.ReadFile(name)
	if err != nil {
		return nil, err
	}
	if unzipped, fault := gzip.NewReader(bytes.NewReader(text)); fault == nil {
		text, err = io.ReadAll(unzipped)
	}
	var lines [][]string
	for line := range strings.Lines(string(text)) {
		lines = append(lines, strings.Split(strings.TrimRight(line, "\r\n"), "\t"))
	}
	if len(lines) == 0 {
		return nil, fmt.Errorf("%s is empty", name)
	}
	return lines, err
}

// readRecords names each line's fields by the header.
func readRecords(name string) ([]map[string]string, error) {
	lines, err := readLines(name)
	if err != nil {
		return nil, err
	}
	records := make([]map[string]string, len(lines)-1)
	for i, line := range lines[1:] {
		records[i] = map[string]string{}
		for k, field := range line[:min(len(line), len(lines[0]))] {
			records[i][lines[0][k]] = field
		}
	}
	return records, nil
}
