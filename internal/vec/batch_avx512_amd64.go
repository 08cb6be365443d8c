//go:build !noasm

package vec

// batchAVX512 has the registers for four rows in every vector.
type batchAVX512[R, V any] struct {
	// These take four rows, and fetch the four after them. A line of each vector makes stride bytes.
	multiply, combine func(numbers *[MaxBatch][4]V, rows *[8][]R, interleaved []V, stride int)

	numbers [MaxBatch][4]V // a sum or a coefficient for each vector and row
	eight   [8][]R
}

func (p *batchAVX512[R, V]) shortest() int { return 1 }

func (p *batchAVX512[R, V]) dots(dst [][]V, rows [][]R, interleaved []V) {
	for k := 0; k < len(rows); k += 4 {
		p.multiply(&p.numbers, p.eightOf(rows[k:]), interleaved, lineBytes*len(dst))
		for l := range dst {
			copy(dst[l][k:], p.numbers[l][:])
		}
	}
}

func (p *batchAVX512[R, V]) addRows(interleaved []V, rows [][]R, coef [][]V) {
	for k := 0; k < len(rows); k += 4 {
		clear(p.numbers[:])
		for l := range coef {
			copy(p.numbers[l][:], coef[l][k:])
		}
		p.combine(&p.numbers, p.eightOf(rows[k:]), interleaved, lineBytes*len(coef))
	}
}

// eightOf repeats the last row where there are too few.
func (p *batchAVX512[R, V]) eightOf(rows [][]R) *[8][]R {
	if len(rows) >= 8 {
		return (*[8][]R)(rows)
	}
	for k := range p.eight {
		p.eight[k] = rows[min(k, len(rows)-1)]
	}
	return &p.eight
}

//go:noescape
func dotsBatchAVX512(numbers *[MaxBatch][4]float64, rows *[8][]float64, interleaved []float64, stride int)

//go:noescape
func addRowsBatchAVX512(numbers *[MaxBatch][4]float64, rows *[8][]float64, interleaved []float64, stride int)

//go:noescape
func dotsBatchInt16AVX512(numbers *[MaxBatch][4]float32, rows *[8][]int16, interleaved []float32, stride int)

//go:noescape
func addRowsBatchInt16AVX512(numbers *[MaxBatch][4]float32, rows *[8][]int16, interleaved []float32, stride int)
