package ingest

import (
	"slices"
	"strconv"
	"strings"

	"github.com/apache/arrow/go/v15/arrow"
	"github.com/apache/arrow/go/v15/arrow/memory"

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
	b := newBatch(memory.DefaultAllocator, batchSchema(nil, len(g.samples)), len(hits))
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
func (l *loader) gatherRows(r *Reader, s *sheet) (*gathered, error) {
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
			values := rowValues(batch, i)
			g.census.add(values)
			if g.census.min >= 0 { // or else there will be no use for the totals
				addTo(totals, values)
			}
			if h := l.matchGene(g, rowText(batch, i), r.notes); h.gene != "" {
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

// isDateSerial reports whether id is the day number that a spreadsheet keeps
// for a symbol such as SEPT2, typed between 2000 and 2036.
func isDateSerial(id string) bool {
	n, err := strconv.Atoi(id)
	return err == nil && n > 36526 && n < 50000
}

// flagDates warns of symbols that a spreadsheet has destroyed. They are not
// mended: 1-Mar was MARCH1 or MARC1.
func (l *loader) flagDates(file string, ids []string, idType ident.Type) {
	if idType == ident.Symbols || idType == ident.MouseSymbols {
		for _, id := range filter(ids, isDateSerial) {
			omit(&l.Report.Genes.Dropped, likeDate, id)
		}
	}
	if i := slices.IndexFunc(l.Report.Genes.Dropped, func(o Omission) bool { return o.Reason == likeDate }); i >= 0 {
		dates := l.Report.Genes.Dropped[i].IDs
		l.Report.warn("%s: a spreadsheet seems to have turned %s into dates (%s), which match nothing; restore them from the original file",
			file, count(len(dates), "gene symbol"), examples(distinct(dates)))
	}
}
