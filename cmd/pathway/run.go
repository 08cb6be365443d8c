package main

import (
	"slices"
	"strconv"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/ladmpsap/pathway/cmd/pathway/internal/runner"
)

func runCommand() *cli.Command {
	return &cli.Command{
		Name:  "run",
		Usage: "find the pathways, and cross-validate how well they predict",
		Description: `Says which pathways go up and down, as "pathway enrich" does. Then it runs nested
cross-validation beside lasso and ridge baselines, and fits a final model on all
samples, unless the study is too small for that. Open report.html in the results first.

   pathway run -e counts.csv -l samples.csv -g msigdb:hallmark \
       --positive tumour --repeats 3 --permutations 199 -o results
   pathway run -e counts.csv -l samples.csv -g msigdb:reactome \
       --max-genes 20 --only-genes other_study.csv -o signature`,
		Flags: slices.Concat(sampleFlags(), modelFlags(), testFlags(), procedureFlags(), folderFlags(), resourceFlags(), []cli.Flag{
			geneSetFlag(), onlyGenesFlag(),
			&cli.StringFlag{Name: "shard", Usage: "do only share `I/N` of the work, for pathway merge", Category: outputCategory},
			switchFlag("resume", "carry on an interrupted run in that folder", outputCategory),
		}),
		Action: func(c *cli.Context) error {
			v := &values{Context: c, err: require(c, "expression", "gene-sets", "out")}
			run := runner.Run{Inputs: v.inputs(), Settings: v.settings(), Shard: v.shard(), Resume: c.Bool("resume")}
			env := v.env()
			if v.err != nil {
				return v.err
			}
			return run.Do(c.Context, env)
		},
	}
}

func (v *values) shard() runner.Shard {
	if !v.IsSet("shard") {
		return runner.Shard{}
	}
	// Atoi gives 0 for what is not a number.
	i, n, _ := strings.Cut(v.String("shard"), "/")
	index, _ := strconv.Atoi(i)
	count, _ := strconv.Atoi(n)
	if index < 1 || index > count || count > 1_000_000 {
		v.fail("--shard is %q, and must be I/N with I from 1 to N, such as 2/8", v.String("shard"))
	}
	return runner.Shard{Index: index, Count: count}
}
