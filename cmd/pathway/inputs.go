package main

import (
	"github.com/urfave/cli/v2"

	"github.com/ladmpsap/pathway/ingest"
)

// sampleFlags name and describe the matrix and the labels.
func sampleFlags() []cli.Flag {
	return []cli.Flag{
		&cli.StringFlag{Name: "expression", Aliases: []string{"e"}, Usage: "the expression matrix, a `FILE` or - for standard input (required)", Category: inputCategory},
		&cli.StringFlag{Name: "labels", Aliases: []string{"l"}, Usage: "a sample sheet or CLS `FILE` with each sample's class", Category: inputCategory},
		&cli.StringFlag{Name: "label-column", Usage: "the sheet's `COLUMN` that holds the classes", Category: inputCategory},
		&cli.StringFlag{Name: "positive", Usage: "the `CLASS` to predict", Category: inputCategory},
		&cli.StringFlag{Name: "negative", Usage: "the `CLASS` to compare it with", DefaultText: "all others", Category: inputCategory},
		&cli.StringFlag{Name: "id-map", Usage: "a `FILE` that maps the matrix's ids to those of the gene sets", Category: readingCategory},
		&cli.StringFlag{Name: "transform", Usage: "`auto`, none, log2 or logcpm", DefaultText: "auto", Category: readingCategory},
		&cli.StringFlag{Name: "match", Usage: "compare gene ids `lenient`ly or exact", DefaultText: "lenient", Category: readingCategory},
	}
}

func geneSetFlag() cli.Flag {
	return &cli.StringSliceFlag{Name: "gene-sets", Aliases: []string{"g"}, Usage: "a `FILE` of gene sets, such as a GMT (required)", KeepSpace: true, Category: inputCategory}
}

// inputs reads sampleFlags and geneSetFlag. An option that is not given stays empty,
// so that predict can take it from the model.
func (v *values) inputs() ingest.Options {
	in := ingest.Options{
		Expression: v.String("expression"), Labels: v.String("labels"), GeneSets: v.StringSlice("gene-sets"), IDMap: v.String("id-map"),
		LabelColumn: v.String("label-column"), Positive: v.String("positive"), Negative: v.String("negative"),
	}
	choice(v, "transform", &in.Transform, ingest.TransformAuto, ingest.TransformNone, ingest.TransformLog2, ingest.TransformLogCPM)
	choice(v, "match", &in.Match, ingest.MatchLenient, ingest.MatchExact)
	return in
}
