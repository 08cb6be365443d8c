package gemm

// pack cuts m into panels of width columns and lays them end to end in dst,
// each by rows. The last panel is padded with zeros.
func pack(dst []float64, m Matrix, width int) {
	if m.Cols == 0 {
		return
	}
	if m.Cols%width != 0 {
		clear(dst[m.Cols/width*width*m.Rows:][:width*m.Rows])
	}
	if m.colStride == 1 {
		packRows(dst, m, width)
	} else {
		packColumns(dst, m, width)
	}
}

// packRows packs a matrix whose rows are contiguous.
func packRows(dst []float64, m Matrix, width int) {
	for i := range m.Rows {
		row := m.Row(i)
		j := 0
		// The commonest width is moved inline, since a call costs more than the move.
		for ; width == 8 && j+8 <= len(row); j += 8 {
			line := [8]float64(row[j:])
			*(*[8]float64)(dst[j*m.Rows+i*8:]) = line
		}
		for ; j < len(row); j += width {
			copy(dst[j*m.Rows+i*width:][:width], row[j:])
		}
	}
}

// packColumns packs a matrix whose columns are contiguous, two at a time.
// Every kernel's sides are even, so a pair never straddles two panels.
func packColumns(dst []float64, m Matrix, width int) {
	t := m.T()
	for j := 0; j < m.Cols; j += 2 {
		out := dst[j/width*width*m.Rows+j%width:]
		first := t.Row(j)
		if j+1 == m.Cols {
			for i, v := range first {
				out[i*width] = v
			}
			return
		}
		second := t.Row(j + 1)[:len(first)]
		for i, v := range first {
			*(*[2]float64)(out[i*width:]) = [2]float64{v, second[i]}
		}
	}
}
