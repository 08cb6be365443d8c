package vec

// Int16Block divides the length of every row that the 16-bit kernels take.
const Int16Block = 16

// DotsInt16 is [Dots] for 16-bit rows, in single precision.
func DotsInt16(dst []float32, rows [][]int16, x []float32) {
	checkRows(rows, len(dst), wholeBlocks(x))
	dotsInt16(dst, rows, x)
}

// AddRowsInt16 is [AddRows] for 16-bit rows, in single precision.
func AddRowsInt16(dst []float32, rows [][]int16, coef []float32) {
	checkRows(rows, len(coef), wholeBlocks(dst))
	addRowsInt16(dst, rows, coef)
}

func wholeBlocks(x []float32) int {
	if len(x) == 0 || len(x)%Int16Block != 0 {
		panic("vec: length is not a positive multiple of Int16Block")
	}
	return len(x)
}
