package ingest

import (
	"github.com/apache/arrow/go/v15/arrow"

	"github.com/ladmpsap/pathway/ingest/internal/geneid"
	"github.com/ladmpsap/pathway/ingest/internal/matrix"
	"github.com/ladmpsap/pathway/ingest/internal/record"
	"github.com/ladmpsap/pathway/ingest/internal/values"
)

// gathered is what remains of a matrix after it has streamed past.
type gathered struct {
	samples []string // those kept
	survey  *values.Survey
	hits    []geneid.Hit // one for each row of store
	origins []origin     // and so is this
	store   *values.Store
	aside   *values.Aside   // nil if nothing will read the rows that are not kept
	sampler *values.Sampler // nil once the kept rows can stand for the matrix
}

// origin is the row of the file that a hit is from, and its name if no hit of it counts.
type origin struct {
	row  int
	name string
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

// gather reads a matrix with genes in rows. Only the matched rows of the kept samples stay in memory.
func (l *loader) gather(r *matrix.Reader) (*gathered, error) {
	if err := r.CheckSampleIDs(); err != nil {
		return nil, err
	}
	keep, err := l.selectSamples(r.Columns, r)
	if err != nil {
		return nil, err
	}
	r.Keep(keep)
	g := &gathered{samples: r.Columns, survey: values.NewSurvey(len(keep)), store: &values.Store{}, sampler: values.NewSampler(len(keep))}
	if !l.predicting() || l.Transform == TransformTMM || l.Reference != nil {
		g.aside = values.NewAside(len(keep))
	}
	err = r.Each(func(batch arrow.Record) error {
		var genes []string
		var rows [][]float64
		for i := range int(batch.NumRows()) {
			cells, row := record.Text(batch, i), record.Values(batch, i)
			if reason := r.Rejects(cells); reason != "" {
				l.matching.Reject(cells[0], reason)
				continue
			}
			hits := l.match(cells, r.Notes)
			name := l.matching.Name(cells, r.Notes)
			for _, h := range hits {
				g.hits, g.origins = append(g.hits, h), append(g.origins, origin{len(l.matching.IDs), name})
				genes, rows = append(genes, h.Gene), append(rows, row)
			}
			g.see(cells[0], name, row, len(hits) > 0)
		}
		g.store.Add(genes, rows)
		if g.sampler != nil && !l.needsSample(len(g.hits), g.sampler.Size) {
			g.sampler = nil
		}
		return checkMemory(r.Src, len(g.hits)*len(keep), l.MaxBytes)
	})
	return g, err
}

func (g *gathered) see(id, name string, row []float64, matched bool) {
	g.survey.AddGene(row)
	if g.sampler != nil {
		g.sampler.Offer(id, row)
	}
	if g.aside != nil && !matched {
		g.aside.Add(name, row)
	}
}

// turn returns a matrix with samples in rows the other way round.
func (l *loader) turn(r *matrix.Reader) (*matrix.Reader, error) {
	turned, err := r.Turn()
	if err != nil {
		return nil, err
	}
	if l.sheet == nil && (l.outcomeColumn() != "" || len(r.Notes) > 0 && l.wantsOwnLabels()) {
		l.sheet = turned.Meta
	}
	err = turned.SetAside(l.sheet, !l.predicting())
	turned.LeftOut = r.LeftOut
	for _, id := range withoutRepeats(turned.Others) {
		turned.LeftOut.Add("not in the labels, and repeated or named like a statistic", id)
	}
	return turned, err
}
