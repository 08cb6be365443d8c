package matrix

import (
	"slices"
	"strings"

	"github.com/apache/arrow/go/v15/arrow"

	"github.com/ladmpsap/pathway/ingest/internal/ident"
	"github.com/ladmpsap/pathway/ingest/internal/record"
	"github.com/ladmpsap/pathway/ingest/internal/sheet"
	"github.com/ladmpsap/pathway/ingest/internal/source"
	"github.com/ladmpsap/pathway/ingest/internal/tabular"
)

const notDefault = "not the default profile of its model"

// Turn reads a matrix with samples in rows, and returns it with genes in rows. The columns
// that describe the samples are its Meta.
func (r *Reader) Turn() (*Reader, error) {
	aside := &spill{Scratch: r.Src.Scratch(), src: r.Src, genes: withoutNotes(r.Columns)}
	turned := &Reader{Src: r.Src, body: aside}
	turned.Layout = Layout{NamedRows: r.NamedColumns, NamedColumns: r.NamedRows}
	turned.Counts = r.Counts
	turned.Meta = &sheet.Sheet{File: r.Src.Name, Names: append([]string{r.Corner}, r.Notes...)}
	err := r.eachSample(&turned.flaws, func(id string, text tabular.Row, values []float64) error {
		turned.Columns, turned.Meta.Rows = append(turned.Columns, id), append(turned.Meta.Rows, text)
		return aside.add(values)
	})
	return turned, err
}

// eachSample visits the rows of a matrix with samples in rows. Where DepMap
// gives several profiles of a model, it takes the default one, by the model's id.
func (r *Reader) eachSample(f *flaws, visit func(id string, text tabular.Row, values []float64) error) error {
	names := append([]string{r.Corner}, r.Notes...)
	id, isDefault := slices.Index(names, "ModelID"), slices.Index(names, "IsDefaultEntryForModel")
	if id < 0 || isDefault < 0 {
		id, isDefault = 0, -1
	}
	isUsed := func(text []string) bool { return isDefault < 0 || isYes(text[isDefault]) }
	f.tolerate(r.body, func(text []string) string {
		if !isUsed(text) {
			return ""
		}
		return tabular.Row{Cells: text}.Cell(id)
	})
	visited := 0
	err := r.Each(func(batch arrow.Record) error {
		for i := range int(batch.NumRows()) {
			text := tabular.Row{Cells: record.Text(batch, i)}
			if !isUsed(text.Cells) {
				r.LeftOut.Add(notDefault, text.Cell(0))
				continue
			}
			visited++
			if visited > source.MaxColumns {
				return r.Src.Fault(0, "there are more samples than the limit of %d", source.MaxColumns).Fix("check that the samples are in rows")
			}
			if err := visit(text.Cell(id), text, record.Values(batch, i)); err != nil {
				return err
			}
		}
		return nil
	})
	if err == nil && visited == 0 {
		return r.Src.Fault(0, "no row is the default profile of its model").Fix("remove the column IsDefaultEntryForModel")
	}
	return err
}

func isYes(s string) bool {
	return slices.Contains([]string{"yes", "true", "1"}, strings.ToLower(ident.Clean(s)))
}
