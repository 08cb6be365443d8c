package job

import (
	"bufio"
	"cmp"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/ladmpsap/pathway/output"
)

// WriteError explains a failure to write at a path. It drops any other path from the
// cause, since that of a temporary file would mean nothing to the user.
func WriteError(path string, err error) error {
	if e, ok := errors.AsType[*fs.PathError](err); ok {
		err = e.Err
	}
	return fmt.Errorf("cannot write to %s: %w; check the folder's permissions and the free space on its disk", path, err)
}

func writeSynced(path string, file output.File) (err error) {
	if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
		return err
	}
	out, err := os.Create(path)
	if err != nil {
		return err
	}
	defer func() { err = cmp.Or(err, out.Close()) }()
	buffered := bufio.NewWriter(out)
	if err := file.Write(buffered); err != nil {
		return err
	}
	if err := buffered.Flush(); err != nil {
		return err
	}
	return out.Sync()
}

// WriteWhole makes a file appear complete or not at all.
func WriteWhole(path string, write func(io.Writer) error) error {
	failed := func(err error) error { return WriteError(path, err) }
	if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
		return failed(err)
	}
	staged := filepath.Join(filepath.Dir(path), ".pathway-"+rand.Text())
	f, err := os.OpenFile(staged, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return failed(err)
	}
	defer func() { _, _ = f.Close(), os.Remove(staged) }() // both fail once all has gone well
	w := &firstError{w: f}
	if err := write(w); w.err == nil && err != nil {
		return err
	}
	if err := cmp.Or(w.err, f.Sync(), f.Close()); err != nil {
		return failed(err)
	}
	if err := os.Rename(staged, path); err != nil {
		return failed(err)
	}
	return nil
}

// firstError keeps a writer's error, which the Parquet library would not pass on as it is.
type firstError struct {
	w   io.Writer
	err error
}

func (f *firstError) Write(p []byte) (int, error) {
	n, err := f.w.Write(p)
	f.err = cmp.Or(f.err, err)
	return n, err
}
