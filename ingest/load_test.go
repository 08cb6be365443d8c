package ingest

import (
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"math"
	"math/rand/v2"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/ladmpsap/pathway/ingest/internal/ident"
	"github.com/ladmpsap/pathway/internal/seq"
)

// grid is a matrix of fractional counts, with repeated ids, as cells.
func grid(genes, samples int) [][]string {
	random := rand.New(rand.NewPCG(5, 6))
	cells := [][]string{{"id"}}
	for s := range samples {
		cells[0] = append(cells[0], fmt.Sprint("S", s))
	}
	for g := range genes {
		line := []string{fmt.Sprint("G", g%(genes/3))}
		for range samples {
			line = append(line, fmt.Sprintf("%.3f", 100*random.ExpFloat64()))
		}
		cells = append(cells, line)
	}
	return cells
}

func joined(cells [][]string) string {
	var b strings.Builder
	for _, line := range cells {
		b.WriteString(strings.Join(line, "\t") + "\n")
	}
	return b.String()
}

func turn(cells [][]string) [][]string {
	turned := make([][]string, len(cells[0]))
	for _, line := range cells {
		for c, cell := range line {
			turned[c] = append(turned[c], cell)
		}
	}
	return turned
}

// A sample's values depend, to the last bit, on nothing but its own column.
func TestValuesDependOnTheSampleAlone(t *testing.T) {
	cells := grid(6000, 40) // several blocks
	sample := func(cells [][]string, o Options) []float64 {
		o.Expression, o.Transform = writeFile(t, "matrix", joined(cells)), TransformLogCPM
		m := load(t, o).Matrix
		var values []float64
		for g := range m.Genes() {
			values = append(values, m.Row(g)[slices.Index(m.Samples(), "S7")])
		}
		return values
	}
	reversed := slices.Clone(cells)
	slices.Reverse(reversed[1:])
	want := sample(cells, Options{Threads: 1})
	for name, got := range map[string][]float64{
		"threads":   sample(cells, Options{Threads: 4}),
		"row order": sample(reversed, Options{}),
		"alone":     sample(turn(seq.Select(turn(cells), []int{0, 8})), Options{}),
		"turned":    sample(turn(cells), Options{SamplesIn: SamplesInRows}),
	} {
		if len(got) != 2000 || !slices.Equal(got, want) {
			t.Errorf("%s: the values differ", name)
		}
	}
}

func TestFirstFaultIsReported(t *testing.T) {
	cells := grid(9000, 40)
	cells[5000][3], cells[8999][3] = "first", "second"
	_, err := Load(t.Context(), Options{Expression: writeFile(t, "matrix", joined(cells)), Threads: 4})
	wantFault(t, err, "matrix:5001:", "first")
}

// Beyond the overview's 2,000, rows that no set uses cost their ids and nothing more.
func TestMemoryFollowsTheRowsKept(t *testing.T) {
	const few, more, samples = 2000, 4000, 2000
	allocated := func(genes int) int64 {
		parts := []io.Reader{strings.NewReader("gene\tS" + strings.Join(ident.Numbered(samples), "\tS") + "\n")}
		values := strings.Repeat("\t1.5", samples) + "\n"
		for g := range genes {
			parts = append(parts, strings.NewReader(fmt.Sprint("G", g)), strings.NewReader(values))
		}
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		load(t, Options{Expression: "-", Stdin: struct{ io.Reader }{io.MultiReader(parts...)}, Genes: []string{"G1"}, Threads: 1})
		runtime.ReadMemStats(&after)
		return int64(after.TotalAlloc - before.TotalAlloc)
	}
	if extra, whole := allocated(few+more)-allocated(few), int64(8*more*samples); extra > whole/4 {
		t.Errorf("allocated %d bytes for unwanted rows that hold %d", extra, whole)
	}
}

func TestMemoryBound(t *testing.T) {
	o := study(t, "", "", "")
	o.MaxBytes = 3 * 4 * 8
	load(t, o)
	o.MaxBytes--
	_, err := Load(t.Context(), o)
	wantFault(t, err, "memory")
}

