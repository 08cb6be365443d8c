package enrich_test

import (
	"context"
	"fmt"
	"log"
	"math/rand/v2"

	"github.com/ladmpsap/pathway/enrich"
	"github.com/ladmpsap/pathway/groups"
)

// Of twenty sets, the fourth has genes that are higher in the treated samples.
func Example() {
	treated := []float64{0, 0, 0, 0, 0, 1, 1, 1, 1, 1}
	data, sets := enrich.Data{Residuals: [][]float64{treated}}, make([][]int, 20)
	rng := rand.New(rand.NewPCG(1, 2))
	for g := range 200 {
		row := make([]float64, len(treated))
		for i := range row {
			if row[i] = rng.NormFloat64(); g/10 == 3 {
				row[i] += 2 * treated[i]
			}
		}
		data.Genes, sets[g/10] = append(data.Genes, row), append(sets[g/10], g)
	}
	result, err := enrich.Test(context.Background(), data, groups.NewSelection(len(data.Genes), sets), enrich.Options{})
	if err != nil {
		log.Fatal(err)
	}
	for _, j := range result.Ranking()[:2] {
		fmt.Printf("enriched: %v, rising: %v\n", result.Sets[j].Q <= 0.05, j == 3 && result.Rising(sets[j]) > 0.9)
	}
	// Output:
	// enriched: true, rising: true
	// enriched: false, rising: false
}
