// Package reference reads the certified optima that tests and benchmarks compare with.
package reference

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strconv"
	"strings"
)

// MaxSize is the limit on the size of a set in every case.
const MaxSize = 500

// Case is one problem of reference/optima.tsv, with its optima. Its files are to be read
// with no transform, and its ids matched exactly.
type Case struct {
	Name                                   string
	Expression, Labels, GeneSets, Positive string
	Penalty, GroupWeights, ClassWeight     string
	MinSize                                int
	Mu, Objective                          []float64
}

// Optima returns the cases in the table's order, given the folder of public data.
func Optima(shared string) ([]Case, error) {
	text, err := os.ReadFile(filepath.Join(shared, "reference", "optima.tsv"))
	if err != nil {
		return nil, err
	}
	number := func(s string) float64 {
		v, fault := strconv.ParseFloat(s, 64)
		err = errors.Join(err, fault)
		return v
	}
	data := func(name string) string { return filepath.Join(shared, "data", filepath.FromSlash(name)) }
	var cases []Case
	for _, line := range strings.Split(strings.TrimSpace(string(text)), "\n")[1:] {
		f := strings.Split(line, "\t")
		if len(f) < 11 {
			return nil, fmt.Errorf("optima.tsv has the short line %q", line)
		}
		if len(cases) == 0 || cases[len(cases)-1].Name != f[0] {
			cases = append(cases, Case{
				Name: f[0], Penalty: f[5], GroupWeights: f[6], ClassWeight: f[7], MinSize: int(number(f[8])),
				Expression: data(f[1]), Labels: data(f[2]), GeneSets: data(f[3]), Positive: f[4],
			})
		}
		c := &cases[len(cases)-1]
		c.Mu, c.Objective = append(c.Mu, number(f[9])), append(c.Objective, number(f[10]))
	}
	return cases, err
}
