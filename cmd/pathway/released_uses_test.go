package main

import (
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"image"
	"image/png"
	"slices"
	"strings"

	"github.com/xuri/excelize/v2"
)

// awkwardInputs bring out the fields that plain inputs leave empty.
const awkwardInputs = "-e probes.tsv.gz --id-map map.tsv -l book.xlsx#Sheet1 --label-column label --positive case --negative control " +
	"--samples-in columns --transform none --match lenient --collapse mean --cls-order index --count-column forward "

const fullRun = "run " + awkwardInputs + "-g sets.gmt --covariates age,site --group-column patient --mu 0.1,0.05 --ridge 1 --permutations 1 --random-sets 1 "

// releasedUses make the commands write every file, column and field that they have. Each ends
// with what it writes. A new command, or an output that only some option gives, needs a line here.
var releasedUses = []string{
	fullRun + "-o run",
	"run -e x.tsv -g z.gmt --positive case --preset paper --mu 0.1 --ridge 1 -l book.xlsx --label-column label --fold-column fold -o paper",
	fullRun + "--shard 1/2 -o shard1",
	fullRun + "--shard 2/2 -o shard2",
	"merge shard1 shard2 -o merged",
	"demo -o demo",
	"run " + simulatedInputs + "--mu 0.1 --max-genes 5 --only-genes x.tsv -o signature",
	"run " + simulatedOutcome("multiclass") + "--mu 0.1 --permutations 1 -o multiclass",
	"run " + simulatedOutcome("continuous") + "--mu 0.1 --permutations 1 -o continuous",
	"run " + simulatedOutcome("survival") + "--mu 0.1 --permutations 1 -o survival",
	"predict --model multiclass -e multiclass-in/x.tsv -l multiclass-in/y.tsv -o classes",
	"predict --model continuous -e continuous-in/x.tsv -l continuous-in/y.tsv -o numbers",
	"predict --model survival -e survival-in/x.tsv -l survival-in/y.tsv --times 1 -o risks",
	"enrich " + awkwardInputs + "-g sets.gmt --covariates age,site --group-column patient --draws 200 -o enrich",
	"enrich " + factorial + "--label-column dose --reference 0 --split-by type --versus T -o split",
	"compare enrich run -o compare",
	"fit " + awkwardInputs + "-g sets.gmt --covariates age,site --mu 0.1 --preset paper -o fit",
	"predict --model run " + awkwardInputs + "-o calls",
	"inspect " + awkwardInputs + "-g sets.gmt --json",
	"inspect -e annotated.gct -g z.gmt --json",
	"inspect -e annotated.gct -g symbols.gmt --json",
	"convert -e x.tsv -o converted.tsv",
	"convert -e x.tsv -o converted.arrow",
	"convert -e x.tsv -o converted.parquet",
	"lrr -i x.tsv --model plain --clusters 2 --samples-in columns --mu 0.1 --tol 0.01 --max-iterations 5000 -o lrr",
	"nmc -i holes.tsv --mu 1 --tol 0.01 --max-iterations 5000 -o table",
	"nmc -i grey.png --mask mask.png --tol 0.01 -o masked",
	"nmc -i grey.png --sample 0.8 --tol 0.01 -o sampled",
}

// writeReleasedInputs derives the inputs of releasedUses from the simulated ones.
func (w workspace) writeReleasedInputs() {
	w.writeFactorial()
	w.Helper()
	for _, kind := range otherOutcomes {
		w.simulateOutcome(kind)
	}
	matrix := w.cells("x.tsv")
	probes, idMap := "probe\tDescription\t"+strings.Join(matrix[0][1:], "\t")+"\n", "Probe Set ID\tGene Symbol\n"
	for g, row := range matrix[1:] {
		gene, values := row[0], row[1:]
		switch g {
		case 0:
			gene = strings.ToLower(gene)
		case 1:
			values = slices.Repeat([]string{"1"}, len(values))
		case 2:
			values = slices.Repeat([]string{"NA"}, len(values))
		}
		probes += fmt.Sprintf("%d_at\ta probe\t%s\n", 1000+g, strings.Join(values, "\t"))
		idMap += fmt.Sprintf("%d_at\t%s\n", 1000+g, gene)
	}
	var zipped bytes.Buffer
	z := gzip.NewWriter(&zipped)
	_, err := z.Write([]byte(probes))
	if err := errors.Join(err, z.Close(), w.writeBook()); err != nil {
		w.Fatal(err)
	}
	w.write("probes.tsv.gz", zipped.String())
	w.write("map.tsv", idMap)
	sets := w.read("z.gmt")
	first, _, _ := strings.Cut(sets, "\n")
	w.write("sets.gmt", sets+"SIMILAR_TO_"+first+"\nTINY\tna\tSIM0009\n")
	w.write("symbols.gmt", "SYMBOLS\tna\tTP53\tMDM2\tBAX\n")
	w.write("annotated.gct", "#1.3\n2\t2\t0\t1\nid\ta\tb\ntissue\tskin\tlung\nENSG00000000001\t1.5\t2.5\nENSG00000000002\t3.5\t1.5\n")
	w.write("holes.tsv", "id\tSIM1\tSIM2\tSIM3\nr1\t1\t2\t3\nr2\t2\tNA\t6\nr3\t3\t6\t9\n")
	w.writeGrey("grey.png", func(i int) uint8 { return uint8(i%16*8 + i/16*4) })
	w.writeGrey("mask.png", func(i int) uint8 { return uint8(255 * min(i%7, 1)) })
}

// writeBook writes a sheet that lacks the last sample, and spells the first loosely.
func (w workspace) writeBook() error {
	book := excelize.NewFile()
	err := book.SetSheetRow("Sheet1", "A1", &[]any{"sample", "label", "age", "site", "patient", "fold"})
	rows := w.cells("y.tsv")
	rows[1][0] = strings.ToUpper(rows[1][0])
	for i, row := range rows[1 : len(rows)-1] {
		cells := []any{row[0], row[1], 40 + i*7%23, []string{"north", "south"}[i%2], fmt.Sprint("p", i), i % 3}
		err = errors.Join(err, book.SetSheetRow("Sheet1", fmt.Sprint("A", i+2), &cells))
	}
	return errors.Join(err, book.SaveAs(w.path("book.xlsx")))
}

func (w workspace) writeGrey(name string, pixel func(i int) uint8) {
	w.Helper()
	picture := image.NewGray(image.Rect(0, 0, 16, 16))
	for i := range picture.Pix {
		picture.Pix[i] = pixel(i)
	}
	var encoded bytes.Buffer
	if err := png.Encode(&encoded, picture); err != nil {
		w.Fatal(err)
	}
	w.write(name, encoded.String())
}
