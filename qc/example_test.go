package qc_test

import (
	"context"
	"fmt"
	"log"

	"github.com/ladmpsap/pathway/qc"
)

func ExampleCheck() {
	result, err := qc.Check(context.Background(), qc.Study{
		IDs:     []string{"a", "b", "c", "d", "e", "f"},
		Classes: []string{"case", "case", "case", "control", "control", "control"},
		Depths:  []float64{21e6, 25e6, 9000, 19e6, 23e6, 24e6},
		Columns: map[string][]string{"lane": {"1", "1", "1", "2", "2", "2"}},
	})
	if err != nil {
		log.Fatal(err)
	}
	for _, c := range result.Cautions {
		fmt.Println(c.Kind, c.Samples)
	}
	// Output:
	// outlier [c]
	// confounded [a b c d e f]
}
