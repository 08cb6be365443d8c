package source

import (
	"errors"
	"fmt"
	"io"
	"os"
)

// randomAccess serves the formats whose index is at the end. What comes from a
// pipe or is compressed goes to a temporary file first.
func (s *Source) randomAccess() (*io.SectionReader, error) {
	if s.disk != nil && s.Compression == "" {
		return io.NewSectionReader(s.disk, 0, s.Size), nil
	}
	f, err := s.TempFile()
	if err != nil {
		return nil, err
	}
	size, err := io.Copy(f, s.Reader)
	if path := new(os.PathError); errors.As(err, &path) && path.Path == f.Name() {
		return nil, ScratchFailure(err)
	}
	if err != nil {
		return nil, s.Explain(err, 0)
	}
	return io.NewSectionReader(f, 0, size), nil
}

// TempFile returns a file that lasts until s is closed.
func (s *Source) TempFile() (*os.File, error) {
	f, err := os.CreateTemp("", "pathway-*")
	if err != nil {
		return nil, ScratchFailure(err)
	}
	removed := os.Remove(f.Name()) == nil // where an open file can go, even a kill leaves nothing
	s.cleanup = append(s.cleanup, func() {
		_ = f.Close()
		if !removed {
			_ = os.Remove(f.Name())
		}
	})
	return f, nil
}

// ScratchFailure explains an error in the use of a temporary file.
func ScratchFailure(err error) error {
	return fmt.Errorf("cannot use a temporary file (set TMPDIR to a folder with room): %w", err)
}
