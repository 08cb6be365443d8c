//go:build unix

package main

import (
	"cmp"
	"fmt"
	"slices"
)

// contender runs a program once.
type contender func() (usage, error)

// turns has our program, and any rival after it, take turns. It returns the round with the median ratio of
// their times, and each one's highest peak. A shared machine's speed changes by half from one minute to the
// next, so only runs that follow each other can be compared.
func turns(count int, contenders ...contender) ([]usage, error) {
	rounds, peaks := make([][]usage, max(count, 1)), make([]float64, len(contenders))
	for r := range rounds {
		for k, run := range contenders {
			u, err := run()
			if err != nil {
				return nil, err
			}
			rounds[r], peaks[k] = append(rounds[r], u), max(peaks[k], u.peakMB)
		}
	}
	// Without a rival, the ratios are 1 and the times decide.
	slices.SortFunc(rounds, func(a, b []usage) int {
		return cmp.Or(cmp.Compare(ratio(a), ratio(b)), cmp.Compare(a[0].seconds, b[0].seconds))
	})
	median := rounds[len(rounds)/2]
	for k := range median {
		median[k].peakMB = peaks[k]
	}
	return median, nil
}

// ratio is how many times as long the rival took.
func ratio(round []usage) float64 { return round[len(round)-1].seconds / round[0].seconds }

// beside gives three cells: our seconds, the rival's, and their ratio.
func beside(round []usage) string {
	if len(round) == 1 {
		return fmt.Sprintf("%.3g | | |", round[0].seconds)
	}
	return fmt.Sprintf("%.3g | %.3g | %.2f |", round[0].seconds, round[1].seconds, ratio(round))
}
