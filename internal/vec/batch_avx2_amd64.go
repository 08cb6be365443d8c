//go:build !noasm

package vec

import "math"

const (
	// A block of rows shares each visit to the vectors, which do not fit in the level 1 cache.
	blockRows = 16
	// tileLines of each vector do fit, while the rows of a block come by in pairs.
	tileLines = 12
)

// batchAVX2 has the registers for two sums in every vector.
type batchAVX2[R float64 | int16, V float64 | float32] struct {
	// These take whole lines of the vectors, which go with the rows' elements from the given one.
	// A line of each vector makes stride bytes. In multiply the rows must be of an even number.
	multiply, combine func(numbers *V, rows [][]R, from int, interleaved []V, stride int)

	block [blockRows][]R
	// For each row and vector, a register of partial sums or one coefficient. Most passes never need them.
	numbers []V
}

// shortest is where the kernels repay the work that is done for each sum outside them.
func (p *batchAVX2[R, V]) shortest() int { return 64 * perLine[V]() }

func (p *batchAVX2[R, V]) reserve() {
	if p.numbers == nil {
		p.numbers = MakeOf[V](blockRows * MaxBatch * perLine[V]() / 2)
	}
}

func (p *batchAVX2[R, V]) dots(dst [][]V, rows [][]R, interleaved []V) {
	size, line, n := len(dst), perLine[V](), len(rows[0])
	whole, width := n-n%line, line/2
	p.reserve()
	for first := 0; first < len(rows); first += blockRows {
		count := copy(p.block[:], rows[first:])
		if count%2 == 1 {
			p.block[count] = p.block[0]
		}
		clear(p.numbers)
		for from := 0; from < whole; from += tileLines * line {
			to := min(from+tileLines*line, whole)
			p.multiply(&p.numbers[0], p.block[:count+count%2], from, interleaved[size*from:size*to], lineBytes*size)
		}
		for k, row := range p.block[:count] {
			for l := range dst {
				sums := p.numbers[(k*MaxBatch+l)*width:][:width]
				for i, v := range row[whole:] {
					sums[i%4] = fused(v, interleaved[size*whole+l*line+i], sums[i%4])
				}
				// This is the order of the kernels for one vector.
				sum := (sums[0] + sums[1]) + (sums[2] + sums[3])
				if width == 8 {
					sum += (sums[4] + sums[5]) + (sums[6] + sums[7])
				}
				dst[l][first+k] = sum
			}
		}
	}
}

func (p *batchAVX2[R, V]) addRows(interleaved []V, rows [][]R, coef [][]V) {
	size, line, n := len(coef), perLine[V](), len(rows[0])
	whole := n - n%line
	p.reserve()
	for first := 0; first < len(rows); first += blockRows {
		block := rows[first:min(first+blockRows, len(rows))]
		for l := range coef {
			rest := interleaved[size*whole+l*line:]
			for k, row := range block {
				p.numbers[k*MaxBatch+l] = coef[l][first+k]
				for i, v := range row[whole:] {
					rest[i] = fused(v, coef[l][first+k], rest[i])
				}
			}
		}
		p.combine(&p.numbers[0], block, 0, interleaved[:size*whole], lineBytes*size)
	}
}

// fused returns a b + c, for the elements after the last whole line. Only exact rows have any.
func fused[R float64 | int16, V float64 | float32](a R, b, c V) V {
	return V(math.FMA(float64(a), float64(b), float64(c)))
}

//go:noescape
func dotsBatchAVX2(numbers *float64, rows [][]float64, from int, interleaved []float64, stride int)

//go:noescape
func addRowsBatchAVX2(numbers *float64, rows [][]float64, from int, interleaved []float64, stride int)

//go:noescape
func dotsBatchInt16AVX2(numbers *float32, rows [][]int16, from int, interleaved []float32, stride int)

//go:noescape
func addRowsBatchInt16AVX2(numbers *float32, rows [][]int16, from int, interleaved []float32, stride int)
