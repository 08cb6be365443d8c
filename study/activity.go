package study

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/ladmpsap/pathway/crossval"
	"github.com/ladmpsap/pathway/internal/seq"
	"github.com/ladmpsap/pathway/internal/vec"
)

const (
	// mostActivities bounds the numbers in Description.Activity.
	mostActivities = 5_000_000
	// Description.Profiles has so many genes, of so many findings in each direction.
	profiledGenes, profiledFindings = 16, 4
)

// describeSamples keeps what a report shows of the single samples.
func (a *analysis) describeSamples() {
	rows, n := a.task.Data().Genes, len(a.Design.IDs)
	scales := make([]standardiser, len(rows))
	for _, g := range a.Groups.Genes() {
		scales[g] = newStandardiser(rows[g])
	}
	mean := func(genes ...int) []float64 {
		sum := vec.Make(n)
		for _, g := range genes {
			scales[g].addTo(sum, rows[g])
		}
		for i, v := range sum {
			sum[i] = math.Round(1000*v/float64(len(genes)))/1000 + 0 // adding 0 turns -0 into 0
		}
		return sum
	}
	a.Activity, a.Profiles = make([][]float64, a.Groups.Len()), map[int][]float64{}
	// The findings come first, since their relatives may be thousands.
	var order []int
	profiled := map[crossval.Direction]int{}
	for _, f := range a.findings() {
		order = append(order, f.Group)
		profiled[f.Direction]++
		for k := 0; profiled[f.Direction] <= profiledFindings && k < min(len(f.Leading), profiledGenes); k++ {
			a.Profiles[f.Leading[k]] = mean(f.Leading[k])
		}
	}
	if a.Enrichment != nil {
		order = append(order, a.Enrichment.ByEvidence()...)
	}
	room := mostActivities
	for _, j := range append(order, seq.Indices(a.Groups.Len())...) {
		if a.Activity[j] == nil && room >= n {
			a.Activity[j], room = mean(a.Groups.Group(j)...), room-n
		}
	}
}

// standardiser has a gene's mean and deviation, over the samples that have a value.
type standardiser struct {
	mean, sd float64
}

func newStandardiser(row []float64) standardiser {
	if slices.ContainsFunc(row, math.IsNaN) {
		row = slices.DeleteFunc(slices.Clone(row), math.IsNaN)
	}
	mean, sd := stat.MeanStdDev(row, nil)
	return standardiser{mean, sd}
}

// addTo adds nothing for a missing value.
func (s standardiser) addTo(sum, row []float64) {
	slope := 1 / s.sd
	for i, v := range row[:len(sum)] {
		if z := (v - s.mean) * slope; math.Abs(z) <= math.MaxFloat64 {
			sum[i] += z
		}
	}
}
