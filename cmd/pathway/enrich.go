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
       --positive tumour --group-column patient -o results

With three or more classes or --split-by, read comparisons.tsv, which has each comparison:

   pathway enrich ... --label-column dose --reference 0
   pathway enrich ... --positive treated --split-by genotype --versus wild_type`,
		Flags: slices.Concat(sampleFlags(), comparisonFlags(), sizeFlags(), testFlags(), folderFlags(), resourceFlags(), []cli.Flag{geneSetFlag(), covariatesFlag()}),
		Action: func(c *cli.Context) error {
			v := &values{Context: c, err: require(c, "expression", "gene-sets", "out")}
			in, settings, env := v.inputs(), v.settings(), v.env()
			in.ReferenceClass, settings.SplitBy, settings.Versus = v.String("reference"), v.String("split-by"), v.String("versus")
			if settings.Versus != "" && settings.SplitBy == "" {
				v.fail("--versus names a level of the column that --split-by gives")
			}
			if v.err != nil {
				return v.err
			}
			return runner.Enrich(c.Context, env, in, settings)
		},
	}
}

func comparisonFlags() []cli.Flag {
	return []cli.Flag{
		&cli.StringFlag{Name: "reference", Usage: "set each other class against this `CLASS`", Category: testCategory},
		&cli.StringFlag{Name: "split-by", Usage: "repeat the comparison within each level of this `COLUMN`, such as a time or a cell type", Category: testCategory},
		&cli.StringFlag{Name: "versus", Usage: "also test whether each level's response differs from that of this `LEVEL`", Category: testCategory},
	}
}
