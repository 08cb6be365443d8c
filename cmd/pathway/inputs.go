package main

import (
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/ladmpsap/pathway/ingest"
	"github.com/ladmpsap/pathway/outcome"
)

const required = " (required)"

// matrixFlags name the matrix and say how to read it.
func matrixFlags(defaultTransform ingest.Transform) []cli.Flag {
	return []cli.Flag{
		&cli.StringFlag{Name: "expression", Aliases: []string{"e"}, Usage: "the matrix `FILE`, a folder of count files, or - for standard input" + required, Category: inputCategory},
		&cli.StringFlag{Name: "id-map", Usage: "a CHIP `FILE`, GEO platform or other table that turns the matrix's ids into genes, or msigdb:annotation", Category: readingCategory},
		organismFlag("told from the ids", readingCategory),
		&cli.StringFlag{Name: "transform", Usage: "`KIND` of transform: auto, none, log2, or for counts tmm or logcpm", DefaultText: string(defaultTransform), Category: readingCategory},
		&cli.StringFlag{Name: "zeros", Usage: "`WHAT` a value of 0 is: measured or missing", DefaultText: "missing in protein tables", Category: readingCategory},
		&cli.StringFlag{Name: "match", Usage: "`HOW` gene ids are compared: lenient, or exact for byte by byte", DefaultText: "lenient", Category: readingCategory},
		&cli.StringFlag{Name: "collapse", Usage: "`RULE` for several rows of one gene: max, mean, median or sum", DefaultText: "sum for counts, else max", Category: readingCategory},
		&cli.StringFlag{Name: "samples-in", Usage: "`WHERE` the matrix has its samples: columns or rows", DefaultText: "decided from the ids", Category: readingCategory},
		&cli.StringFlag{Name: "count-column", Usage: "the `COLUMN` to read of several for a sample, such as reverse in STAR files, or iBAQ", DefaultText: "unstranded, LFQ", Category: readingCategory},
	}
}

// sampleFlags name and describe the matrix and the labels.
func sampleFlags() []cli.Flag {
	return append(matrixFlags(ingest.TransformAuto),
		&cli.StringSliceFlag{Name: "labels", Aliases: []string{"l"}, Usage: "a sample sheet or CLS `FILE` with each sample's outcome; may be repeated to join sheets", KeepSpace: true, Category: inputCategory},
		outcomeFlag(),
		&cli.StringFlag{Name: "label-column", Usage: "the `COLUMN` of classes or numbers, in the sheet or in a GEO or GCT 1.3 matrix", Category: inputCategory},
		&cli.StringFlag{Name: "time-column", Usage: "the `COLUMN` of survival times", Category: inputCategory},
		&cli.StringFlag{Name: "event-column", Usage: "the `COLUMN` that says whether a time ended in the event", Category: inputCategory},
		&cli.StringFlag{Name: "positive", Usage: "the `CLASS` to predict, or A,B to pool two; for survival, the event's value", Category: inputCategory},
		&cli.StringFlag{Name: "negative", Usage: "the `CLASS` to compare it with, or several", DefaultText: "all others", Category: inputCategory},
		&cli.StringSliceFlag{Name: "exclude", Usage: "`SAMPLES` to leave out, such as S07,S12; may be repeated", Category: inputCategory},
		&cli.StringFlag{Name: "cls-order", Usage: "`HOW` an ambiguous CLS file's labels meet its names: index or appearance", Category: readingCategory},
	)
}

func geneSetFlag() cli.Flag {
	return &cli.StringSliceFlag{Name: "gene-sets", Aliases: []string{"g"}, Usage: "gene `SETS`: a name such as msigdb:hallmark (see pathway sets), or a file such as a GMT; may be repeated" + required, KeepSpace: true, Category: inputCategory}
}

func onlyGenesFlag() cli.Flag {
	return &cli.StringFlag{Name: "only-genes", Usage: "train only on the genes in this `FILE`: a list, or another cohort's matrix", Category: inputCategory}
}

// optional returns input flags for a command that requires none of them.
func optional(flags ...cli.Flag) []cli.Flag {
	for _, flag := range flags {
		switch f := flag.(type) {
		case *cli.StringFlag:
			f.Usage = strings.TrimSuffix(f.Usage, required)
		case *cli.StringSliceFlag:
			f.Usage = strings.TrimSuffix(f.Usage, required)
		}
	}
	return flags
}

// inputs reads sampleFlags and geneSetFlag, as far as the command has them. An option
// that is not given stays empty, so that predict can take it from the model.
func (v *values) inputs() ingest.Options {
	in := ingest.Options{
		Expression: v.String("expression"), GeneSets: v.StringSlice("gene-sets"), IDMap: v.String("id-map"),
		LabelColumn: v.String("label-column"), Positive: v.String("positive"), Negative: v.String("negative"),
		TimeColumn: v.String("time-column"), EventColumn: v.String("event-column"), Exclude: v.list("exclude"),
		CountColumn: v.String("count-column"), OnlyGenes: v.String("only-genes"),
	}
	if sheets := slices.Compact(v.StringSlice("labels")); len(sheets) > 0 {
		in.Labels, in.MoreLabels = sheets[0], sheets[1:]
	}
	in.Outcome = ingest.OutcomeKind(v.outcome())
	choice(v, "transform", &in.Transform, ingest.TransformAuto, ingest.TransformNone, ingest.TransformLog2, ingest.TransformLogCPM, ingest.TransformTMM)
	choice(v, "organism", &in.Organism, ingest.OrganismAuto, ingest.OrganismHuman, ingest.OrganismMouse)
	choice(v, "zeros", &in.Zeros, ingest.ZerosAuto, ingest.ZerosMeasured, ingest.ZerosMissing)
	choice(v, "match", &in.Match, ingest.MatchLenient, ingest.MatchExact)
	choice(v, "collapse", &in.Collapse, ingest.CollapseAuto, ingest.CollapseMax, ingest.CollapseMean, ingest.CollapseMedian, ingest.CollapseSum)
	choice(v, "samples-in", &in.SamplesIn, ingest.SamplesAuto, ingest.SamplesInColumns, ingest.SamplesInRows)
	choice(v, "cls-order", &in.CLSOrder, ingest.CLSAuto, ingest.CLSIndex, ingest.CLSAppearance)
	return in
}

func organismFlag(defaultText, category string) cli.Flag {
	return &cli.StringFlag{Name: "organism", Usage: "the `ORGANISM` of MSigDB's files: human or mouse", DefaultText: defaultText, Category: category}
}

func outcomeFlag() cli.Flag {
	return &cli.StringFlag{Name: "outcome", Usage: "`KIND` of outcome: binary, multiclass, continuous or survival", DefaultText: "binary", Category: inputCategory}
}

func (v *values) outcome() (kind outcome.Kind) {
	choice(v, "outcome", &kind, outcome.Kinds()...)
	return kind
}
