package grey

import (
	"bytes"
	"image"
	"image/color"
	"image/png"
	"math"
	"testing"

	"gonum.org/v1/gonum/mat"
)

func TestEncodeClipsAndRounds(t *testing.T) {
	for deep, half := range map[bool]float64{false: 128.0 / 255, true: 32768.0 / 65535} {
		data, err := Encode(mat.NewDense(2, 3, []float64{-1, 0, 0.5, 1, 7, math.NaN()}), deep)
		if err != nil {
			t.Fatal(err)
		}
		got, isDeep, err := Decode(data)
		if want := mat.NewDense(2, 3, []float64{0, 0, half, 1, 1, 0}); err != nil || isDeep != deep || !mat.EqualApprox(got, want, 1e-15) {
			t.Errorf("deep %v: got %v, %v, %v", deep, got, isDeep, err)
		}
	}
}

func TestDecodeTakesGreyStoredAsColour(t *testing.T) {
	decode := func(second color.NRGBA) (*mat.Dense, error) {
		img := image.NewNRGBA(image.Rect(0, 0, 2, 1))
		img.SetNRGBA(0, 0, color.NRGBA{51, 51, 51, 255})
		img.SetNRGBA(1, 0, second)
		var data bytes.Buffer
		if err := png.Encode(&data, img); err != nil {
			t.Fatal(err)
		}
		m, _, err := Decode(data.Bytes())
		return m, err
	}
	if m, err := decode(color.NRGBA{R: 255}); err != nil || m.At(0, 0) != 0.2 || !math.IsNaN(m.At(0, 1)) {
		t.Errorf("a transparent pixel gave %v, %v", m, err)
	}
	if _, err := decode(color.NRGBA{R: 255, A: 255}); err == nil {
		t.Error("a red pixel passed as grey")
	}
}
