package gemm

// maxTile is the largest rows × cols of any kernel.
const maxTile = 8 * 16

// A kernel computes one rows × cols tile of a product in registers.
type kernel struct {
	name       string
	rows, cols int

	// tile is, for each i below rows and j below cols,
	//
	//	sum := 0.0
	//	for p := range depth {
	//		sum += a[i*rowStride+p*colStride] * b[p*cols+j]
	//	}
	//	c[i*cStride+j] += alpha * sum
	//
	// with a positive depth.
	tile func(depth int, alpha float64, a []float64, rowStride, colStride int, b, c []float64, cStride int)
}

// kernels lists those that this processor can run, fastest first.
var kernels = append(vectorKernels(), &kernel{"portable", 2, 4, tilePortable})

var best = kernels[0]

func tilePortable(depth int, alpha float64, a []float64, rowStride, colStride int, b, c []float64, cStride int) {
	var s0, s1, s2, s3, t0, t1, t2, t3 float64
	for p := range depth {
		x, y := a[p*colStride], a[p*colStride+rowStride]
		row := (*[4]float64)(b[4*p:])
		s0, s1, s2, s3 = s0+x*row[0], s1+x*row[1], s2+x*row[2], s3+x*row[3]
		t0, t1, t2, t3 = t0+y*row[0], t1+y*row[1], t2+y*row[2], t3+y*row[3]
	}
	for j, sum := range [...]float64{s0, s1, s2, s3} {
		c[j] += alpha * sum
	}
	for j, sum := range [...]float64{t0, t1, t2, t3} {
		c[cStride+j] += alpha * sum
	}
}
