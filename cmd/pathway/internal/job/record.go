package job

import (
	"encoding/json"
	"io"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"time"

	"github.com/ladmpsap/pathway/classify"
	"github.com/ladmpsap/pathway/ingest"
	"github.com/ladmpsap/pathway/internal/text"
	"github.com/ladmpsap/pathway/internal/vec"
	"github.com/ladmpsap/pathway/output"
)

const (
	recordName  = "run.json"
	programName = "pathway"
)

// Record is a command's own part of run.json.
type Record struct {
	Settings any           `json:"settings"`
	Inputs   []ingest.File `json:"inputs"`
	// Reading says how the inputs were read and matched, if they were.
	Reading *ingest.Report `json:"reading,omitempty"`
	// Solver counts the work of the group-sparse fits, if there were any.
	Solver *classify.Work `json:"solver,omitempty"`
}

type recordFile struct {
	Program string `json:"program"`
	Version string `json:"version"`
	Command string `json:"command"`
	Record
	Warnings []string `json:"warnings"`
	Files    []string `json:"files"`
	Platform string   `json:"platform"`
	Threads  int      `json:"threads"`
	Seconds  struct {
		Read  float64 `json:"read"`
		Solve float64 `json:"solve"`
		Total float64 `json:"total"`
	} `json:"seconds"`
}

// Finish puts the files and run.json in the folder, in place of earlier results. It
// then closes the folder, since printing to a closed pipe may end the process.
func (j *Job) Finish(r Record, files []output.File) error {
	record := recordFile{
		Program: programName, Version: j.Version, Command: j.command, Record: r, Warnings: j.warnings, Threads: j.Threads,
		Platform: runtime.GOOS + "/" + runtime.GOARCH + " " + vec.InstructionSet(),
	}
	for _, f := range files {
		record.Files = append(record.Files, f.Name)
	}
	err := j.replace(append(files, output.File{Name: recordName, Write: func(w io.Writer) error {
		record.Seconds.Read = j.read.Sub(j.started).Seconds()
		record.Seconds.Solve = j.solved.Sub(j.read).Seconds()
		record.Seconds.Total = time.Since(j.started).Seconds()
		return text.JSON(record)(w)
	}}))
	if err == nil {
		j.Close()
	}
	return err
}

// earlierRecord is what a job reads of the run.json of any release, so these fields
// never change.
type earlierRecord struct {
	Program, Command string
	Inputs           []earlierInput
	Files            []string
}

type earlierInput struct{ SHA256 string }

// earlierRecord is empty unless this program wrote the folder's run.json.
func (f *Folder) earlierRecord() earlierRecord {
	var record earlierRecord
	text, err := os.ReadFile(f.Path(recordName))
	if err != nil || json.Unmarshal(text, &record) != nil || record.Program != programName {
		return earlierRecord{}
	}
	return record
}

// earlierResults lists that run.json and the files that it names.
func (f *Folder) earlierResults() []string {
	record := f.earlierRecord()
	if record.Program == "" {
		return nil
	}
	return append([]string{recordName}, slices.DeleteFunc(record.Files, func(name string) bool { return !filepath.IsLocal(name) })...)
}
