package main

import (
	"math"
	"math/rand/v2"

	"github.com/ladmpsap/pathway/classify"
	"github.com/ladmpsap/pathway/enrich"
)

// withResponse gives independent samples another kind of outcome.
func withResponse(draw func(rng *rand.Rand, samples int) classify.Response) design {
	return func(rng *rand.Rand, s *loaded, perClass int) (d enrich.Data, suits bool) {
		if d, suits = independent(rng, s, perClass); !suits {
			return d, false
		}
		var err error
		d.Residuals, err = classify.Residuals(draw(rng, len(d.Residuals[0])))
		return d, err == nil
	}
}

func threeClasses(_ *rand.Rand, samples int) classify.Response {
	c := classify.Multiclass{Names: []string{"a", "b", "c"}}
	for i := range samples {
		c.Class = append(c.Class, i%3)
	}
	return c
}

func skewedNumbers(rng *rand.Rand, samples int) classify.Response {
	y := make(classify.Continuous, samples)
	for i := range y {
		y[i] = math.Exp(rng.NormFloat64())
	}
	return y
}

// censoredTimes are tied now and then, and half of them are censored.
func censoredTimes(rng *rand.Rand, samples int) classify.Response {
	var s classify.Survival
	for range samples {
		event, end := rng.ExpFloat64(), rng.ExpFloat64()
		s.Time, s.Event = append(s.Time, math.Ceil(20*min(event, end))), append(s.Event, event < end)
	}
	return s
}
