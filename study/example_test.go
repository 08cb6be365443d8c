package study_test

import (
	"context"
	"fmt"
	"log"

	"github.com/ladmpsap/pathway/crossval"
	"github.com/ladmpsap/pathway/ingest"
	"github.com/ladmpsap/pathway/study"
)

// This is "pathway run" with no options but the inputs.
func Example() {
	ctx := context.Background()
	s, err := study.Load(ctx, ingest.Options{
		Expression: "testdata/expression.tsv", Labels: "testdata/samples.tsv", GeneSets: []string{"testdata/sets.gmt"}, Positive: "case",
	})
	if err != nil {
		log.Fatal(err)
	}
	r, err := study.Run(ctx, s, nil)
	if err != nil {
		log.Fatal(err)
	}
	for _, f := range r.Findings {
		fmt.Println(r.Names(f.Group), "is", f.Direction)
	}
	fmt.Println("supported:", r.Names(r.Supported...))
	fmt.Printf("AUC: %.1f\n", r.CrossValidation.Assessment(crossval.Pathways).Headline().Value)
	// Output:
	// [SIMULATED_SET_011] is up
	// supported: [SIMULATED_SET_011]
	// AUC: 1.0
}
