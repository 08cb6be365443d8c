package main

import (
	"slices"

	"github.com/urfave/cli/v2"

	"github.com/ladmpsap/pathway/internal/study"
)

func predictCommand() *cli.Command {
	settings := study.PredictSettings{Rescale: study.RescaleModel, MaxMissing: 0.25}
	return &cli.Command{
		Name:  "predict",
		Usage: "apply a saved model to new samples",
		Description: `The transform and the class names come from the model, unless an option gives
others. With labels, it also says how right the calls are.

   pathway predict --model results/model.json -e new.tsv -o calls
   pathway predict --model results/model.json -e other_study.tsv \
       -l other_samples.tsv --rescale cohort -o validation`,
		Flags: slices.Concat(sampleFlags(), folderFlags(), resourceFlags(), []cli.Flag{
			&cli.StringFlag{Name: "model", Usage: "the model.json `FILE` of a run (required)", Category: inputCategory},
			&cli.StringFlag{Name: "rescale", Value: string(settings.Rescale), Category: modelCategory,
				Usage: "`SOURCE` of each gene's mean and deviation: model, or cohort for the new samples' own"},
			&cli.Float64Flag{Name: "max-missing", Value: settings.MaxMissing, Category: modelCategory,
				Usage: "refuse if missing genes carry more than this `SHARE` of the weight"},
		}),
		Action: func(c *cli.Context) error {
			v := &values{Context: c, err: require(c, "model", "expression", "out")}
			choice(v, "rescale", &settings.Rescale, study.RescaleModel, study.RescaleCohort)
			v.number("max-missing", &settings.MaxMissing, 0, 1)
			in, env := v.inputs(), v.env()
			if v.err != nil {
				return v.err
			}
			return study.Predict(c.Context, env, c.String("model"), in, settings)
		},
	}
}