func TestStdinChecksumAndProgress(t *testing.T) {
	packed, done := gzipped(cleanMatrix), int64(0)
	o := study(t, "", "", "")
	o.Expression, o.Stdin, o.Progress = "-", strings.NewReader(packed), func(n, _ int64) { done = n }
	d := load(t, o)
	equal(t, showValues(d), cleanValues)
	equal(t, d.Report.Files[0], File{
		Role: "expression", Path: "-", Format: "TSV", Compression: "gzip",
		Bytes: int64(len(packed)), SHA256: fmt.Sprintf("%x", sha256.Sum256([]byte(packed))),
	})
	equal(t, done, int64(len(packed)))
}

func TestCancellationEndsAQuietPipe(t *testing.T) {
	for _, sent := range []string{"gene", joined(grid(6000, 40))} {
		ctx, cancel := context.WithCancel(t.Context())
		r, w := io.Pipe()
		go func() {
			_, _ = io.WriteString(w, sent)
			cancel()
		}()
		if _, err := Load(ctx, Options{Expression: "-", Stdin: r}); !errors.Is(err, context.Canceled) {
			t.Errorf("got %v, want cancellation", err)
		}
		_ = w.Close()
	}
}

func TestOptionFaults(t *testing.T) {
	for want, o := range map[string]Options{
		"absent.tsv: no such file":      {Expression: "absent.tsv"},
		"this is a folder":              {Expression: "m", Labels: t.TempDir()},
		"two inputs are standard input": {Expression: "-", Labels: "-"},
		`--transform cannot be "ln"`:    {Expression: "m", Transform: "ln"},
		"no matrix":                     {},
	} {
		_, err := Load(t.Context(), o)
		wantFault(t, err, want)
	}
}

func TestInspectTakesAnyInput(t *testing.T) {
	o := study(t, "", threeGroups, "")
	d, err := Inspect(t.Context(), Options{Labels: o.Labels, GeneSets: o.GeneSets})
	if err != nil {
		t.Fatal(err)
	}
	equal(t, fmt.Sprint(len(d.Report.Labels.Classes), len(d.Sets), d.Report.Genes.Wanted), "3 2 4")

	d, err = Inspect(t.Context(), Options{Expression: o.Expression})
	if err != nil {
		t.Fatal(err)
	}
	equal(t, fmt.Sprint(d.Report.Genes.Read, d.Report.Samples.Read, d.Report.Values.MissingRead, d.Matrix.Genes()), "3 4 1 []")
}

func TestLargeMatrixWithSamplesInRows(t *testing.T) {
	const genes, samples = 1500, 16<<20/8/1500 + 2 // more than is held in memory
	var text strings.Builder
	text.WriteString("id\tG" + strings.Join(ident.Numbered(genes), "\tG") + "\n")
	values := strings.Join(ident.Numbered(genes-1), "\t")
	for s := range samples {
		fmt.Fprintf(&text, "S%d\t%s\t%d\n", s, values, -s)
	}
	m := load(t, Options{Expression: "-", Stdin: strings.NewReader(text.String()), SamplesIn: SamplesInRows, Transform: TransformNone}).Matrix
	last, other := m.Row(slices.Index(m.Genes(), "G1500")), m.Row(slices.Index(m.Genes(), "G700"))
	equal(t, len(last), samples)
	for s := range last {
		equal(t, [2]float64{last[s], other[s]}, [2]float64{-float64(s), 700})
	}
}

// repeating is an endless stream of one byte.
type repeating byte

func (r repeating) Read(p []byte) (int, error) {
	for i := range p {
		p[i] = byte(r)
	}
	return len(p), nil
}

func TestEndlessInput(t *testing.T) {
	t.Parallel()
	for filler, want := range map[repeating]string{'7': "longer than the limit", '\n': "more rows than the limit"} {
		_, err := Load(t.Context(), Options{Expression: "-", Stdin: io.MultiReader(strings.NewReader(joined(grid(300, 2))), filler)})
		wantFault(t, err, want)
	}
}

func TestMoreThreadsThanCanBeUsed(t *testing.T) {
	o := study(t, "", "", "")
	o.Threads = math.MaxInt
	equal(t, showValues(load(t, o)), cleanValues)
}
