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
	samples []string // those kept
	survey  *values.Survey
	hits    []geneid.Hit // one for each row of store
	store   *values.Store
	sampler *values.Sampler // nil once the kept rows can stand for the matrix
}

// match returns the genes that a row is to be kept for.
func (l *loader) match(cells, notes []string) []geneid.Hit {
	if hits := l.matching.Row(cells, notes); !l.inspecting || !l.wantsAll() {
		return hits
	}
	return nil
}

// needsSample reports whether the kept rows are too few to stand for the matrix, or are a
// model's, which an outcome has chosen.
func (l *loader) needsSample(kept, enough int) bool { return kept < enough || l.predicting() }

// gatherRows reads a matrix with genes in rows. Only the matched rows of the
// kept samples are ever copied out of the passing batches.
func (l *loader) gatherRows(r *matrix.Reader) (*gathered, error) {
	if err := r.CheckSampleIDs(); err != nil {
		return nil, err
	}
	keep, err := l.selectSamples(r.Columns, r)
	if err != nil {
		return nil, err
	}
	r.Keep(keep)
	g := &gathered{samples: r.Columns, survey: values.NewSurvey(len(keep)), store: &values.Store{}, sampler: values.NewSampler(len(keep))}
	err = r.Each(func(batch arrow.Record) error {
		var genes []string
		var rows [][]float64
		for i := range int(batch.NumRows()) {
			cells, row := record.Text(batch, i), record.Values(batch, i)
			if r.Rejects(cells) {
				l.matching.Reject(cells[0], matrix.Rejected)
				continue
			}
			if !matrix.IsTotal(cells[0]) {
				g.survey.AddGene(row)
				if g.sampler != nil {
					g.sampler.Offer(cells[0], row)
				}
			}
			for _, h := range l.match(cells, r.Notes) {
				g.hits, genes, rows = append(g.hits, h), append(genes, h.Gene), append(rows, row)
			}
		}
		g.store.Add(genes, rows)
		if g.sampler != nil && !l.needsSample(len(g.hits), g.sampler.Size) {
			g.sampler = nil
		}
		return checkMemory(r.Src, len(g.hits)*len(keep), l.MaxBytes)
	})
	return g, err
}

// gatherColumns reads a matrix with samples in rows. The matched columns are
// put aside until the samples are known, and then come back as rows.
func (l *loader) gatherColumns(r *matrix.Reader) (*gathered, error) {
	g := &gathered{store: &values.Store{}}
	var columns []int
	for c, id := range r.Columns {
		for _, h := range l.match([]string{id}, nil) {
			g.hits, columns = append(g.hits, h), append(columns, c)
		}
	}
	if l.needsSample(len(g.hits), values.MostSampled) {
		columns = append(columns, firstInShuffle(r.Columns)...)
	}
	var tallies []values.Tally
	total := slices.IndexFunc(r.Columns, matrix.IsTotal)
	turned, err := r.Turn(columns, func(genes []float64) {
		if total >= 0 {
			genes = slices.Concat(genes[:total], genes[total+1:])
		}
		tallies = append(tallies, values.NewTally(genes))
	})
	if err != nil {
		return nil, err
	}
	if l.sheet == nil && (l.outcomeColumn() != "" || len(r.Notes) > 0 && l.wantsOwnLabels()) {
		l.sheet = turned.Meta
	}
	if err := cmp.Or(turned.SetAside(l.sheet, !l.predicting()), turned.CheckSampleIDs()); err != nil {
		return nil, err
	}
	for _, id := range withoutRepeats(turned.Others) {
		r.LeftOut.Add("not in the labels, and repeated or named like a statistic", id)
	}
	keep, err := l.selectSamples(turned.Columns, r)
	if err := cmp.Or(err, checkMemory(r.Src, len(g.hits)*len(keep), l.MaxBytes)); err != nil {
		return nil, err
	}
	turned.Keep(keep)
	g.samples, g.survey = turned.Columns, values.SurveyOf(seq.Select(tallies, turned.Kept()))
	if len(columns) == 0 {
		return g, turned.Start()
	}
	if sampler := values.NewSampler(len(keep)); l.needsSample(len(g.hits), sampler.Size) {
		g.sampler = sampler
	}
	return g, turned.Each(func(batch arrow.Record) error {
		var genes []string
		var rows [][]float64
		for i := range int(batch.NumRows()) {
			if next := len(g.store.Rows) + len(rows); next < len(g.hits) {
				genes, rows = append(genes, g.hits[next].Gene), append(rows, record.Values(batch, i))
			} else if g.sampler != nil {
				g.sampler.Offer(record.Text(batch, i)[0], record.Values(batch, i))
			}
		}
		g.store.Add(genes, rows)
		return nil
	})
}

// firstInShuffle returns the genes that a sampler is likeliest to keep.
func firstInShuffle(ids []string) []int {
	order := seq.Filter(seq.Indices(len(ids)), func(c int) bool { return !matrix.IsTotal(ids[c]) })
	slices.SortFunc(order, func(a, b int) int { return cmp.Compare(values.Rank(ids[a]), values.Rank(ids[b])) })
	return order[:min(len(order), values.MostSampled)]
}
