package ingest

import (
	"cmp"
	"io"
	"os"

	"github.com/apache/arrow/go/v15/arrow"
)

// A spill turns a matrix that arrives a sample at a time into rows of genes,
// by way of a temporary file. It is a body once all samples are added.
type spill struct {
	src     *source
	file    *os.File
	genes   [][]string // each gene's id and notes
	samples int
	schema  *arrow.Schema // set by the caller before the first next
	mem     recycler
	start   int // the next gene
}

func newSpill(s *source, genes [][]string) (*spill, error) {
	file, err := s.tempFile()
	return &spill{src: s, file: file, genes: genes}, err
}

// add takes a sample's value for each gene.
func (s *spill) add(values []float64) error {
	if _, err := s.file.Write(arrow.Float64Traits.CastToBytes(values)); err != nil {
		return scratchFailure(err)
	}
	s.samples++
	return nil
}

func (s *spill) next() (arrow.Record, error) {
	const leastRows = 512 // a page of each sample
	rows := min(len(s.genes)-s.start, max(leastRows, batchValues/max(1, s.samples)))
	if err := s.src.ctx.Err(); err != nil || rows == 0 || s.samples == 0 {
		return nil, cmp.Or(err, io.EOF)
	}
	batch, strip := newBatch(&s.mem, s.schema, rows), make([]float64, rows)
	flat := batch.flat()
	for sample := range s.samples {
		offset := int64(arrow.Float64SizeBytes) * (int64(sample)*int64(len(s.genes)) + int64(s.start))
		if _, err := s.file.ReadAt(arrow.Float64Traits.CastToBytes(strip), offset); err != nil {
			return nil, scratchFailure(err)
		}
		for i, v := range strip {
			flat[i*s.samples+sample] = v
		}
	}
	for _, text := range s.genes[s.start : s.start+rows] {
		batch.add(text...)
	}
	s.start += rows
	return batch.finish(), nil
}

func (s *spill) stop() {}
