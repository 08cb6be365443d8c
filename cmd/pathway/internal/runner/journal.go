package runner

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/ladmpsap/pathway/cmd/pathway/internal/job"
	"github.com/ladmpsap/pathway/crossval"
	"github.com/ladmpsap/pathway/ingest"
	"github.com/ladmpsap/pathway/internal/text"
	"github.com/ladmpsap/pathway/study"
)

// journal keeps a run's finished units on the disk, until its results are written.
type journal struct {
	file *os.File
	path string
	// units counts those in the file. report is told each new count.
	units  int
	report func(units int)
}

func (l *journal) count(units int) {
	l.units = units
	l.report(units)
}

func journalPath(folder string) string { return filepath.Join(folder, job.JournalName) }

// leavePath is an empty file beside the journal. It says that the run may replace the
// results in its folder, because it was given --force or had begun to write its own.
func leavePath(folder string) string { return journalPath(folder) + ".replace" }

func exists(path string) bool {
	_, err := os.Stat(path)
	return err == nil
}

// openJournal starts p's journal. To resume, it first gives p the results in the
// journal that is there. One from another study is an error, unless the run may restart.
func openJournal(j *job.Job, p *part, resume, mayRestart bool) (*journal, error) {
	path := journalPath(j.Out)
	if resume {
		if err := p.resumeFrom(j, path, mayRestart); err != nil {
			return nil, err
		}
	}
	// Writing it anew drops a torn last line. The old one stands until the new one is whole.
	log := &journal{path: path, report: j.Resumable}
	if err := log.create(p); err != nil {
		return nil, log.failed(err)
	}
	log.count(len(p.results))
	j.BeforeReplacing = func() error { return os.WriteFile(leavePath(j.Out), nil, 0o666) }
	if j.Force {
		if err := j.BeforeReplacing(); err != nil {
			log.close()
			return nil, log.failed(err)
		}
	}
	return log, nil
}

func (p *part) resumeFrom(j *job.Job, path string, mayRestart bool) error {
	earlier, err := readJournal(path)
	if bad, ok := errors.AsType[*badLine](err); ok {
		if bad.newer && !mayRestart {
			return job.Refuse(path, bad.cause, "resume with the release that began the run, or add --force to start again")
		}
		err = nil // what follows damage is computed again
	}
	if err != nil || earlier == nil {
		return err
	}
	difference := p.difference(earlier.header)
	if earlier.Shard != p.Shard {
		difference = "another --shard"
	}
	switch {
	case difference == "":
		p.results = earlier.inOrder()
		fmt.Fprintf(j.Stdout, "Resuming after %s of %s of work.\n\n", text.Int(len(p.results)), text.Count(len(p.units()), "unit"))
	case !mayRestart:
		return job.Refuse(j.Out, "the interrupted run here was made with "+difference, "repeat its command, or add --force to start again")
	}
	return nil
}

// readJournal is readPart, and returns nil if there is no journal.
func readJournal(path string) (*part, error) {
	file, err := os.Open(path)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, nil
	} else if err != nil {
		return nil, err
	}
	defer file.Close() //nolint:errcheck // only read
	return readPart(file)
}

// create leaves out the results of the test, which a resumed run repeats.
func (l *journal) create(whole *part) error {
	p, d := *whole, whole.Description
	p.Description = &study.Description{Version: d.Version, Reading: ingest.Report{Files: d.Reading.Files}, Procedure: d.Procedure, NoPrediction: d.NoPrediction}
	draft := l.path + ".new"
	file, err := os.Create(draft)
	if err != nil {
		return err
	}
	if err = cmp.Or(p.write(file), file.Sync(), file.Close()); err == nil {
		err = os.Rename(draft, l.path)
	}
	if err != nil {
		_ = os.Remove(draft) // the first error is the one to report
		return err
	}
	l.file, err = os.OpenFile(l.path, os.O_WRONLY|os.O_APPEND, 0)
	return err
}

func (l *journal) add(o *crossval.UnitResult) error {
	if err := writeLine(l.file, o); err != nil {
		return l.failed(err)
	}
	l.count(l.units + 1)
	return nil
}

func (l *journal) failed(err error) error {
	return job.WriteError(filepath.Dir(l.path), err)
}

// close leaves the journal for a later run, if it holds any work.
func (l *journal) close() {
	_ = l.file.Close() // every line was checked as it was written
	if l.units == 0 {
		_ = os.Remove(l.path) // one that stays asks for --resume, and then has nothing to do
		_ = os.Remove(leavePath(filepath.Dir(l.path)))
	}
}

func (l *journal) discard() {
	l.count(0)
	l.close()
}
