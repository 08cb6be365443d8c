package main

import (
	"slices"

	"github.com/urfave/cli/v2"

	"github.com/ladmpsap/pathway/cmd/pathway/internal/runner"
)

func inspectCommand() *cli.Command {
	return &cli.Command{
		Name:  "inspect",
		Usage: "show how the inputs are read and matched, and fit nothing",
		Description: `Takes any of the inputs of run, and reads them and checks the samples as run does.

   pathway inspect -e GSE55235_series_matrix.txt.gz
   pathway inspect -e counts.csv -l samples.csv -g msigdb:hallmark`,
		Flags: slices.Concat(optional(append(sampleFlags(), geneSetFlag())...), sizeFlags(), resourceFlags(), []cli.Flag{
			groupFlag(), covariatesFlag(),
			switchFlag("json", "print JSON, with every set and all that is left out", outputCategory),
			switchFlag("quiet", "show no progress", outputCategory),
		}),
		Action: func(c *cli.Context) error {
			v := &values{Context: c}
			in, settings, env := v.inputs(), v.settings(), v.env()
			if in.Expression == "" && in.Labels == "" && len(in.GeneSets) == 0 && in.IDMap == "" {
				v.fail("give at least one of --expression, --labels and --gene-sets")
			}
			if v.err != nil {
				return v.err
			}
			env.Stdout = terminal
			return runner.Inspect(c.Context, env, in, settings, c.Bool("json"))
		},
	}
}
