// Package job is what the commands that write a folder of results have in common:
// the folder's safety, the clock, the warnings and run.json.
package job

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"time"

	"github.com/ladmpsap/pathway/ingest"
	"github.com/ladmpsap/pathway/internal/text"
)

// ErrUncertified ends a job whose results are written, but rest on a fit that missed
// its tolerance.
var ErrUncertified = errors.New("the results are written, but not every fit was certified")

// JournalName is the file that marks a folder as that of an unfinished run.
const JournalName = ".pathway-journal"

// Refuse returns an error that the user can mend.
func Refuse(file, cause, remedy string) error {
	return &ingest.Error{File: file, Cause: cause, Remedy: remedy}
}

// Env is a job's surroundings. Nothing in it changes a result.
type Env struct {
	Version string
	Out     string // the folder for the results
	Force   bool   // replace earlier results
	Threads int
	// MaxMemory is the bytes that the job may use.
	MaxMemory int64

	Stdin  io.Reader
	Stdout io.Writer // takes the summary
	// Progress is told how much of a stage is done. The total is 0 if unknown.
	Progress func(stage string, done, total float64)
	// Downloading is told of a file from MSigDB, likewise.
	Downloading func(file string, done, total int64)
	Warn        func(message string)
	// Resumable is told how many units of work --resume would find, whenever that changes.
	Resumable func(units int)
}

// Equip gives ingest the surroundings' resources.
func (e Env) Equip(in ingest.Options) ingest.Options {
	in.Stdin, in.Threads, in.MaxBytes, in.Downloading = e.Stdin, e.Threads, e.MaxMemory, e.Downloading
	in.Progress = func(done, total int64) { e.Progress("reading", float64(done), float64(total)) }
	return in
}

// Identify returns what the file system knows of some inputs, of which "-" is standard
// input. It leaves out those that do not exist.
func (e Env) Identify(paths []string) (inputs []fs.FileInfo) {
	for _, path := range paths {
		info, err := os.Stat(path)
		if f, ok := e.Stdin.(*os.File); ok && path == "-" {
			info, err = f.Stat()
		}
		if err == nil {
			inputs = append(inputs, info)
		}
	}
	return inputs
}

// Job is one run of a command.
type Job struct {
	Env
	*Folder
	command  string
	warnings []string

	started, read, solved time.Time
}

// Start takes and checks the folder, before any long work. The results are the names of the
// files to come, and the inputs the paths of those that must never be replaced.
// The caller must Close the job.
func Start(env Env, command string, results, inputs []string) (*Job, error) {
	folder, err := openFolder(env, append([]string{recordName}, results...), env.Identify(inputs))
	if err != nil {
		return nil, err
	}
	if _, err := os.Stat(folder.Path(JournalName)); err == nil && command != "run" && !env.Force {
		folder.Close()
		return nil, Refuse(env.Out, "this folder holds a run that was interrupted", "finish it with `pathway run --resume`, give another folder as --out, or add --force to write here all the same")
	}
	now := time.Now()
	return &Job{Env: env, Folder: folder, command: command, warnings: []string{}, started: now, read: now, solved: now}, nil
}

// Protect marks further files as inputs.
func (j *Job) Protect(paths ...string) { j.inputs = append(j.inputs, j.Identify(paths)...) }

// Warn shows warnings, and keeps them for run.json.
func (j *Job) Warn(messages ...string) {
	for _, message := range messages {
		j.Env.Warn(message)
	}
	j.warnings = append(j.warnings, messages...)
}

// Warnf is Warn with a format.
func (j *Job) Warnf(format string, args ...any) { j.Warn(fmt.Sprintf(format, args...)) }

// Warnings returns all the warnings so far.
func (j *Job) Warnings() []string { return j.warnings }

// DoneReading notes the time at which the inputs were in memory.
func (j *Job) DoneReading() { j.read = time.Now(); j.solved = j.read }

// DoneSolving notes the time at which the fits ended.
func (j *Job) DoneSolving() { j.solved = time.Now() }

// Conclude says where the results are, and returns ErrUncertified unless they are certified.
func (j *Job) Conclude(certified bool) error {
	fmt.Fprintf(j.Stdout, "\nResults are in %s\n", text.Printable(j.Out))
	if !certified {
		return ErrUncertified
	}
	return nil
}
