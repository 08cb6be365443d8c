package job

import (
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"

	"github.com/ladmpsap/pathway/output"
)

// stagingName is the subfolder in which files are written before they get their names.
const stagingName = ".pathway-staging"

// Folder is a folder of results. A file appears in it whole or not at all, and
// nothing is replaced until every new file is safely on the disk.
type Folder struct {
	path    string
	inputs  []fs.FileInfo
	force   bool
	created bool

	// BeforeReplacing, if not nil, is called when the new files are on the disk.
	BeforeReplacing func() error
}

func openFolder(path string, results []string, inputs []fs.FileInfo, force bool) (*Folder, error) {
	f := &Folder{path: path, inputs: inputs, force: force}
	info, err := os.Stat(path)
	if path == "" || path == "-" || err == nil && !info.IsDir() {
		return nil, Refuse(path, "this is not a folder", "give a folder for the results as --out")
	}
	f.created = err != nil
	for _, name := range f.earlierResults() {
		if f.isInput(name) {
			return nil, Refuse(f.Path(name), "this input is one of the results that would be replaced", "give another folder as --out")
		}
	}
	for _, name := range results {
		if err := f.mayWrite(name); err != nil {
			return nil, err
		}
	}
	// A trial write finds a read-only or full disk now, and not after the fits.
	defer f.clearStaging()
	if err := f.stage([]output.File{trial}); err != nil {
		f.Close()
		return nil, err
	}
	return f, nil
}

var trial = output.File{Name: ".trial", Write: func(w io.Writer) error {
	_, err := w.Write(make([]byte, 4096))
	return err
}}

// Path returns the path of a file in the folder.
func (f *Folder) Path(name string) string { return filepath.Join(f.path, filepath.FromSlash(name)) }

// Close removes the folder again, if it was made for this job and is still empty.
func (f *Folder) Close() {
	if f.clearStaging(); f.created {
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
	}
	return f.publish(files)
}

func (f *Folder) staged(name string) string { return f.Path(stagingName + "/" + name) }

func (f *Folder) stage(files []output.File) error {
	f.clearStaging()
	for _, file := range files {
		if err := f.mayWrite(file.Name); err != nil {
			return err
		}
		if err := writeSynced(f.staged(file.Name), file); err != nil {
			f.clearStaging()
			return f.failed(err)
		}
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
