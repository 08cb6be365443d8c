// Package study runs a whole analysis, as the pathway command does.
//
//	s, err := study.Load(ctx, ingest.Options{Expression: "x.tsv", Labels: "y.tsv", GeneSets: []string{"h.gmt"}})
//	r, err := study.Run(ctx, s, nil)
//
// [Load] reads the values, the gene sets, the outcome and the sample sheet. [Enrich] checks the
// samples, tests every gene and set, and lists the findings. [Run] also cross-validates a
// model. [Fit] fits a path on all samples, and [Predict] applies a model to new ones. Nil
// [Settings] are the command's defaults, and give its numbers. Package output turns a result into
// the command's files.
//
// [Study.Subset] takes some of the samples without another read. A [Plan] is Run in steps, for
// work that is resumed or split among machines.
//
// A fault that the user can mend is an [*ingest.Error], which names the command's flags.
package study
