package main

import (
	"slices"

	"github.com/urfave/cli/v2"

	"github.com/ladmpsap/pathway/cmd/pathway/internal/runner"
)

func enrichCommand() *cli.Command {
	return &cli.Command{
		Name:  "enrich",
		Usage: "say which pathways go up and which go down, and fit no model",
		Description: `Takes raw counts or normalised values, from 2 samples against 2 up. findings.tsv lists
the significant pathways, each up, down or both ways. gene_stats.tsv has every gene,
and enrichment.tsv every set. Open report.html in the results first. "pathway run"
does this too, and then tests how well the pathways predict.

   pathway enrich -e counts.csv -l samples.csv -g msigdb:hallmark \
       --positive tumour --group-column patient -o results`,
		Flags: slices.Concat(sampleFlags(), sizeFlags(), testFlags(), folderFlags(), resourceFlags(), []cli.Flag{geneSetFlag(), covariatesFlag()}),
		Action: func(c *cli.Context) error {
			v := &values{Context: c, err: require(c, "expression", "gene-sets", "out")}
			in, settings, env := v.inputs(), v.settings(), v.env()
			if v.err != nil {
				return v.err
			}
			return runner.Enrich(c.Context, env, in, settings)
		},
	}
}
