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
	f, remove, err := tempFile()
	if err != nil {
		return nil, err
	}
	s.cleanup = append(s.cleanup, remove)
	size, err := io.Copy(f, s.Reader)
	if path := new(os.PathError); errors.As(err, &path) && path.Path == f.Name() {
		return nil, scratchFailure(err)
	}
	if err != nil {
		return nil, s.Explain(err, 0)
	}
	return io.NewSectionReader(f, 0, size), nil
}

// tempFile returns a file with the function that removes it.
func tempFile() (f *os.File, remove func(), err error) {
	if f, err = os.CreateTemp("", "pathway-*"); err != nil {
		return nil, nil, scratchFailure(err)
	}
	removed := os.Remove(f.Name()) == nil // where an open file can go, even a kill leaves nothing
	return f, func() {
		_ = f.Close()
		if !removed {
			_ = os.Remove(f.Name())
		}
	}, nil
}

// scratchFailure explains an error in the use of a temporary file.
func scratchFailure(err error) error {
	return fmt.Errorf("cannot use a temporary file (set TMPDIR to a folder with room): %w", err)
}

// ScratchBytes is how much a Scratch holds in memory.
const ScratchBytes = 4 << 20

// Scratch holds bytes until they are read back, in a temporary file if they are many. Its zero
// value is empty.
type Scratch struct {
	// InMemoryIfNeedBe has it hold on to what no temporary file can take, which is otherwise an error.
	InMemoryIfNeedBe bool

	file    *os.File
	remove  func()
	flushed int64
	held    []byte // what follows the file's bytes
	failed  error
}

// Scratch returns one that lasts until s is closed.
func (s *Source) Scratch() *Scratch {
	scratch := &Scratch{}
	s.cleanup = append(s.cleanup, scratch.Close)
	return scratch
}

// Size returns the number of bytes so far.
func (s *Scratch) Size() int64 { return s.flushed + int64(len(s.held)) }

// Append adds bytes at the end.
func (s *Scratch) Append(b []byte) error {
	s.held = append(s.held, b...)
	if len(s.held) > ScratchBytes && s.failed == nil {
		s.failed = s.flush()
	}
	if s.InMemoryIfNeedBe {
		return nil
	}
	return s.failed
}

func (s *Scratch) flush() (err error) {
	if s.file == nil {
		if s.file, s.remove, err = tempFile(); err != nil {
			return err
		}
	}
	if _, err := s.file.Write(s.held); err != nil {
		return scratchFailure(err)
	}
	s.flushed, s.held = s.Size(), s.held[:0]
	return nil
}

// ReadAt fills b with bytes of one call of Append. Several goroutines may read at once.
func (s *Scratch) ReadAt(b []byte, offset int64) error {
	if offset >= s.flushed {
		copy(b, s.held[offset-s.flushed:])
	} else if _, err := s.file.ReadAt(b, offset); err != nil {
		return scratchFailure(err)
	}
	return nil
}

// Close removes any file.
func (s *Scratch) Close() {
	if s.remove != nil {
		s.remove()
	}
	*s = Scratch{}
}
