package runner

import (
	"cmp"
	"context"
	"io"
	"os"
	"path/filepath"
	"strings"

	"github.com/ladmpsap/pathway/cmd/pathway/internal/job"
	"github.com/ladmpsap/pathway/ingest"
	"github.com/ladmpsap/pathway/output"
)

var formatOfExtension = map[string]ingest.Format{
	".tsv": ingest.FormatTSV, ".arrow": ingest.FormatArrow, ".feather": ingest.FormatArrow, ".parquet": ingest.FormatParquet,
}

// Convert writes the matrix to the file env.Out or, if that is "-", to stream.
func Convert(ctx context.Context, env job.Env, in ingest.Options, stream io.Writer) error {
	in = env.Equip(in)
	in.Transform = cmp.Or(in.Transform, ingest.TransformNone)
	if in.Collapse != "" && in.Transform == ingest.TransformNone && in.IDMap == "" {
		return job.Refuse("", "rows are written as read, so --collapse has nothing to do", "leave it out, or give --id-map or --transform")
	}
	var report *ingest.Report
	var err error
	if env.Out == "-" {
		report, err = ingest.Convert(ctx, in, stream, ingest.FormatArrowStream)
	} else {
		report, err = convertToFile(ctx, env, in)
	}
	if err != nil {
		return err
	}
	for _, warning := range report.Warnings {
		env.Warn(warning)
	}
	output.WriteConversion(env.Stdout, report, env.Out)
	return nil
}

func convertToFile(ctx context.Context, env job.Env, in ingest.Options) (report *ingest.Report, err error) {
	format, ok := formatOfExtension[strings.ToLower(filepath.Ext(env.Out))]
	if !ok {
		return nil, job.Refuse(env.Out, "convert writes TSV, Arrow and Parquet only", "end the name in .tsv, .arrow or .parquet")
	}
	if err := mayReplace(env, in); err != nil {
		return nil, err
	}
	err = job.WriteWhole(env.Out, func(w io.Writer) error {
		report, err = ingest.Convert(ctx, in, w, format)
		return err
	})
	return report, err
}

// mayReplace guards what is at env.Out. A file in a folder of count files is an input
// even if it is new: the next reading would take it for a sample.
func mayReplace(env job.Env, in ingest.Options) error {
	inputs := env.Identify(inputPaths(in))
	out, err := filepath.Abs(env.Out)
	for path := out; err == nil && path != filepath.Dir(path); path = filepath.Dir(path) {
		info, _ := os.Stat(path)
		for _, input := range inputs {
			if os.SameFile(info, input) {
				return job.Refuse(env.Out, "this would overwrite an input, or join the files of an input folder", "give another path as --out")
			}
		}
	}
	switch info, err := os.Lstat(env.Out); {
	case err == nil && info.IsDir():
		return job.Refuse(env.Out, "this is a folder", "give a file as --out")
	case err == nil && !env.Force:
		return job.Refuse(env.Out, "this file exists", "give another as --out, or add --force to replace it")
	}
	return nil
}
