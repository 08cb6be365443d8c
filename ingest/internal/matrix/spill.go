package matrix

import (
	"cmp"
	"io"
	"slices"

	"github.com/apache/arrow/go/v15/arrow"

	"github.com/ladmpsap/pathway/ingest/internal/record"
	"github.com/ladmpsap/pathway/ingest/internal/source"
	"github.com/ladmpsap/pathway/internal/seq"
)

// A spill turns a matrix that arrives a sample at a time into rows of genes. It is a
// body once all samples are added.
type spill struct {
	*source.Scratch
	src     *source.Source
	genes   [][]string // each gene's id and notes
	notes   []string   // their names
	samples int
	columns []int // the samples to give back
	mem     record.Recycler
	done    int // genes
}

// add takes a sample's value for each gene.
func (s *spill) add(values []float64) error {
	s.samples++
	return s.Append(arrow.Float64Traits.CastToBytes(values))
}

func (s *spill) start(columns []int) error {
	s.columns = columns
	if columns == nil {
		s.columns = seq.Indices(s.samples)
	}
	return nil
}

func (s *spill) next() (arrow.Record, error) {
	const leastRows = 512 // a page of each sample
	width := len(s.columns)
	rows := min(len(s.genes)-s.done, max(leastRows, record.BatchValues/max(1, width)))
	if err := s.src.Ctx.Err(); err != nil || rows == 0 || width == 0 {
		return nil, cmp.Or(err, io.EOF)
	}
	batch, strip := record.NewBuilder(&s.mem, record.Schema(s.notes, width), rows), make([]float64, rows)
	flat := batch.Flat()
	for c, sample := range s.columns {
		offset := int64(arrow.Float64SizeBytes) * (int64(sample)*int64(len(s.genes)) + int64(s.done))
		if err := s.ReadAt(arrow.Float64Traits.CastToBytes(strip), offset); err != nil {
			return nil, err
		}
		for i, v := range strip {
			flat[i*width+c] = v
		}
	}
	for _, text := range s.genes[s.done : s.done+rows] {
		batch.Add(text...)
	}
	s.done += rows
	return batch.Finish(), nil
}

func (s *spill) stop() {}

// withoutNotes makes ids into the genes of a spill.
func withoutNotes(ids []string) [][]string { return slices.Collect(slices.Chunk(ids, 1)) }
