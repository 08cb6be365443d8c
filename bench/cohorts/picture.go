package main

import (
	"fmt"
	"image/color"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	vgdraw "gonum.org/v1/plot/vg/draw"

	"github.com/ladmpsap/pathway/crossval"
)

// draw gives each method a row, and in it each cohort a dot: how far the method is behind the
// best single model there.
func draw(file string, results []result) error {
	plot.DefaultFont = font.Font{Typeface: "Liberation", Variant: "Sans"}
	p := plot.New()
	p.X.Label.Text = "Held-out AUC, less that of the cohort's best single model"
	zero, err := plotter.NewLine(plotter.XYs{{Y: -0.5}, {Y: float64(len(methods)) - 0.5}})
	if err != nil {
		return err
	}
	zero.Color = color.Gray{Y: 170}
	p.Add(zero)
	for k, m := range methods {
		var points plotter.XYs
		for c, r := range results {
			spread := 0.5 * (float64(c)/float64(len(results)) - 0.5) // so that equal values show
			points = append(points, plotter.XY{X: r.lead(m) - max(0, r.lead(crossval.Pathways)), Y: float64(len(methods)-1-k) + spread})
		}
		dots, err := plotter.NewScatter(points)
		if err != nil {
			return err
		}
		dots.GlyphStyle = vgdraw.GlyphStyle{Color: color.Gray{Y: 100}, Radius: 2, Shape: vgdraw.CircleGlyph{}}
		if m == crossval.Blend {
			dots.Color = color.RGBA{G: 114, B: 178, A: 255}
		}
		p.Add(dots)
	}
	names := slices.Clone(methodNames)
	slices.Reverse(names)
	p.NominalY(names...)
	p.Y.Label.Text, p.X.Min, p.X.Max = " ", p.X.Min-0.02, p.X.Max+0.02 // margins
	var ticks plot.ConstantTicks
	for tenth := 0; tenth >= int(10*p.X.Min); tenth-- {
		ticks = append(ticks, plot.Tick{Value: float64(tenth) / 10, Label: fmt.Sprint(float64(tenth) / 10)})
	}
	p.X.Tick.Marker = ticks
	p.Y.Tick.Label.Font.Size, p.X.Label.TextStyle.Font.Size = 11, 11
	return p.Save(19*vg.Centimeter, 7*vg.Centimeter, file)
}
