package main

import (
	"slices"

	"github.com/urfave/cli/v2"

	"github.com/ladmpsap/pathway/cmd/pathway/internal/runner"
)

func enrichCommand() *cli.Command {
	return &cli.Command{
		Name:  "enrich",
		Usage: "test every gene set, with a false discovery rate, and fit no model",
		Description: `Works from 3 samples against 3. In enrichment.tsv, p and q ask whether a set stands
out from the others, and association_p and association_q whether its genes go with
the outcome at all. "pathway run" does this too, and cuts the list to the few sets
that carry the signal.

   pathway enrich -e expression.tsv -l samples.tsv -g h.all.symbols.gmt \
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
