//go:build !noasm

package vec

func laneKernels() (dots, addRows laneKernel[float64, float64]) {
	if !useAVX512 {
		return nil, nil
	}
	return dotsLanesAVX512, addRowsLanesAVX512
}

func laneKernelsInt16() (dots, addRows laneKernel[int16, float32]) {
	if !useAVX512 {
		return nil, nil
	}
	return dotsLanesInt16AVX512, addRowsLanesInt16AVX512
}

//go:noescape
func dotsLanesAVX512(numbers *[Lanes][4]float64, rows *[8][]float64, woven []float64, stride int)

//go:noescape
func addRowsLanesAVX512(numbers *[Lanes][4]float64, rows *[8][]float64, woven []float64, stride int)

//go:noescape
func dotsLanesInt16AVX512(numbers *[Lanes][4]float32, rows *[8][]int16, woven []float32, stride int)

//go:noescape
func addRowsLanesInt16AVX512(numbers *[Lanes][4]float32, rows *[8][]int16, woven []float32, stride int)
