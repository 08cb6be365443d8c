package lowrank

import (
	"bytes"
	"encoding/json"
	"errors"
	"io"
	"math"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"gonum.org/v1/gonum/mat"

	"github.com/ladmpsap/pathway/cmd/pathway/internal/job"
	"github.com/ladmpsap/pathway/ingest"
	"github.com/ladmpsap/pathway/internal/grey"
	"github.com/ladmpsap/pathway/internal/sharedtest"
)

// desk is a folder to work in, and what a command said there.
type desk struct {
	*testing.T
	env      job.Env
	warnings string
}

func newDesk(t *testing.T) *desk {
	d := &desk{T: t}
	d.env = job.Env{
		Out: t.TempDir(), Force: true, Threads: 1, Stdout: io.Discard,
		Progress: func(string, float64, float64) {}, Warn: func(message string) { d.warnings += message + "\n" },
	}
	return d
}

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

func (d *desk) check(err error) {
	d.Helper()
	if err != nil {
		d.Fatal(err)
	}
}

func (d *desk) input(content string) string {
	path := filepath.Join(d.TempDir(), "input")
	d.check(os.WriteFile(path, []byte(content), 0o600))
	return path
}

func (d *desk) result(name string) string {
	return string(must(os.ReadFile(filepath.Join(d.env.Out, name))))
}

func (d *desk) summary() (s completionSummary) {
	d.check(json.Unmarshal([]byte(d.result(summaryName)), &s))
	return s
}

func TestReferenceOptima(t *testing.T) {
	table := string(must(os.ReadFile(sharedtest.Path(t, "reference/lowrank.tsv"))))
	for _, line := range strings.Split(strings.TrimSpace(table), "\n")[1:] {
		f, d := strings.Split(line, "\t"), newDesk(t)
		s := Settings{Input: sharedtest.Path(t, "data/"+f[1]), Mu: must(strconv.ParseFloat(f[3], 64))}
		if f[0] == "lrr" {
			d.check(LRR(t.Context(), d.env, LRRSettings{Settings: s, Model: Model(strings.TrimPrefix(f[2], "--model "))}))
		} else {
			d.check(NMC(t.Context(), d.env, NMCSettings{Settings: s, Signed: f[2] == "--signed"}))
		}
		const rounding = 5e-7 // of the table
		got, want := d.summary(), must(strconv.ParseFloat(f[4], 64))
		if math.Abs(got.Objective-want) > 1e-4 || got.Objective-got.Gap > want+rounding {
			t.Errorf("%s: got %v with a gap of %g", line, got.Objective, got.Gap)
		}
	}
}

func TestClustersFollowTheSamplesInEitherLayout(t *testing.T) {
	const want = "sample\tcluster\na\t1\nb\t2\nc\t1\nd\t2\n"
	for layout, table := range map[ingest.Orientation]string{
		ingest.SamplesInColumns: "id\ta\tb\tc\td\nx\t1\t1\t-2\t3\ny\t1\t0\t-2\t0\nz\t0\t1\t0\t3\n",
		ingest.SamplesInRows:    "id\tx\ty\tz\na\t1\t1\t0\nb\t1\t0\t1\nc\t-2\t-2\t0\nd\t3\t0\t3\n",
	} {
		d := newDesk(t)
		input := d.input(table)
		d.check(LRR(t.Context(), d.env, LRRSettings{Settings{Input: input, Mu: 10}, Plain, 2, layout}))
		if got := d.result(clustersName); got != want {
			t.Errorf("samples in %s: got\n%s", layout, got)
		}
		// At this mu nothing is error.
		if got, want := d.matrix(filepath.Join(d.env.Out, cleanedName)), d.matrix(input); !mat.EqualApprox(got, want, 1e-5) {
			t.Errorf("samples in %s: cleaned is\n%v", layout, mat.Formatted(got))
		}
	}
}

func (d *desk) matrix(path string) *mat.Dense {
	t := must(ingest.ReadTable(d.Context(), ingest.Options{Expression: path}))
	return mat.NewDense(len(t.Rows), len(t.Columns), t.Values)
}

func TestCompletionKeepsTheLayoutAndWarns(t *testing.T) {
	d := newDesk(t)
	d.env.Stdin = strings.NewReader("gene\ta\tb\tc\nx\t1\t2\tNA\ny\t-2\t-4\t-6\nlost\tNA\tNA\tNA\n")
	d.check(NMC(t.Context(), d.env, NMCSettings{Settings: Settings{Input: "-", Mu: 0.1}, KeepSeen: true}))
	if got := d.result(completedName); !strings.HasPrefix(got, "gene\ta\tb\tc\nx\t1\t2\t") || !strings.Contains(got, "y\t-2\t-4\t-6\n") || strings.Contains(got, "NA") {
		t.Errorf("got\n%s", got)
	}
	for _, want := range []string{"--signed", "1 row (lost)"} {
		if !strings.Contains(d.warnings, want) {
			t.Errorf("no warning with %q in\n%s", want, d.warnings)
		}
	}
}

