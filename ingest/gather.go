package ingest

import (
	"cmp"
	"slices"

	"github.com/apache/arrow/go/v15/arrow"

	"github.com/ladmpsap/pathway/ingest/internal/geneid"
	"github.com/ladmpsap/pathway/ingest/internal/matrix"
	"github.com/ladmpsap/pathway/ingest/internal/record"
	"github.com/ladmpsap/pathway/ingest/internal/values"
	"github.com/ladmpsap/pathway/internal/seq"
)

// gathered is what remains of a matrix after it has streamed past.
type gathered struct {
	samples []string  // those kept
	totals  []float64 // their sums over all genes
	survey  *values.Survey
	hits    []geneid.Hit // one for each row of store
	store   *values.Store
}

// match returns the gene of a row, and whether its values are to be kept.
func (l *loader) match(cells, notes []string) (geneid.Hit, bool) {
	h := l.matching.Row(cells, notes)
	return h, h.Gene != "" && (!l.labels.Inspecting || !l.wantsAll())
}

// gatherRows reads a matrix with genes in rows. Only the matched rows of the
// kept samples are ever copied out of the passing batches.
func (l *loader) gatherRows(r *matrix.Reader) (*gathered, error) {
	if err := r.CheckSampleIDs(); err != nil {
		return nil, err
	}
	keep, err := l.selectSamples(r.Columns, nil)
	if err != nil {
		return nil, err
	}
	g := &gathered{samples: seq.Pick(r.Columns, keep), survey: values.NewSurvey(len(r.Columns)), store: &values.Store{}}
	err = r.Each(func(batch arrow.Record) error {
		var genes []string
		var rows [][]float64
		for i := range int(batch.NumRows()) {
			cells, row := record.Text(batch, i), record.Values(batch, i)
			if !matrix.IsTotal(cells[0]) {
				g.survey.AddGene(row)
			}
			if h, ok := l.match(cells, r.Notes); ok {
				g.hits, genes, rows = append(g.hits, h), append(genes, h.Gene), append(rows, row)
			}
		}
		g.store.Add(genes, rows, keep)
		return checkMemory(r.Src, len(g.hits)*len(keep), l.MaxBytes)
	})
	g.totals = seq.Pick(g.survey.Totals, keep)
	return g, err
}

// gatherColumns reads a matrix with samples in rows. The matched columns are
// put aside until the samples are known, and then come back as rows.
func (l *loader) gatherColumns(r *matrix.Reader) (*gathered, error) {
	g := &gathered{survey: values.NewSurvey(0), store: &values.Store{}}
	var columns []int
	for c, id := range r.Columns {
		if h, ok := l.match([]string{id}, nil); ok {
			g.hits, columns = append(g.hits, h), append(columns, c)
		}
	}
	total := slices.IndexFunc(r.Columns, matrix.IsTotal)
	turned, err := r.Turn(columns, func(genes []float64) {
		if total >= 0 {
			genes = slices.Concat(genes[:total], genes[total+1:])
		}
		g.survey.AddSample(genes)
	})
	if err := cmp.Or(err, turned.CheckSampleIDs()); err != nil {
		return nil, err
	}
	if l.sheet == nil && (l.LabelColumn != "" || len(r.Notes) > 0 && l.wantsOwnLabels()) {
		l.sheet = turned.Meta
	}
	keep, err := l.selectSamples(turned.Columns, r.LeftOut)
	if err := cmp.Or(err, checkMemory(r.Src, len(g.hits)*len(keep), l.MaxBytes)); err != nil {
		return nil, err
	}
	if g.samples, g.totals = seq.Pick(turned.Columns, keep), seq.Pick(g.survey.Totals, keep); len(columns) == 0 {
		return g, nil
	}
	return g, turned.Each(func(batch arrow.Record) error {
		genes, rows := make([]string, batch.NumRows()), make([][]float64, batch.NumRows())
		for i := range rows {
			genes[i], rows[i] = g.hits[len(g.store.Rows)+i].Gene, record.Values(batch, i)
		}
		g.store.Add(genes, rows, keep)
		return nil
	})
}
