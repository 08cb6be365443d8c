package main

import (
	"slices"

	"github.com/urfave/cli/v2"

	"github.com/ladmpsap/pathway/cmd/pathway/internal/runner"
	"github.com/ladmpsap/pathway/study"
)

func predictCommand() *cli.Command {
	settings := study.PredictSettings{Rescale: study.RescaleModel, MaxMissing: new(study.DefaultMaxMissing)}
	return &cli.Command{
		Name:  "predict",
		Usage: "apply a saved model to new samples",
		Description: `The matrix is read as the training one was, unless an option says otherwise;
one with probes or other ids needs its own --id-map. With labels, report.html is a
validation; --positive and --negative then give the labels' names for the model's
classes, if those differ.

   pathway predict --model results/model.json -e new.tsv -o calls
   pathway predict --model results/signature.json -e other_study.tsv \
       -l other_samples.tsv --rescale cohort -o validation`,
		Flags: slices.Concat(fromModel(sampleFlags()), folderFlags(), resourceFlags(), []cli.Flag{
			&cli.StringFlag{Name: "model", Usage: "a run's model.json, blend.json or signature.json `FILE`, or its folder for the first (required)", Category: inputCategory},
			&cli.StringFlag{Name: "rescale", Value: string(settings.Rescale), Category: modelCategory,
				Usage: "`SOURCE` of each gene's mean and deviation: model, or cohort for the new samples' own"},
			&cli.StringSliceFlag{Name: "times", Usage: "for a model of survival, give its chance at these `TIMES`, such as 1,5", Category: modelCategory},
			&cli.Float64Flag{Name: "max-missing", Value: *settings.MaxMissing, Category: modelCategory,
				Usage: "refuse if missing genes carry more than this `SHARE` of the weight"},
		}),
		Action: func(c *cli.Context) error {
			v := &values{Context: c, err: require(c, "model", "expression", "out")}
			choice(v, "rescale", &settings.Rescale, study.RescaleModel, study.RescaleCohort)
			v.number("max-missing", settings.MaxMissing, 0, 1)
			v.positiveNumbers("times", &settings.Times)
			settings.Times = slices.Compact(slices.Sorted(slices.Values(settings.Times)))
			in, env := v.inputs(), v.env()
			if v.err != nil {
				return v.err
			}
			return runner.Predict(c.Context, env, c.String("model"), in, settings)
		},
	}
}

// fromModel corrects the help of the flags whose defaults the model gives.
func fromModel(flags []cli.Flag) []cli.Flag {
	for _, flag := range flags {
		if f, ok := flag.(*cli.StringFlag); ok && slices.Contains([]string{"transform", "zeros", "match", "collapse", "outcome", "positive", "negative"}, f.Name) {
			f.DefaultText = "the model's"
		}
	}
	return flags
}
