package vec

import (
	"fmt"
	"testing"
)

// BenchmarkRows times the two products with X at sizes that live in the second
// cache level, the third and memory. Its yardstick, Stream, reads the same bytes
// as one vector.
func BenchmarkRows(b *testing.B) {
	for _, size := range [][2]int{{50, 200}, {296, 300}, {296, 4000}, {10000, 5000}} {
		n, count := size[0], size[1]
		stride := (n + lineFloats - 1) &^ (lineFloats - 1)
		all, x, coef := Make(stride*count), Make(n), Make(count)
		for i := range all {
			all[i] = 1
		}
		rows := make([][]float64, count)
		for k := range rows {
			rows[k] = all[k*stride:][:n]
		}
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
		})
	}
}
