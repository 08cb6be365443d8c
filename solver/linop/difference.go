package linop

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/ladmpsap/pathway/internal/vec"
)

// Difference returns the n - order differences of a signal of n numbers. Those
// of order 1 are x[k+1] - x[k], as in the fused lasso; those of order 2 are
// x[k+2] - 2 x[k+1] + x[k], as in trend filtering.
func Difference(n, order int) Map {
	if order < 1 || order > n {
		panic("linop: the order of a difference must be from 1 to the length of the signal")
	}
	stencil := make([]float64, order+1)
	stencil[order] = 1
	for k := order; k > 0; k-- {
		stencil[k-1] = -stencil[k] * float64(k) / float64(order-k+1) // binomial coefficients
	}
	return &difference{newShape(n-order, n), stencil}
}

type difference struct {
	shape
	stencil []float64
}

func (d *difference) Norm() float64 { return floats.Norm(d.stencil, 1) }

func (d *difference) Apply(dst, x []float64) {
	clear(dst)
	for k, c := range d.stencil {
		vec.AddScaled(dst, dst, c, x[k:][:d.rows])
	}
}

func (d *difference) Adjoint(dst, y []float64) {
	clear(dst)
	for k, c := range d.stencil {
		window := dst[k:][:d.rows]
		vec.AddScaled(window, window, c, y)
	}
}

func (d *difference) Power(p float64) Map { return &difference{d.shape, powers(d.stencil, p)} }

// Difference2D returns the gradient of a height × width image X: first the image
// of X[i,j+1] - X[i,j], and then that of X[i+1,j] - X[i,j]. A difference past the
// edge is 0. The total variation is prox.ColumnNorm(2, height*width, 1) of the result.
func Difference2D(height, width int) Map {
	if height <= 0 || width <= 0 {
		panic("linop: image dimensions must be positive")
	}
	return &gradient{newShape(2*height*width, height*width), width, -1}
}

type gradient struct {
	shape
	width int
	sign  float64 // of the first pixel of each pair
}

func (g *gradient) Norm() float64 { return math.Sqrt(8) }

// Apply and Adjoint go line by line, so that each number is fetched once.

func (g *gradient) Apply(dst, x []float64) {
	w := g.width
	for at := 0; at < g.cols; at += w {
		line, across, down := x[at:][:w], dst[at:][:w], dst[g.cols+at:][:w]
		vec.AddScaled(across[:w-1], line[1:], g.sign, line[:w-1])
		across[w-1] = 0
		if at+w < g.cols {
			vec.AddScaled(down, x[at+w:][:w], g.sign, line)
		} else {
			clear(down)
		}
	}
}

func (g *gradient) Adjoint(dst, y []float64) {
	w := g.width
	for at := 0; at < g.cols; at += w {
		line, across := dst[at:][:w], y[at:][:w-1]
		line[0] = 0
		copy(line[1:], across)
		vec.AddScaled(line[:w-1], line[:w-1], g.sign, across)
		if at > 0 {
			vec.AddScaled(line, line, 1, y[g.cols+at-w:][:w])
		}
		if at+w < g.cols {
			vec.AddScaled(line, line, g.sign, y[g.cols+at:][:w])
		}
	}
}

func (g *gradient) Power(float64) Map { return &gradient{g.shape, g.width, 1} }
