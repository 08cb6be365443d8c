// Package grey converts between grey PNG images and matrices of brightness,
// from 0 for black to 1 for white, with NaN for a pixel that is missing.
package grey

import (
	"bytes"
	"errors"
	"fmt"
	"image"
	"image/color"
	"image/draw"
	"image/png"
	"math"

	"gonum.org/v1/gonum/mat"
)

// Signature starts every PNG file.
const Signature = "\x89PNG\r\n\x1a\n"

// maxPixels refuses a small file that would unpack into all of the memory.
const maxPixels = 1 << 27

// Decode reads a PNG image in which every pixel is grey, however it is stored.
// Fully transparent pixels are missing. Deep says that it has 16 bits a pixel.
func Decode(data []byte) (m *mat.Dense, deep bool, err error) {
	config, err := png.DecodeConfig(bytes.NewReader(data))
	if err != nil {
		return nil, false, err
	}
	if int64(config.Width)*int64(config.Height) > maxPixels {
		return nil, false, fmt.Errorf("an image of %d x %d pixels is too large", config.Width, config.Height)
	}
	img, err := png.Decode(bytes.NewReader(data))
	if err != nil {
		return nil, false, err
	}
	m = mat.NewDense(config.Height, config.Width, nil)
	for y := range config.Height {
		for x := range config.Width {
			r, g, b, alpha := img.At(x, y).RGBA()
			if r != g || g != b {
				return nil, false, errors.New("the image is in colour")
			}
			m.Set(y, x, float64(r)/float64(alpha)) // 0/0 is NaN
		}
	}
	switch img.(type) {
	case *image.Gray16, *image.RGBA64, *image.NRGBA64:
		deep = true
	}
	return m, deep, nil
}

// Encode returns m as a PNG image, with 16 bits a pixel if deep and otherwise 8.
// Values are clipped to the range, and missing pixels are black.
func Encode(m mat.Matrix, deep bool) ([]byte, error) {
	rows, cols := m.Dims()
	bounds, levels := image.Rect(0, 0, cols, rows), 255.0
	var img draw.Image = image.NewGray(bounds)
	if deep {
		img, levels = image.NewGray16(bounds), 65535
	}
	for y := range rows {
		for x := range cols {
			if v := m.At(y, x); v > 0 {
				img.Set(x, y, color.Gray16{Y: uint16(math.Round(min(v, 1)*levels) * (65535 / levels))})
			}
		}
	}
	var out bytes.Buffer
	err := png.Encode(&out, img)
	return out.Bytes(), err
}

// PSNR returns the peak signal-to-noise ratio of m in decibels, over the pixels
// that the truth has.
func PSNR(m, truth mat.Matrix) float64 {
	rows, cols := truth.Dims()
	var squares, count float64
	for i := range rows {
		for j := range cols {
			if want := truth.At(i, j); !math.IsNaN(want) {
				squares += (m.At(i, j) - want) * (m.At(i, j) - want)
				count++
			}
		}
	}
	return -10 * math.Log10(squares/count)
}
