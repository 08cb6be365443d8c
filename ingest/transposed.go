package ingest

import (
	"cmp"
	"slices"
	"strings"

	"github.com/apache/arrow/go/v15/arrow"

	"github.com/ladmpsap/pathway/ingest/internal/ident"
)

// gatherColumns reads a matrix with samples in rows. The matched columns are
// put aside until the samples are known, and then come back as rows.
func (l *loader) gatherColumns(r *matrixReader, s *sheet) (*gathered, error) {
	g := &gathered{census: newCensus()}
	var hits []hit
	var columns []int
	for c, id := range r.Columns {
		if h := l.matchGene(g, []string{id}, nil); h.gene != "" {
			hits, columns = append(hits, h), append(columns, c)
		}
	}
	total := slices.IndexFunc(r.Columns, isTotal)
	own := &sheet{file: r.src.name, names: append([]string{r.Corner}, r.notes...)}
	aside, matched := &spill{src: r.src, genes: withoutNotes(pick(r.Columns, columns))}, make([]float64, len(columns))
	err := r.eachSample(&l.Report.Samples, func(id string, text row, values []float64) error {
		genes := values
		if total >= 0 {
			genes = slices.Concat(values[:total], values[total+1:])
		}
		g.census.add(genes)
		g.samples, g.totals, own.rows = append(g.samples, id), append(g.totals, sum(genes)), append(own.rows, text)
		gatherInto(matched, values, columns)
		return aside.add(matched)
	})
	if err := cmp.Or(err, checkSampleIDs(r.src.name, 0, g.samples)); err != nil {
		return nil, err
	}
	if s == nil && (l.LabelColumn != "" || len(r.notes) > 0 && l.wantsOwnLabels()) {
		s = own
	}
	keep, err := l.selectSamples(g.samples, s)
	if err := cmp.Or(err, checkMemory(r.src, len(hits)*len(keep), l.MaxBytes)); err != nil {
		return nil, err
	}
	g.samples, g.totals = pick(g.samples, keep), pick(g.totals, keep)
	return g, eachBatch(aside.next, func(batch arrow.Record) error {
		g.keep(hits[len(g.rows):][:batch.NumRows()], func(i int, values []float64) { gatherInto(values, rowValues(batch, i), keep) })
		return nil
	})
}

// eachSample visits the rows of a matrix with samples in rows. Where DepMap
// gives several profiles of a model, it takes the default one, by the model's id.
func (r *matrixReader) eachSample(report *SampleReport, visit func(id string, text row, values []float64) error) error {
	names := append([]string{r.Corner}, r.notes...)
	id, isDefault := slices.Index(names, "ModelID"), slices.Index(names, "IsDefaultEntryForModel")
	if id < 0 || isDefault < 0 {
		id, isDefault = 0, -1
	}
	visited := 0
	err := r.each(func(batch arrow.Record) error {
		for i := range int(batch.NumRows()) {
			text := row{cells: rowText(batch, i)}
			if isDefault >= 0 && !isYes(text.cell(isDefault)) {
				report.Read++
				omit(&report.LeftOut, notDefault, text.cell(0))
				continue
			}
			if visited++; visited > maxColumns {
				return r.src.fault(0, "there are more samples than the limit of %d", maxColumns).remedy("check that the samples are in rows")
			}
			if err := visit(text.cell(id), text, rowValues(batch, i)); err != nil {
				return err
			}
		}
		return nil
	})
	if err == nil && visited == 0 {
		return r.src.fault(0, "no row is the default profile of its model").remedy("remove the column IsDefaultEntryForModel")
	}
	return err
}

func isYes(s string) bool {
	return slices.Contains([]string{"yes", "true", "1"}, strings.ToLower(ident.Clean(s)))
}

func sum(values []float64) (total float64) {
	for _, v := range values {
		total += summand(v)
	}
	return total
}
