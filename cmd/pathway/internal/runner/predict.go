package runner

import (
	"bytes"
	"context"
	"os"
	"path/filepath"

	"github.com/ladmpsap/pathway/classify"
	"github.com/ladmpsap/pathway/cmd/pathway/internal/job"
	"github.com/ladmpsap/pathway/ingest"
	"github.com/ladmpsap/pathway/output"
	"github.com/ladmpsap/pathway/study"
)

// Predict applies a saved model, or that in a folder of results, to new samples.
func Predict(ctx context.Context, env job.Env, modelPath string, in ingest.Options, s study.PredictSettings) error {
	if info, err := os.Stat(modelPath); err == nil && info.IsDir() {
		modelPath = filepath.Join(modelPath, "model.json")
	}
	j, err := job.Start(env, "predict", output.PredictionFileNames(), append(inputPaths(in), modelPath))
	if err != nil {
		return err
	}
	defer j.Close()
	model, modelFile, err := readModel(modelPath)
	if err != nil {
		return err
	}
	s.ModelFile, s.Warn = modelPath, func(message string) { j.Warn(message) }
	p, err := study.Predict(ctx, model, j.Equip(in), &s)
	if err != nil {
		return err
	}
	j.DoneReading()
	record := recordOf(struct {
		readSettings
		study.PredictSettings
	}{newReadSettings(p.Inputs), s}, p.Description)
	record.Inputs = append([]ingest.File{modelFile}, record.Inputs...)
	shown := *p.Description // the report lists the model among its files
	shown.Version, shown.Reading.Files, p.Description = j.Version, record.Inputs, &shown
	return publish(j, record, output.PresentPrediction(p), true)
}

func readModel(path string) (*classify.Model, ingest.File, error) {
	const remedy = "give the model.json, blend.json or signature.json that `pathway run` wrote"
	content, err := os.ReadFile(path)
	if err != nil {
		return nil, ingest.File{}, job.Refuse("", err.Error(), remedy)
	}
	model, err := classify.LoadModel(bytes.NewReader(content))
	if err != nil {
		return nil, ingest.File{}, job.Refuse(path, err.Error(), remedy)
	}
	return model, ingest.File{Role: "model", Path: path, Format: "JSON", Bytes: int64(len(content)), SHA256: job.Checksum(content)}, nil
}
