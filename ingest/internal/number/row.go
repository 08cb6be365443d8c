package number

var powers = [...]float64{
	1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15,
}

// Row fills dst from the cells at the start of line for as long as they are
// plain numbers. It returns the cells and bytes that it has read; the bytes
// exceed len(line) by one if it read the last cell. Whatever stopped it is
// for Parse.
func Row(dst []float64, line []byte, sep, point byte) (cells, bytes int) {
	for cells < len(dst) && bytes < len(line) {
		i, sign := bytes, 1.0
		if line[i] == '-' {
			i, sign = i+1, -1
		}
		var mantissa uint64
		digits, mark := 0, -1
		for ; i < len(line) && line[i] != sep; i++ {
			switch c := line[i]; {
			case c-'0' <= 9:
				mantissa = mantissa*10 + uint64(c-'0')
				digits++
			case c == point && mark < 0:
				mark = digits
			default:
				return cells, bytes
			}
		}
		if digits == 0 || digits >= len(powers) {
			return cells, bytes
		}
		if mark < 0 {
			mark = digits
		}
		dst[cells] = sign * float64(mantissa) / powers[digits-mark]
		cells, bytes = cells+1, i+1
	}
	return cells, bytes
}
