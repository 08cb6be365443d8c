package runner

import (
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/ladmpsap/pathway/cmd/pathway/internal/job"
	"github.com/ladmpsap/pathway/ingest"
	"github.com/ladmpsap/pathway/internal/seq"
	"github.com/ladmpsap/pathway/meta"
	"github.com/ladmpsap/pathway/output"
)

// Compare combines the results in the given folders.
func Compare(env job.Env, folders []string, fdr float64) error {
	var records []string
	for _, folder := range folders {
		records = append(records, filepath.Join(folder, "run.json"))
	}
	j, err := job.Start(env, "compare", output.CombinedFileNames(), records)
	if err != nil {
		return err
	}
	defer j.Close()
	var studies []meta.Study
	var inputs []ingest.File
	for k, name := range studyNames(folders) {
		env.Progress("reading", float64(k), float64(len(folders)))
		s, file, err := readResults(folders[k])
		if err != nil {
			return err
		}
		if same := env.Identify(records[:k+1]); slices.ContainsFunc(same[:k], func(earlier os.FileInfo) bool { return os.SameFile(earlier, same[k]) }) {
			return job.Refuse(folders[k], "this folder is given twice", "give each study once")
		}
		s.Name = name
		studies, inputs = append(studies, s), append(inputs, file)
	}
	j.DoneReading()
	result, err := meta.Combine(studies)
	if err != nil {
		return err
	}
	if !slices.ContainsFunc(result.Sets, func(set meta.Combined) bool { return set.Studies > 1 }) {
		return job.Refuse("", "no two of the studies tested a gene set of the same name", "run each with the same --gene-sets")
	}
	j.Warn(result.Warnings...)
	return publish(j, job.Record{Settings: map[string]float64{"fdr": fdr}, Inputs: inputs}, output.PresentCombined(result, fdr, j.Version), true)
}

// studyNames are the ends of the folders' paths, as short as tell them apart.
func studyNames(folders []string) []string {
	names := make([]string, len(folders))
	for length, whole := 1, false; !whole && len(seq.Distinct(names)) < len(names); length++ {
		whole = true
		for k, folder := range folders {
			if absolute, err := filepath.Abs(folder); err == nil {
				folder = absolute
			}
			parts := strings.Split(filepath.ToSlash(folder), "/")
			names[k], whole = strings.Join(parts[max(0, len(parts)-length):], "/"), whole && length >= len(parts)
		}
	}
	return names
}
