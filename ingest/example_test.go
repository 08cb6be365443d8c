package ingest_test

import (
	"context"
	"errors"
	"fmt"
	"io"
	"log"
	"strings"

	"github.com/apache/arrow/go/v15/arrow/array"

	"github.com/ladmpsap/pathway/ingest"
)

func ExampleLoad() {
	const table = "sample,status,TP53,MYC\nS1,tumour,7.5,9\nS2,normal,8.25,6.5\n"
	d, err := ingest.Load(context.Background(), ingest.Options{
		Expression: "-", Stdin: strings.NewReader(table), SamplesIn: ingest.SamplesInRows,
		LabelColumn: "status", Positive: "tumour",
	})
	if err != nil {
		log.Fatal(err)
	}
	defer d.Matrix.Release()
	fmt.Println(d.Matrix.Samples(), d.Positive)
	for i, gene := range d.Matrix.Genes() {
		fmt.Println(gene, d.Matrix.Row(i))
	}
	// Output:
	// [S1 S2] [true false]
	// MYC [9 6.5]
	// TP53 [7.5 8.25]
}

func ExampleReader() {
	const table = "gene\tS1\tS2\nTP53\t7.5\t8.25\nMYC\t9\tNA\n"
	r, err := ingest.NewReader(context.Background(), ingest.Options{Expression: "-", Stdin: strings.NewReader(table)})
	if err != nil {
		log.Fatal(err)
	}
	defer r.Close()
	fmt.Println(r.Layout().Columns)
	for {
		batch, err := r.Read()
		if err != nil {
			fmt.Println(errors.Is(err, io.EOF), r.File().Format, r.Warnings())
			break
		}
		ids, rows := batch.Column(0).(*array.String), batch.Column(int(batch.NumCols())-1).(*array.FixedSizeList)
		for i := range ids.Len() {
			start, end := rows.ValueOffsets(i)
			fmt.Println(ids.Value(i), rows.ListValues().(*array.Float64).Float64Values()[start:end])
		}
		batch.Release()
	}
	// Output:
	// [S1 S2]
	// TP53 [7.5 8.25]
	// MYC [9 NaN]
	// true TSV []
}
