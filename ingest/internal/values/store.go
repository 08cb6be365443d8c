package values

import (
	"math"

	"github.com/apache/arrow/go/v15/arrow"

	"github.com/ladmpsap/pathway/ingest/internal/record"
)

// A Store holds the kept rows in Arrow record batches.
type Store struct {
	Rows    [][]float64 // views of the batches, in the order of Add
	batches []arrow.Record
	mem     record.Slabs
}

// Add copies rows, which are those of the named genes.
func (s *Store) Add(genes []string, rows [][]float64) {
	if len(rows) == 0 {
		return
	}
	b := record.NewBuilder(&s.mem, record.Schema(nil, len(rows[0])), len(rows))
	for i, row := range rows {
		copy(b.Values(i), row)
		b.Add(genes[i])
	}
	batch := b.Finish()
	s.batches = append(s.batches, batch)
	for i := range rows {
		s.Rows = append(s.Rows, record.Values(batch, i))
	}
}

// Release lets go of the values.
func (s *Store) Release() {
	for _, batch := range s.batches {
		batch.Release()
	}
	*s = Store{}
}

// CountMissing returns the number of values that are NaN.
func CountMissing(values []float64) (n int) {
	for _, v := range values {
		n += one(math.IsNaN(v))
	}
	return n
}
