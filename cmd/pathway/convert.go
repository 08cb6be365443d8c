package main

import (
	"os"
	"slices"

	"github.com/urfave/cli/v2"
	"golang.org/x/term"

	"github.com/ladmpsap/pathway/cmd/pathway/internal/runner"
	"github.com/ladmpsap/pathway/ingest"
)

func convertCommand() *cli.Command {
	return &cli.Command{
		Name:  "convert",
		Usage: "write a matrix as TSV, Arrow or Parquet",
		Description: `Writes a column of gene ids and a column for each sample. Ids and values stay
as read, unless --id-map or --transform asks otherwise.

   pathway convert -e star_counts/ -o counts.parquet
   pathway convert -e study.gct -o - | pathway run -e - -l study.cls \
       -g msigdb:hallmark -o results`,
		Flags: slices.Concat(matrixFlags(ingest.TransformNone), resourceFlags(), []cli.Flag{
			&cli.StringFlag{Name: "out", Aliases: []string{"o"}, Category: outputCategory,
				Usage: "a .tsv, .arrow or .parquet `FILE`, or - for an Arrow stream on standard output (required)"},
			switchFlag("force", "replace that file if it exists", outputCategory),
			switchFlag("quiet", "print only warnings and errors", outputCategory),
		}),
		Action: func(c *cli.Context) error {
			v := &values{Context: c, err: require(c, "expression", "out")}
			in, env := v.inputs(), v.env()
			if env.Out == "-" && term.IsTerminal(int(os.Stdout.Fd())) {
				v.fail("an Arrow stream is not for a terminal: pipe it on, or give a file as --out")
			}
			if v.err != nil {
				return v.err
			}
			if env.Out == "-" && !c.Bool("quiet") {
				env.Stdout = os.Stderr
			}
			return runner.Convert(c.Context, env, in, os.Stdout)
		},
	}
}
