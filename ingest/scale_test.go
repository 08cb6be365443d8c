package ingest

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"
)

func TestAutoTransform(t *testing.T) {
	level := func(r *rand.Rand) float64 { return math.Exp(2*r.NormFloat64() + 3) }
	for name, c := range map[string]struct {
		id    string
		value func(*rand.Rand) float64
		want  Transform
	}{
		"counts":              {"G%d", func(r *rand.Rand) float64 { return math.Floor(level(r)) }, TransformTMM},
		"estimated counts":    {"G%d", func(r *rand.Rand) float64 { return math.Floor(level(r)) + float64(r.IntN(3)/2)*0.37 }, TransformTMM},
		"TPM":                 {"G%d", func(r *rand.Rand) float64 { return level(r) / 10 }, TransformLog2},
		"with negatives":      {"G%d", func(r *rand.Rand) float64 { return math.Round(level(r) - 10) }, TransformLog2},
		"rounded intensities": {"%d_at", func(r *rand.Rand) float64 { return math.Ceil(level(r)) }, TransformLog2},
		"log counts":          {"G%d", func(r *rand.Rand) float64 { return math.Log2(1 + math.Floor(level(r)/10)) }, TransformNone},
		"z-scores, outliers":  {"G%d", func(r *rand.Rand) float64 { return r.NormFloat64() + 900*float64(r.IntN(500)/499) }, TransformNone},
		"calls":               {"G%d", func(r *rand.Rand) float64 { return float64(r.IntN(3)) }, TransformNone},
	} {
		t.Run(name, func(t *testing.T) {
			random, text := rand.New(rand.NewPCG(1, 1)), "gene\ta\tb\n"
			for g := range 1000 {
				text += fmt.Sprintf(c.id+"\t%v\t%v\n", g, c.value(random), c.value(random))
			}
			o := Options{Expression: writeFile(t, "matrix", text)}
			equal(t, load(t, o).Report.Values.Transform, c.want)

			o.Expression = writeFile(t, "transformed", convert(t, o, FormatTSV))
			equal(t, load(t, o).Report.Values.Transform, TransformNone)
		})
	}
}

// The library is a million reads, with the unwanted gene and without the summaries.
func TestLogCPM(t *testing.T) {
	d := single(t, Options{Transform: TransformLogCPM}, "A,B,C", "A\t7", "B\t0", "C\t1", "C\t2", "unwanted\t999990", "__no_feature\t5000", "Total\t1000000")
	equal(t, showValues(d), "S; A [3]; B [0]; C [2]")
}

func TestTotalRowDoesNotChooseTheTransform(t *testing.T) {
	for _, matrix := range []string{"gene,a,b\nMYC,30.5,7.5\nTP53,40.5,2.5\nTotal,71,10\n", "sample,MYC,TP53,Sum\na,30.5,40.5,71\nb,7.5,2.5,10\n"} {
		d := load(t, Options{Expression: writeFile(t, "m", matrix), GeneSets: []string{writeFile(t, "g", "A\tna\tMYC\tTP53\n")}})
		equal(t, showValues(d), "a b; MYC [30.5 7.5]; TP53 [40.5 2.5]")
	}
}

func TestLog2(t *testing.T) {
	d := single(t, Options{Transform: TransformLog2}, "A,B,C,D", "A\t1024", "B\t0.25", "C\t-7", "D\tNA")
	equal(t, showValues(d), "S; A [10]; B [0]; C [0]; D [NaN]")
}

func TestForcedTransform(t *testing.T) {
	d := single(t, Options{Transform: TransformNone}, "A", "A\t1024.5", "B\t300.25")
	wantWarning(t, d.Report.Warnings, "the model's transform is none")

	o := study(t, "", "", "")
	o.Transform = TransformLog2
	wantWarning(t, load(t, o).Report.Warnings, "look logged")

	o.Transform = TransformLogCPM
	_, err := Load(t.Context(), o)
	wantFault(t, err, "negative values")

	_, err = Load(t.Context(), Options{Expression: writeFile(t, "m", "gene,a,b\nA,70,0\nB,3,0\n")})
	wantFault(t, err, `sample "b" has no reads`)
}

func TestLogCPMWithSamplesInRows(t *testing.T) {
	o := Options{Expression: writeFile(t, "m", "sample,A,unwanted,__no_feature,TOTAL\nS,7,999993,5000000,1000000\n"), Genes: []string{"A"}, SamplesIn: SamplesInRows}
	equal(t, showValues(load(t, o)), "S; A [3]")
}
