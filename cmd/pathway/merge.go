package main

import (
	"github.com/urfave/cli/v2"

	"github.com/ladmpsap/pathway/cmd/pathway/internal/runner"
)

func mergeCommand() *cli.Command {
	return &cli.Command{
		Name:      "merge",
		Usage:     "join the shards of one run",
		ArgsUsage: "DIR...",
		Description: `The results are those of one whole run, byte for byte. The inputs are not needed.

   pathway run -e x.tsv -l y.tsv -g z.gmt --permutations 999 --shard 1/2 -o part1
   pathway run -e x.tsv -l y.tsv -g z.gmt --permutations 999 --shard 2/2 -o part2
   pathway merge part1 part2 -o results`,
		Flags: folderFlags(),
		Action: func(c *cli.Context) error {
			v := &values{Context: c, err: require(c, "out")}
			if !c.Args().Present() {
				v.fail("the shards' folders are required")
			}
			env := v.env()
			if v.err != nil {
				return v.err
			}
			return runner.Merge(env, c.Args().Slice())
		},
	}
}
