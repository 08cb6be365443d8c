package job

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"slices"

	"golang.org/x/sync/errgroup"

	"github.com/ladmpsap/pathway/output"
)

// stagingName is the subfolder in which files are written before they get their names.
const stagingName = ".pathway-staging"

// Folder is a folder of results, which one job has to itself. A file appears in it whole
// or not at all, and nothing is replaced until every new file is safely on the disk.
type Folder struct {
	path    string
	inputs  []fs.FileInfo
	force   bool
	created bool
	unlock  func() // nil once the folder is closed

	// BeforeReplacing, if not nil, is called when the new files are on the disk.
	BeforeReplacing func() error
}

func openFolder(env Env, results []string, inputs []fs.FileInfo) (*Folder, error) {
	path := env.Out
	f := &Folder{path: path, inputs: inputs, force: env.Force}
	info, err := os.Stat(path)
	if path == "" || path == "-" || err == nil && !info.IsDir() {
		return nil, Refuse(path, "this is not a folder", "give a folder for the results as --out")
	}
	f.created = err != nil
	if err := os.MkdirAll(path, 0o777); err != nil {
		return nil, f.failed(err)
	}
	var lockErr error
	if f.unlock, lockErr = lock(f.Path(lockName)); errors.Is(lockErr, errLocked) {
		return nil, Refuse(path, "another run is working in this folder", "wait for it to end, or give another folder as --out")
	}
	if err := f.check(results); err != nil {
		f.Close()
		return nil, err
	}
	// Some cluster file systems have no locks, and must be usable all the same.
	if lockErr != nil {
		env.Warn(fmt.Sprintf("the folder cannot be locked (%v), so take care that no other run uses it meanwhile", lockErr))
	}
	return f, nil
}

// check finds now, and not after the fits, whatever would keep the results out.
func (f *Folder) check(results []string) error {
	for _, name := range f.earlierResults() {
		if f.isInput(name) {
			return Refuse(f.Path(name), "this input is one of the results that would be replaced", "give another folder as --out")
		}
	}
	for _, name := range results {
		if err := f.mayWrite(name); err != nil {
			return err
		}
	}
	defer f.clearStaging()
	return f.stage([]output.File{trial})
}

// trial finds a read-only or full disk.
var trial = output.File{Name: ".trial", Write: func(w io.Writer) error {
	_, err := w.Write(make([]byte, 4096))
	return err
}}

// Path returns the path of a file in the folder.
func (f *Folder) Path(name string) string { return filepath.Join(f.path, filepath.FromSlash(name)) }

// Close leaves the folder to other jobs. It removes the folder again, if that was made
// for this job and is still empty.
func (f *Folder) Close() {
	if f.unlock == nil {
		return
	}
	f.clearStaging()
	f.unlock()
	f.unlock = nil
	if f.created {
		_ = os.Remove(f.path) // fails, as it should, if there is anything in it
	}
}

func (f *Folder) clearStaging() {
	_ = os.RemoveAll(f.Path(stagingName)) // what stays is cleared by the next job
}

func (f *Folder) isInput(name string) bool {
	info, err := os.Stat(f.Path(name))
	return err == nil && slices.ContainsFunc(f.inputs, func(input fs.FileInfo) bool { return os.SameFile(input, info) })
}

func (f *Folder) mayWrite(name string) error {
	info, err := os.Lstat(f.Path(name))
	switch {
	case err != nil:
		return nil //nolint:nilerr // nothing is there; any other fault shows in the write
	case f.isInput(name):
		return Refuse(f.Path(name), "a result would overwrite this input", "give another folder as --out")
	case info.IsDir():
		return Refuse(f.Path(name), "a folder has the name of a result", "move it, or give another folder as --out")
	case !f.force:
		return Refuse(f.path, "this folder already holds results ("+name+")", "give another as --out, or add --force to replace them")
	}
	return nil
}

// replace adds the files, and removes the earlier results that are not replaced. The
// last file is run.json, so a folder that has one is complete.
func (f *Folder) replace(files []output.File) error {
	if err := f.stage(files); err != nil {
		return err
	}
	if f.BeforeReplacing != nil {
		if err := f.BeforeReplacing(); err != nil {
			return f.failed(err)
		}
	}
	for _, name := range f.earlierResults() {
		replaced := slices.ContainsFunc(files, func(file output.File) bool { return file.Name == name })
		if name != recordName && (replaced || f.isInput(name)) {
			continue
		}
		if err := os.Remove(f.Path(name)); err != nil && !errors.Is(err, fs.ErrNotExist) {
			return f.failed(err)
		}
		for folder := path.Dir(name); folder != "."; folder = path.Dir(folder) {
			_ = os.Remove(f.Path(folder)) // fails, as it should, if there is anything in it
		}
	}
	return f.publish(files)
}

func (f *Folder) staged(name string) string { return f.Path(stagingName + "/" + name) }

// stage writes a few files at once, since each waits for the disk.
func (f *Folder) stage(files []output.File) error {
	const atOnce = 4
	f.clearStaging()
	for _, file := range files {
		if err := f.mayWrite(file.Name); err != nil {
			return err
		}
	}
	var group errgroup.Group
	group.SetLimit(atOnce)
	for _, file := range files {
		if file.Name == recordName {
			_ = group.Wait() // so that it has the others' time; the next Wait repeats any error
		}
		group.Go(func() error { return writeSynced(f.staged(file.Name), file) })
	}
	if err := group.Wait(); err != nil {
		f.clearStaging()
		return f.failed(err)
	}
	return nil
}

func (f *Folder) publish(files []output.File) error {
	defer f.clearStaging()
	for _, file := range files {
		if err := os.MkdirAll(filepath.Dir(f.Path(file.Name)), 0o777); err != nil {
			return f.failed(err)
		}
	}
	for _, file := range files {
		if err := os.Rename(f.staged(file.Name), f.Path(file.Name)); err != nil {
			return f.failed(err)
		}
	}
	return nil
}

func (f *Folder) failed(err error) error { return WriteError(f.path, err) }
