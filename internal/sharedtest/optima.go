package sharedtest

import (
	"os"
	"strconv"
	"strings"
	"testing"
)

// Case is one problem of reference/optima.tsv, with its optima. They were computed
// with no transform, exact gene ids and sets of at most 500 genes.
type Case struct {
	Name                               string
	Expression, Labels, GeneSets       string // absolute paths
	Positive                           string
	Penalty, GroupWeights, ClassWeight string
	MinSize                            int
	Mu, Objective                      []float64
}

// Optima returns the cases in the table's order.
func Optima(tb testing.TB) []Case {
	tb.Helper()
	text, err := os.ReadFile(Path(tb, "reference/optima.tsv"))
	if err != nil {
		tb.Fatal(err)
	}
	number := func(s string) float64 {
		v, err := strconv.ParseFloat(s, 64)
		if err != nil {
			tb.Fatal(err)
		}
		return v
	}
	var cases []Case
	for _, line := range strings.Split(strings.TrimSpace(string(text)), "\n")[1:] {
		f := strings.Split(line, "\t")
		if len(cases) == 0 || cases[len(cases)-1].Name != f[0] {
			cases = append(cases, Case{
				Name: f[0], Expression: Path(tb, "data/"+f[1]), Labels: Path(tb, "data/"+f[2]), GeneSets: Path(tb, "data/"+f[3]),
				Positive: f[4], Penalty: f[5], GroupWeights: f[6], ClassWeight: f[7], MinSize: int(number(f[8])),
			})
		}
		c := &cases[len(cases)-1]
		c.Mu, c.Objective = append(c.Mu, number(f[9])), append(c.Objective, number(f[10]))
	}
	return cases
}
