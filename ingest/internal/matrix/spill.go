package matrix

import (
	"bytes"
	"cmp"
	"io"
	"os"
	"slices"

	"github.com/apache/arrow/go/v15/arrow"

	"github.com/ladmpsap/pathway/ingest/internal/record"
	"github.com/ladmpsap/pathway/ingest/internal/source"
)

// spillBytes is how much a spill holds in memory.
const spillBytes = 16 << 20

// A spill turns a matrix that arrives a sample at a time into rows of genes,
// by way of a temporary file if it is large. It is a body once all samples
// are added.
type spill struct {
	src     *source.Source
	genes   [][]string // each gene's id and notes
	notes   []string   // their names
	samples int
	held    []byte
	file    *os.File // takes the place of held
	mem     record.Recycler
	start   int // the next gene
}

// add takes a sample's value for each gene.
func (s *spill) add(values []float64) (err error) {
	s.samples++
	if s.held = append(s.held, arrow.Float64Traits.CastToBytes(values)...); s.file == nil {
		if len(s.held) <= spillBytes {
			return nil
		}
		if s.file, err = s.src.TempFile(); err != nil {
			return err
		}
	}
	if _, err := s.file.Write(s.held); err != nil {
		return source.ScratchFailure(err)
	}
	s.held = s.held[:0]
	return nil
}

func (s *spill) next() (arrow.Record, error) {
	const leastRows = 512 // a page of each sample
	rows := min(len(s.genes)-s.start, max(leastRows, record.BatchValues/max(1, s.samples)))
	if err := s.src.Ctx.Err(); err != nil || rows == 0 || s.samples == 0 {
		return nil, cmp.Or(err, io.EOF)
	}
	var stored io.ReaderAt = bytes.NewReader(s.held)
	if s.file != nil {
		stored = s.file
	}
	batch, strip := record.NewBuilder(&s.mem, record.Schema(s.notes, s.samples), rows), make([]float64, rows)
	flat := batch.Flat()
	for sample := range s.samples {
		offset := int64(arrow.Float64SizeBytes) * (int64(sample)*int64(len(s.genes)) + int64(s.start))
		if _, err := stored.ReadAt(arrow.Float64Traits.CastToBytes(strip), offset); err != nil {
			return nil, source.ScratchFailure(err)
		}
		for i, v := range strip {
			flat[i*s.samples+sample] = v
		}
	}
	for _, text := range s.genes[s.start : s.start+rows] {
		batch.Add(text...)
	}
	s.start += rows
	return batch.Finish(), nil
}

func (s *spill) stop() {}

// withoutNotes makes ids into the genes of a spill.
func withoutNotes(ids []string) [][]string { return slices.Collect(slices.Chunk(ids, 1)) }
