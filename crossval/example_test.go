package crossval_test

import (
	"context"
	"fmt"
	"log"
	"math/rand/v2"

	"github.com/ladmpsap/pathway/classify"
	"github.com/ladmpsap/pathway/crossval"
)

// Of three sets, the second has genes that are higher in the positive samples.
func Example() {
	rng := rand.New(rand.NewPCG(1, 2))
	data := classify.Data{Genes: make([][]float64, 12)}
	var positive classify.Binary
	for i := range 60 {
		positive = append(positive, i < 30)
		for g := range data.Genes {
			value := rng.NormFloat64()
			if g/4 == 1 && positive[i] {
				value++
			}
			data.Genes[g] = append(data.Genes[g], value)
		}
	}
	data.Response = positive
	task, err := classify.NewTask(data, [][]int{{0, 1, 2, 3}, {4, 5, 6, 7}, {8, 9, 10, 11}}, classify.Options{})
	if err != nil {
		log.Fatal(err)
	}

	var design crossval.Design // the samples are independent
	plan, err := crossval.NewPlan(task, design, crossval.Options{Permutations: 19})
	if err != nil {
		log.Fatal(err)
	}
	var outcomes []*crossval.UnitResult
	err = plan.Run(context.Background(), plan.Options().Units(), crossval.Resources{Threads: 2}, func(o *crossval.UnitResult) error {
		outcomes = append(outcomes, o)
		return nil
	})
	if err != nil {
		log.Fatal(err)
	}
	result, err := crossval.Summarise(design, plan.Options(), outcomes)
	if err != nil {
		log.Fatal(err)
	}

	auc, top := result.Method(crossval.Pathways).AUC, result.Pathways(task.Groups())[0]
	fmt.Printf("AUC %.2f (%.2f to %.2f), p = %.2f\n", auc.Value, auc.Lower, auc.Upper, result.Permutation.P)
	fmt.Printf("set %d is %s, and selected in %.0f%% of the folds\n", task.Groups().Sets[top.Group][0], top.Direction, 100*top.Frequency)
	// Output:
	// AUC 0.87 (0.66 to 0.96), p = 0.05
	// set 1 is up, and selected in 100% of the folds
}
