package ingest

import (
	"strings"

	"github.com/apache/arrow/go/v15/arrow"

	"github.com/ladmpsap/pathway/ingest/internal/ident"
)

// gathered is what remains of a matrix after it has streamed past.
type gathered struct {
	samples []string  // those kept
	totals  []float64 // their sums over all genes
	census  census
	ids     []string // of all genes, kept or not
	rows    []keptRow
	batches []arrow.Record
	mem     slabs
}

// A keptRow is a matched gene's values for the kept samples, in one of the batches.
type keptRow struct {
	hit
	values []float64
}

func (g *gathered) probes() bool { return ident.TypeOf(distinct(g.ids)) == ident.Probes }

// matchGene notes one gene of the matrix.
func (l *loader) matchGene(g *gathered, text, notes []string) hit {
	text[0] = strings.Clone(text[0])
	g.ids = append(g.ids, text[0])
	h := l.matcher.row(text, notes)
	if h.dropped != "" {
		omit(&l.Report.Genes.Dropped, h.dropped, h.id)
	}
	if l.inspecting && l.matcher.all {
		return hit{}
	}
	return h
}

// keep adds a batch for hits, whose values fill writes.
func (g *gathered) keep(hits []hit, fill func(i int, values []float64)) {
	if len(hits) == 0 {
		return
	}
	b := newBatch(&g.mem, batchSchema(nil, len(g.samples)), len(hits))
	for i, h := range hits {
		fill(i, b.values(i))
		b.add(h.gene)
	}
	batch := b.finish()
	g.batches = append(g.batches, batch)
	for i, h := range hits {
		g.rows = append(g.rows, keptRow{h, rowValues(batch, i)})
	}
}

// gatherRows reads a matrix with genes in rows. Only the matched rows of the
// kept samples are ever copied out of the passing batches.
func (l *loader) gatherRows(r *matrixReader, s *sheet) (*gathered, error) {
	if err := checkSampleIDs(r.src.name, r.line, r.Columns); err != nil {
		return nil, err
	}
	keep, err := l.selectSamples(r.Columns, s)
	if err != nil {
		return nil, err
	}
	g := &gathered{samples: pick(r.Columns, keep), census: newCensus()}
	totals := make([]float64, len(r.Columns))
	err = r.each(func(batch arrow.Record) error {
		var hits []hit
		var from [][]float64
		for i := range int(batch.NumRows()) {
			text, values := rowText(batch, i), rowValues(batch, i)
			if !isTotal(text[0]) {
				if g.census.add(values); g.census.min >= 0 { // or else there will be no use for the totals
					addTo(totals, values)
				}
			}
			if h := l.matchGene(g, text, r.notes); h.gene != "" {
				hits, from = append(hits, h), append(from, values)
			}
		}
		g.keep(hits, func(i int, values []float64) { gatherInto(values, from[i], keep) })
		return checkMemory(r.src, len(g.rows)*len(keep), l.MaxBytes)
	})
	g.totals = pick(totals, keep)
	return g, err
}

func addTo(totals, values []float64) {
	for i, v := range values {
		totals[i] += summand(v)
	}
}

// gatherInto copies the elements of src at the increasing indices.
func gatherInto(dst, src []float64, indices []int) {
	if len(indices) == len(src) {
		copy(dst, src)
		return
	}
	for i, index := range indices {
		dst[i] = src[index]
	}
}
