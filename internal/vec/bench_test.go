package vec

import (
	"fmt"
	"slices"
	"testing"
)

// BenchmarkRows times the two products with X at sizes that live in the second
// cache level, the third and memory. Its yardstick, Stream, reads the same bytes
// as one vector. The 16-bit kernels are credited with the same bytes, and read a quarter.
// A pass is credited with them once, for six products.
func BenchmarkRows(b *testing.B) {
	for _, size := range [][2]int{{50, 200}, {296, 300}, {296, 4000}, {10000, 5000}} {
		n, count := size[0], size[1]
		stride := (n + 7) &^ 7
		all, x, coef := Make(stride*count), Make(n), Make(count)
		for i := range all {
			all[i] = 1
		}
		rows := make([][]float64, count)
		for k := range rows {
			rows[k] = all[k*stride:][:n]
		}
		padded := (n + Int16Block - 1) &^ (Int16Block - 1)
		all16, x32, coef32 := MakeOf[int16](padded*count), MakeOf[float32](padded), MakeOf[float32](count)
		for i := range all16 {
			all16[i] = 1
		}
		rows16 := slices.Collect(slices.Chunk(all16, padded))
		run := func(name string, f func()) {
			b.Run(fmt.Sprintf("%dx%d/%s", count, n, name), func(b *testing.B) {
				b.SetBytes(int64(8 * n * count))
				for b.Loop() {
					f()
				}
			})
		}
		run("Stream", func() { Norm(all[:n*count]) })
		eachInstructionSet(func() {
			run("Dots/"+InstructionSet(), func() { Dots(coef, rows, x) })
			run("AddRows/"+InstructionSet(), func() { AddRows(x, rows, coef) })
			run("DotsInt16/"+InstructionSet(), func() { DotsInt16(coef32, rows16, x32) })
			exact, rounded := NewBatch(), NewBatchInt16()
			xs, coefs := slices.Repeat([][]float64{x}, MaxBatch), slices.Repeat([][]float64{coef}, MaxBatch)
			xs32, coefs32 := slices.Repeat([][]float32{x32}, MaxBatch), slices.Repeat([][]float32{coef32}, MaxBatch)
			run("BatchDots/"+InstructionSet(), func() { exact.Dots(coefs, rows, xs) })
			run("BatchAddRows/"+InstructionSet(), func() { exact.AddRows(xs, rows, coefs) })
			run("BatchDotsInt16/"+InstructionSet(), func() { rounded.Dots(coefs32, rows16, xs32) })
			run("BatchAddRowsInt16/"+InstructionSet(), func() { rounded.AddRows(xs32, rows16, coefs32) })
			run("AddRowsInt16/"+InstructionSet(), func() { AddRowsInt16(x32, rows16, coef32) })
		})
	}
}
