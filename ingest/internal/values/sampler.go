package values

import (
	"cmp"
	"hash/fnv"
	"math"
	"slices"

	"github.com/ladmpsap/pathway/internal/seq"
)

// mostSampled is the largest number of rows that a Sampler keeps.
const mostSampled = 2000

// A Sampler keeps a few of the rows that pass: those whose ids come first in a fixed
// shuffle. The choice depends on neither the rows' order nor the outcome.
type Sampler struct {
	Size int
	rows []sampledRow // sorted by rank
}

type sampledRow struct {
	rank   uint64
	values []float64
}

// NewSampler returns one that holds about 8 MB, or 400 rows if those are more.
func NewSampler(samples int) *Sampler {
	const values, fewest = 1_000_000, 400
	return &Sampler{Size: min(max(values/max(samples, 1), fewest), mostSampled)}
}

// rankOf places an id in the shuffle.
func rankOf(id string) uint64 {
	h := fnv.New64a()
	h.Write([]byte(id))
	x := h.Sum64()
	return (x ^ x>>32) * 0x9e3779b97f4a7c15 >> 1 // FNV alone keeps ids with one start together
}

// Offer copies a row if it is among the first. Rows that are mostly zero or missing say
// little of a sample, and come last.
func (s *Sampler) Offer(id string, row []float64) {
	rank, full := rankOf(id), len(s.rows) == s.Size
	if full && rank >= s.rows[s.Size-1].rank {
		return
	}
	if 2*(seq.Count(row, 0)+CountMissing(row)) > len(row) {
		rank += math.MaxInt64
	}
	at, _ := slices.BinarySearchFunc(s.rows, rank, func(r sampledRow, rank uint64) int { return cmp.Compare(r.rank, rank) })
	if at == s.Size {
		return
	}
	var spare []float64
	if full {
		spare, s.rows = s.rows[s.Size-1].values[:0], s.rows[:s.Size-1]
	}
	s.rows = slices.Insert(s.rows, at, sampledRow{rank, append(spare, row...)})
}

// Rows returns the rows that were kept.
func (s *Sampler) Rows() (rows [][]float64) {
	for _, r := range s.rows {
		rows = append(rows, r.values)
	}
	return rows
}
