package classify_test

import (
	"context"
	"fmt"
	"log"

	"github.com/ladmpsap/pathway/classify"
)

// The genes of the first set are higher in the positive samples.
func Example() {
	data := classify.Data{
		Genes: [][]float64{
			{7.1, 6.8, 7.4, 6.2, 5.9, 6.3, 5.6, 6.0},
			{3.9, 4.4, 3.5, 4.1, 3.0, 3.2, 3.6, 2.8},
			{5.2, 4.7, 5.0, 5.3, 5.1, 4.8, 5.4, 4.9},
			{8.0, 8.6, 8.3, 7.9, 8.4, 8.1, 7.8, 8.5},
		},
		Positive: []bool{true, true, true, true, false, false, false, false},
	}
	task, err := classify.NewTask(data, [][]int{{0, 1}, {1, 2, 3}}, classify.Options{})
	if err != nil {
		log.Fatal(err)
	}
	trainer, err := task.Train(nil)
	if err != nil {
		log.Fatal(err)
	}
	path := trainer.Pathways()
	fit, err := path.Fit(context.Background(), path.MuMax()/2, 1e-9)
	if err != nil {
		log.Fatal(err)
	}

	fmt.Println("certified:", fit.Converged)
	for _, p := range fit.Pathways {
		fmt.Printf("set %d has the norm %.2f\n", p.Sets[0], p.Norm)
	}
	fmt.Printf("the first sample is positive with probability %.2f\n", classify.Probability(fit.Scores(data, []int{0})[0]))
	// Output:
	// certified: true
	// set 0 has the norm 0.89
	// the first sample is positive with probability 0.76
}

// The samples with more of the first gene have their events sooner.
func ExampleSurvival() {
	data := classify.Data{
		Genes: [][]float64{{7.4, 6.8, 7.1, 6.2, 6.3, 5.9, 5.6, 6.0}},
		Response: classify.Survival{
			Time:  []float64{1, 2, 2, 4, 5, 6, 8, 9},
			Event: []bool{true, true, true, false, true, true, false, false},
		},
	}
	task, err := classify.NewTask(data, [][]int{{0}}, classify.Options{})
	if err != nil {
		log.Fatal(err)
	}
	trainer, err := task.Train(nil)
	if err != nil {
		log.Fatal(err)
	}
	fit, err := trainer.Pathways().Fit(context.Background(), 0.1, 1e-9)
	if err != nil {
		log.Fatal(err)
	}

	var model classify.Model
	risks := fit.Scores(data, []int{0, 1, 2, 3, 4, 5, 6, 7})
	model.SetResponse(data.Response, classify.Balanced, risks)
	fmt.Printf("chances at time 3: %.2f and %.2f\n", model.Baseline.Survival(risks[0], 3), model.Baseline.Survival(risks[7], 3))
	// Output:
	// chances at time 3: 0.02 and 0.95
}
