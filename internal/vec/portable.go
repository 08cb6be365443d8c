package vec

import "math"

// maxExponent keeps exp and its reciprocal among the normal numbers.
const maxExponent = 700

// dotPortable keeps four sums, so that the additions need not wait for one
// another.
func dotPortable(x, y []float64) float64 {
	var s0, s1, s2, s3 float64
	y = y[:len(x)]
	i := 0
	for ; i < len(x)-3; i += 4 {
		s0 += x[i] * y[i]
		s1 += x[i+1] * y[i+1]
		s2 += x[i+2] * y[i+2]
		s3 += x[i+3] * y[i+3]
	}
	for ; i < len(x); i++ {
		s0 += x[i] * y[i]
	}
	return (s0 + s1) + (s2 + s3)
}

func addScaledPortable(dst, y []float64, a float64, x []float64) {
	for i := range dst {
		dst[i] = y[i] + a*x[i]
	}
}

func mulPortable(dst, x, y []float64) {
	for i := range dst {
		dst[i] = x[i] * y[i]
	}
}

func subMulPortable(dst, y, a, x []float64) {
	for i := range dst {
		dst[i] = y[i] - a[i]*x[i]
	}
}

func logisticPortable(dst, x []float64) {
	for i, v := range x {
		dst[i] = 1 / (1 + math.Exp(-max(-maxExponent, min(v, maxExponent))))
	}
}

func momentsPortable(x, w []float64, centre float64) (sum, squares float64) {
	for i, v := range x {
		d := w[i] * (v - centre)
		sum, squares = sum+d, squares+d*d
	}
	return sum, squares
}

func dotsPortable(dst []float64, rows [][]float64, x []float64) {
	for k, row := range rows {
		dst[k] = dotPortable(row, x)
	}
}

func addRowsPortable(dst []float64, rows [][]float64, coef []float64) {
	n := len(dst)
	for ; len(rows) >= 4; rows, coef = rows[4:], coef[4:] {
		r0, r1, r2, r3 := rows[0][:n], rows[1][:n], rows[2][:n], rows[3][:n]
		c0, c1, c2, c3 := coef[0], coef[1], coef[2], coef[3]
		for i := range dst {
			dst[i] = dst[i] + c0*r0[i] + c1*r1[i] + c2*r2[i] + c3*r3[i]
		}
	}
	for k, row := range rows {
		addScaledPortable(dst, dst, coef[k], row)
	}
}

func dotsInt16Portable(dst []float32, rows [][]int16, x []float32) {
	for k, row := range rows {
		var s0, s1, s2, s3 float32
		row = row[:len(x)]
		for i := 0; i < len(x)-3; i += 4 {
			s0 += float32(row[i]) * x[i]
			s1 += float32(row[i+1]) * x[i+1]
			s2 += float32(row[i+2]) * x[i+2]
			s3 += float32(row[i+3]) * x[i+3]
		}
		dst[k] = (s0 + s1) + (s2 + s3)
	}
}

func addRowsInt16Portable(dst []float32, rows [][]int16, coef []float32) {
	for k, row := range rows {
		c := coef[k]
		for i, v := range row[:len(dst)] {
			dst[i] += c * float32(v)
		}
	}
}

func toLevelsPortable(levels []int16, x []float64, factor float64) {
	for i, v := range x {
		levels[i] = int16(math.RoundToEven(v * factor))
	}
}

func tangentsPortable(dst, x []float64, a, b float64) {
	for i, v := range x {
		dst[i] = a * math.Abs(v) / (math.Sqrt(math.Abs(1-v*v)) + b)
	}
}