func image(rows, cols int, deep bool, at func(i, j int) float64) (*mat.Dense, string) {
	m := mat.NewDense(rows, cols, nil)
	m.Apply(func(i, j int, _ float64) float64 { return at(i, j) }, m)
	return m, string(must(grey.Encode(m, deep)))
}

func TestImagesAreRestored(t *testing.T) {
	scratched := func(i, j int) bool { return (i+j)%7 == 0 }
	shade := func(i, j int) float64 { return float64((i+5)*(j+9)) / 2000 }
	for _, deep := range []bool{false, true} {
		d := newDesk(t)
		truth, whole := image(30, 40, deep, shade)
		_, damaged := image(30, 40, deep, func(i, j int) float64 { return map[bool]float64{true: 1, false: shade(i, j)}[scratched(i, j)] })
		_, mask := image(30, 40, false, func(i, j int) float64 { return map[bool]float64{false: 1.0 / 255}[scratched(i, j)] })
		d.env.Stdin = bytes.NewBufferString(whole)
		for _, s := range []NMCSettings{
			{Settings: Settings{Input: d.input(damaged), Mu: 0.01}, Mask: d.input(mask)},
			{Settings: Settings{Input: "-"}, Sample: 0.6},
		} {
			d.check(NMC(t.Context(), d.env, s))
			restored, isDeep, err := grey.Decode([]byte(d.result(restoredName)))
			d.check(err)
			if psnr := grey.PSNR(restored, truth); psnr < 40 || isDeep != deep || (d.summary().PSNR > 40) != (s.Sample > 0) {
				t.Errorf("%+v: PSNR %v, reported as %v; deep is %v", s, psnr, d.summary().PSNR, isDeep)
			}
		}
	}
}

func TestAnUncertifiedResultIsWrittenAndReported(t *testing.T) {
	d := newDesk(t)
	s := Settings{Input: d.input("1\t2\t3\n4\t5\t7\n2\t1\t9\n"), Mu: 0.3, MaxIterations: 2}
	for _, run := range []func() error{
		func() error { return LRR(t.Context(), d.env, LRRSettings{Settings: s, Model: Latent}) },
		func() error { return NMC(t.Context(), d.env, NMCSettings{Settings: s}) },
	} {
		if err := run(); !errors.Is(err, job.ErrUncertified) || d.summary().Converged || d.summary().Gap == 0 {
			t.Errorf("error %v, summary %+v", err, d.summary())
		}
	}
}

// The peaks are the resident memory of the command, less that for a tiny matrix.
func TestMemoryEstimateIsNearTheMeasuredPeak(t *testing.T) {
	for _, c := range []struct {
		model                        Model
		features, samples, megabytes float64
	}{{Latent, 400, 400, 190}, {Plain, 400, 400, 140}, {Latent, 5000, 100, 420}, {Plain, 5000, 100, 30}} {
		got := LRRSettings{Model: c.model}.numbersHeld(c.features, c.samples) * 8 / (1 << 20)
		if got < c.megabytes || got > 2*c.megabytes {
			t.Errorf("%+v: estimated at %.0f MB", c, got)
		}
	}
}

func TestRefusals(t *testing.T) {
	d := newDesk(t)
	file := func(content string) Settings { return Settings{Input: d.input(content)} }
	_, grey2 := image(2, 2, false, func(_, _ int) float64 { return 1 })
	_, grey3 := image(3, 2, false, func(_, _ int) float64 { return 1 })
	lrr := func(s LRRSettings) error { return LRR(t.Context(), d.env, s) }
	nmc := func(s NMCSettings) error { return NMC(t.Context(), d.env, s) }
	for want, err := range map[string]error{
		`row "2" and column "1"`: lrr(LRRSettings{Settings: file("1.5\t2\nNA\t3\n")}),
		"cannot form 3 clusters": lrr(LRRSettings{Settings: file("1.5\t2\n4\t3\n"), Clusters: 3}),
		"all zeros":              lrr(LRRSettings{Settings: file("0.0\t0.0\n0.0\t0.0\n")}),
		"raise --mu":             lrr(LRRSettings{Settings: Settings{Input: d.input("1.5\t2\n4\t3\n"), Mu: 1e-9}, Clusters: 2}),
		"takes 20 known entries": nmc(NMCSettings{Settings: file("1.5\t2\nNA\t3\n")}),
		"this is a table":        nmc(NMCSettings{Settings: file("1.5\t2\nNA\t3\n"), Sample: 0.5}),
		"no pixel":               nmc(NMCSettings{Settings: file(grey2)}),
		"mask is 2 x 3":          nmc(NMCSettings{Settings: file(grey2), Mask: d.input(grey3)}),
		"save it as a grey PNG":  nmc(NMCSettings{Settings: file(grey2[:30]), Sample: 0.5}),
	} {
		if _, ok := errors.AsType[*ingest.Error](err); !ok || !strings.Contains(err.Error(), want) {
			t.Errorf("got error %v, want a refusal with %q", err, want)
		}
	}
	if left := must(os.ReadDir(d.env.Out)); len(left) > 0 {
		t.Errorf("a refusal left %v", left)
	}
}
