package main

import (
	"slices"

	"github.com/urfave/cli/v2"

	"github.com/ladmpsap/pathway/cmd/pathway/internal/lowrank"
)

func nmcCommand() *cli.Command {
	return &cli.Command{
		Name:  "nmc",
		Usage: "fill in the missing values of a matrix or a grey image",
		Description: `Finds a matrix of low rank, with no negative value unless --signed, that is close
to the values that are there.

   pathway nmc --input log_ratios.tsv --signed --keep-seen -o filled
   pathway nmc --input scan.png --mask good_pixels.png -o restored`,
		Flags: slices.Concat(lowRankFlags("the matrix or grey PNG", "a larger `MU` smooths more", "1e-6"), []cli.Flag{
			switchFlag("signed", "allow negative values", modelCategory),
			switchFlag("keep-seen", "write the values that were there as they were, not smoothed", modelCategory),
			&cli.StringFlag{Name: "mask", Usage: "a PNG `FILE`, white where the image is good and black where it is lost", Category: inputCategory},
			&cli.Float64Flag{Name: "sample", Usage: "keep only this random `SHARE` of the image's pixels", DefaultText: "all", Category: inputCategory},
			&cli.Uint64Flag{Name: "seed", Value: 1, Usage: "`N` fixes that sample", Category: inputCategory},
		}),
		Action: func(c *cli.Context) error {
			v := &values{Context: c, err: require(c, "input", "out")}
			s := lowrank.NMCSettings{
				Settings: v.lowRank(), Signed: c.Bool("signed"), KeepSeen: c.Bool("keep-seen"), Mask: c.String("mask"), Seed: c.Uint64("seed"),
			}
			v.number("sample", &s.Sample, 1e-6, 1)
			env := v.env()
			if v.err != nil {
				return v.err
			}
			if c.IsSet("seed") && s.Sample == 0 {
				env.Warn("without --sample nothing is random, so --seed has no effect")
			}
			return lowrank.NMC(c.Context, env, s)
		},
	}
}
