package ingest

import (
	"errors"
	"fmt"
	"io"
	"os"
)

// randomAccess serves the formats whose index is at the end. What comes from a
// pipe or is compressed goes to a temporary file first.
func (s *source) randomAccess() (*io.SectionReader, error) {
	if s.disk != nil && s.Compression == "" {
		return io.NewSectionReader(s.disk, 0, s.size), nil
	}
	f, err := s.tempFile()
	if err != nil {
		return nil, err
	}
	size, err := io.Copy(f, s.Reader)
	if path := new(os.PathError); errors.As(err, &path) && path.Path == f.Name() {
		return nil, scratchFailure(err)
	}
	if err != nil {
		return nil, s.explain(err, 0)
	}
	return io.NewSectionReader(f, 0, size), nil
}

// tempFile returns a file that lasts until s is closed.
func (s *source) tempFile() (*os.File, error) {
	f, err := os.CreateTemp("", "pathway-*")
	if err != nil {
		return nil, scratchFailure(err)
	}
	removed := os.Remove(f.Name()) == nil // where an open file can go, even a kill leaves nothing
	s.cleanup = append(s.cleanup, func() {
		if _ = f.Close(); !removed {
			_ = os.Remove(f.Name())
		}
	})
	return f, nil
}

func scratchFailure(err error) error {
	return fmt.Errorf("cannot use a temporary file (set TMPDIR to a folder with room): %w", err)
}
