package main

import (
	"slices"

	"github.com/urfave/cli/v2"

	"github.com/ladmpsap/pathway/cmd/pathway/internal/runner"
)

func fitCommand() *cli.Command {
	return &cli.Command{
		Name:  "fit",
		Usage: "fit a path of models on all samples, with no cross-validation",
		Description: `Writes each fit's objective, duality gap, pathways and weights.

   pathway fit -e expression.tsv -l samples.tsv -g h.all.symbols.gmt \
       --mu 0.1,0.05,0.02 -o path`,
		Flags: slices.Concat(sampleFlags(), modelFlags(), folderFlags(), resourceFlags(), []cli.Flag{geneSetFlag(), onlyGenesFlag()}),
		Action: func(c *cli.Context) error {
			v := &values{Context: c, err: require(c, "expression", "gene-sets", "out")}
			in, settings, env := v.inputs(), v.settings(), v.env()
			if v.err != nil {
				return v.err
			}
			return runner.Fit(c.Context, env, in, settings)
		},
	}
}
