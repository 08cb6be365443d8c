package output_test

import (
	"context"
	"fmt"
	"log"

	"github.com/ladmpsap/pathway/ingest"
	"github.com/ladmpsap/pathway/output"
	"github.com/ladmpsap/pathway/study"
)

func ExamplePresent() {
	const data = "../study/testdata/"
	ctx := context.Background()
	s, err := study.Load(ctx, ingest.Options{Expression: data + "expression.tsv", Labels: data + "samples.tsv", GeneSets: []string{data + "sets.gmt"}, Positive: "case"})
	if err != nil {
		log.Fatal(err)
	}
	r, err := study.Enrich(ctx, s, nil)
	if err != nil {
		log.Fatal(err)
	}
	for _, file := range output.Present(r).Files()[:2] {
		fmt.Println(file.Name) // file.Write gives its content
	}
	// Output:
	// summary.json
	// findings.tsv
}
