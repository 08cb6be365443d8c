//go:build !noasm

package vec

// lanesAVX512 has the registers for four rows in every lane.
type lanesAVX512[R, V any] struct {
	// These take four rows, and fetch the four after them. A line of each lane makes stride bytes.
	multiply, combine func(numbers *[Lanes][4]V, rows *[8][]R, woven []V, stride int)

	numbers [Lanes][4]V // a sum or a coefficient for each lane and row
	eight   [8][]R
}

func (p *lanesAVX512[R, V]) shortest() int { return 1 }

func (p *lanesAVX512[R, V]) dots(dst [][]V, rows [][]R, woven []V) {
	for k := 0; k < len(rows); k += 4 {
		p.multiply(&p.numbers, p.eightOf(rows[k:]), woven, lineBytes*len(dst))
		for l := range dst {
			copy(dst[l][k:], p.numbers[l][:])
		}
	}
}

func (p *lanesAVX512[R, V]) addRows(woven []V, rows [][]R, coef [][]V) {
	for k := 0; k < len(rows); k += 4 {
		clear(p.numbers[:])
		for l := range coef {
			copy(p.numbers[l][:], coef[l][k:])
		}
		p.combine(&p.numbers, p.eightOf(rows[k:]), woven, lineBytes*len(coef))
	}
}

// eightOf repeats the last row where there are too few.
func (p *lanesAVX512[R, V]) eightOf(rows [][]R) *[8][]R {
	if len(rows) >= 8 {
		return (*[8][]R)(rows)
	}
	for k := range p.eight {
		p.eight[k] = rows[min(k, len(rows)-1)]
	}
	return &p.eight
}

//go:noescape
func dotsLanesAVX512(numbers *[Lanes][4]float64, rows *[8][]float64, woven []float64, stride int)

//go:noescape
func addRowsLanesAVX512(numbers *[Lanes][4]float64, rows *[8][]float64, woven []float64, stride int)

//go:noescape
func dotsLanesInt16AVX512(numbers *[Lanes][4]float32, rows *[8][]int16, woven []float32, stride int)

//go:noescape
func addRowsLanesInt16AVX512(numbers *[Lanes][4]float32, rows *[8][]int16, woven []float32, stride int)
