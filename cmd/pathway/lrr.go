package main

import (
	"slices"

	"github.com/urfave/cli/v2"

	"github.com/ladmpsap/pathway/cmd/pathway/internal/lowrank"
	"github.com/ladmpsap/pathway/ingest"
)

func lrrCommand() *cli.Command {
	return &cli.Command{
		Name:  "lrr",
		Usage: "cluster samples by low-rank representation",
		Description: `Writes each sample as a combination of the others, plus an error. The values
are used as they stand, so take logarithms of counts first.

   pathway lrr --input expression.tsv --model plain --clusters 3 -o subtypes`,
		Flags: slices.Concat(lowRankFlags("the matrix", "a larger `MU` puts less of the data down to error", "1e-5; plain: 1e-6"), []cli.Flag{
			&cli.StringFlag{Name: "model", Value: string(lowrank.Latent), Category: modelCategory,
				Usage: "`KIND` of model: latent allows for scattered errors, and plain, which is much faster on expression data, for whole corrupt samples"},
			&cli.IntFlag{Name: "clusters", Usage: "divide the samples into `K` clusters", DefaultText: "none", Category: modelCategory},
			&cli.StringFlag{Name: "samples-in", Usage: "`WHERE` the matrix has its samples: columns or rows", DefaultText: "decided from the ids", Category: readingCategory},
		}),
		Action: func(c *cli.Context) error {
			v := &values{Context: c, err: require(c, "input", "out")}
			s := lowrank.LRRSettings{Settings: v.lowRank(), Model: lowrank.Latent}
			choice(v, "model", &s.Model, lowrank.Latent, lowrank.Plain)
			choice(v, "samples-in", &s.SamplesIn, ingest.SamplesAuto, ingest.SamplesInColumns, ingest.SamplesInRows)
			v.count("clusters", &s.Clusters, 1)
			env := v.env()
			if v.err != nil {
				return v.err
			}
			return lowrank.LRR(c.Context, env, s)
		},
	}
}

// lowRankFlags are those that lrr and nmc share.
func lowRankFlags(input, mu, defaultTol string) []cli.Flag {
	return slices.Concat(folderFlags(), resourceFlags(), []cli.Flag{
		&cli.StringFlag{Name: "input", Aliases: []string{"i"}, Usage: input + ", a `FILE` or - for standard input (required)", Category: inputCategory},
		&cli.Float64Flag{Name: "mu", Usage: mu, DefaultText: "chosen from the data", Category: modelCategory},
		&cli.Float64Flag{Name: "tol", Usage: "the relative duality `GAP` that certifies the result", DefaultText: defaultTol, Category: modelCategory},
		&cli.IntFlag{Name: "max-iterations", Usage: "give up after `N` iterations", DefaultText: "20000", Category: modelCategory},
	})
}

// lowRank reads lowRankFlags.
func (v *values) lowRank() lowrank.Settings {
	s := lowrank.Settings{Input: v.String("input")}
	v.number("mu", &s.Mu, 1e-30, 1e30)
	v.number("tol", &s.Tol, 1e-12, 0.5)
	v.count("max-iterations", &s.MaxIterations, 1)
	return s
}
