package ingest

import (
	"slices"
	"strings"

	"github.com/apache/arrow/go/v15/arrow"

	"github.com/ladmpsap/pathway/ingest/internal/ident"
)

// gatherColumns reads a matrix with samples in rows. The matched columns are
// held until the samples are known, and then turned into rows.
func (l *loader) gatherColumns(r *Reader, s *sheet) (*gathered, error) {
	g := &gathered{census: newCensus()}
	var hits []hit
	var columns []int
	for c, id := range r.Columns {
		if h := l.matchGene(g, []string{id}, nil); h.gene != "" {
			hits, columns = append(hits, h), append(columns, c)
		}
	}
	own := &sheet{file: r.src.name, names: append([]string{r.Corner}, r.notes...)}
	var samples []string
	var held [][]float64
	var totals []float64
	err := r.eachSample(&l.Report.Samples, func(id string, text row, values []float64) error {
		g.census.add(values)
		samples, own.rows = append(samples, id), append(own.rows, text)
		held, totals = append(held, pick(values, columns)), append(totals, sum(values))
		return checkMemory(r.src, 2*len(held)*len(columns), l.MaxBytes)
	})
	if err != nil {
		return nil, err
	}
	if err := checkSampleIDs(r.src.name, 0, samples); err != nil {
		return nil, err
	}
	if s == nil && len(r.notes) > 0 && l.wantsOwnLabels() {
		s = own
	}
	keep, err := l.selectSamples(samples, s)
	if err != nil {
		return nil, err
	}
	g.samples, g.totals = pick(samples, keep), pick(totals, keep)
	g.transpose(hits, pick(held, keep))
	return g, nil
}

// transpose keeps the columns of held as rows, a cache-sized strip at a time.
func (g *gathered) transpose(hits []hit, held [][]float64) {
	const strip = 16
	for start := 0; start < len(hits) && len(held) > 0; start += strip {
		g.keep(hits[start:min(start+strip, len(hits))], func(i int, values []float64) {
			for sample := range values {
				values[sample] = held[sample][start+i]
			}
		})
	}
}

// eachSample visits the rows of a matrix with samples in rows. Where DepMap
// gives several profiles of a model, it takes the default one, by the model's id.
func (r *Reader) eachSample(report *SampleReport, visit func(id string, text row, values []float64) error) error {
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
