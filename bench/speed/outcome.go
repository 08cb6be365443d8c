//go:build unix

package main

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/ladmpsap/pathway/classify"
	"github.com/ladmpsap/pathway/internal/reference"
	"github.com/ladmpsap/pathway/internal/seq"
)

// outcome is a response, stated both for pathway and in plain terms.
type outcome struct {
	response classify.Response
	mean, sd float64 // from the plain y to the response
	// y has the columns that the driver's family takes.
	y []float64
	// loss is one sample's term, given each output's scores.
	loss func(scores [][]float64, i int) float64
}

var outcomes = map[string]func(*reference.Cohort) outcome{"multiclass": multinomial, "continuous": gaussian, "survival": cox}

func indicators(marked []bool) []float64 {
	y := make([]float64, len(marked))
	for i := range y {
		y[i] = map[bool]float64{true: 1}[marked[i]]
	}
	return y
}

func binomial(positive []bool) outcome {
	y := indicators(positive)
	return outcome{classify.Binary(positive), 0, 1, y, func(u [][]float64, i int) float64 {
		return math.Log1p(math.Exp((1-2*y[i])*u[0][i])) / float64(len(y))
	}}
}

// multinomial balances the classes.
func multinomial(d *reference.Cohort) outcome {
	y := make([]float64, len(d.Class)*len(d.ClassNames))
	for i, k := range d.Class {
		y[k*len(d.Class)+i] = 1
	}
	return outcome{classify.Multiclass{Names: d.ClassNames, Class: d.Class}, 0, 1, y, func(u [][]float64, i int) float64 {
		var sum float64
		for _, scores := range u {
			sum += math.Exp(scores[i] - u[d.Class[i]][i])
		}
		return math.Log(sum) / float64(len(u)*seq.Count(d.Class, d.Class[i]))
	}}
}

func gaussian(d *reference.Cohort) outcome {
	mean, sd := stat.PopMeanStdDev(d.Value, nil)
	y := make([]float64, len(d.Value))
	for i, v := range d.Value {
		y[i] = (v - mean) / sd
	}
	return outcome{classify.Continuous(d.Value), mean, sd, y, func(u [][]float64, i int) float64 {
		return (y[i] - u[0][i]) * (y[i] - u[0][i]) / float64(2*len(y))
	}}
}

func cox(d *reference.Cohort) outcome {
	y := slices.Concat(indicators(d.Event), d.Time)
	return outcome{classify.Survival{Time: d.Time, Event: d.Event}, 0, 1, y, func(u [][]float64, i int) float64 {
		var sum float64
		for k, t := range d.Time {
			if t >= d.Time[i] {
				sum += math.Exp(u[0][k] - u[0][i])
			}
		}
		return y[i] * math.Log(sum) / float64(len(d.Time))
	}}
}
