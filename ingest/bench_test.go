package ingest

import (
	"fmt"
	"math/rand/v2"
	"testing"
)

// benchMatrix returns a TSV of 400 genes by 5,000 samples in the given number format.
func benchMatrix(format string, value func(*rand.Rand) float64) []byte {
	random := rand.New(rand.NewPCG(1, 1))
	text := []byte("gene")
	for s := range 5000 {
		text = fmt.Appendf(text, "\tS%d", s)
	}
	for g := range 400 {
		text = fmt.Appendf(text, "\nG%d", g)
		for range 5000 {
			text = fmt.Appendf(text, "\t"+format, value(random))
		}
	}
	return append(text, '\n')
}

// BenchmarkLoad covers the checksum, parsing, the census and keeping every row.
func BenchmarkLoad(b *testing.B) {
	for _, c := range []struct {
		name, format string
		value        func(*rand.Rand) float64
	}{
		{"counts", "%.0f", func(r *rand.Rand) float64 { return r.ExpFloat64() * r.ExpFloat64() * 100 }},
		{"4 decimals", "%.4f", (*rand.Rand).NormFloat64},
		{"17 digits", "%.17g", (*rand.Rand).NormFloat64},
	} {
		text := benchMatrix(c.format, c.value)
		for _, threads := range []int{1, 2} {
			b.Run(fmt.Sprintf("%s/threads=%d", c.name, threads), func(b *testing.B) {
				b.SetBytes(int64(len(text)))
				b.ReportAllocs()
				o := Options{Expression: writeFile(b, "matrix.tsv", string(text)), Transform: TransformNone, Threads: threads}
				for b.Loop() {
					load(b, o).Matrix.Release()
				}
			})
		}
	}
}
