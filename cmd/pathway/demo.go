package main

import (
	"slices"

	"github.com/urfave/cli/v2"

	"github.com/ladmpsap/pathway/cmd/pathway/internal/runner"
)

func demoCommand() *cli.Command {
	return &cli.Command{
		Name:  "demo",
		Usage: "simulate a study, run it, and see whether the planted pathways are found",
		Description: `The simulated inputs stay beside the results, as examples of the formats.

   pathway demo -o demo`,
		Flags: slices.Concat(folderFlags(), resourceFlags(), []cli.Flag{
			&cli.Uint64Flag{Name: "seed", Value: 1, Usage: "`N` fixes the data and the folds", Category: inputCategory},
			outcomeFlag(),
		}),
		Action: func(c *cli.Context) error {
			v := &values{Context: c, err: require(c, "out")}
			outcome, env := v.outcome(), v.env()
			if v.err != nil {
				return v.err
			}
			return runner.Demo(c.Context, env, c.Uint64("seed"), outcome)
		},
	}
}
