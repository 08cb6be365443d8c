package main

import (
	"github.com/urfave/cli/v2"

	"github.com/ladmpsap/pathway/cmd/pathway/internal/runner"
)

func compareCommand() *cli.Command {
	return &cli.Command{
		Name:      "compare",
		Usage:     "combine the results of independent studies",
		ArgsUsage: "DIR...",
		Description: `Takes the folders that enrich or run wrote for two or more studies, from any platforms.
Give each the same gene sets, and a positive class that means the same. combined.tsv has
each set's joint evidence, how many studies agree, and whether they differ beyond chance.

   pathway compare cohort1 cohort2 cohort3 -o combined`,
		Flags: append(folderFlags(), fdrFlag()),
		Action: func(c *cli.Context) error {
			v := &values{Context: c, err: require(c, "out")}
			if c.NArg() < 2 {
				v.fail("the folders of two or more studies are required")
			}
			fdr, env := v.fdr(), v.env()
			if v.err != nil {
				return v.err
			}
			return runner.Compare(env, c.Args().Slice(), fdr)
		},
	}
}
