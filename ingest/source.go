package ingest

import (
	"context"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"hash"
	"io"
	"io/fs"
	"os"
	"sync/atomic"

	"github.com/ladmpsap/pathway/ingest/internal/stream"
)

// The roles of input files.
const (
	roleExpression = "expression"
	roleLabels     = "labels"
	roleGeneSets   = "gene_sets"
	roleIDMap      = "id_map"
)

// A source is one open input: counted, hashed and unpacked as it is read.
type source struct {
	stream.Unpacked
	ctx      context.Context
	name     string // for messages
	file     File
	head     []byte // the first unpacked bytes
	raw      io.Reader
	disk     *os.File // nil unless raw is a regular file
	size     int64    // of disk
	limit    int64
	done     atomic.Int64
	hash     hash.Hash
	cleanup  []func()
	warnings []string
}

func newSource(ctx context.Context, role, path string) *source {
	s := &source{ctx: ctx, name: path, hash: sha256.New(), limit: maxHeldBytes}
	s.file.Role = role
	if s.file.Path, s.file.Worksheet = cutSheetName(path); role == roleExpression {
		s.limit = maxMatrixBytes
	}
	return s
}

func (s *source) open(stdin io.Reader) error {
	err := s.openRaw(stdin)
	if err == nil {
		s.Unpacked, err = stream.Unpack(meter{s}, s.unpackedLimit)
		s.file.Compression = s.Compression
	}
	if err == nil {
		s.head, err = s.Head()
	}
	if err != nil {
		s.close()
		return s.explain(err, 0)
	}
	return nil
}

func (s *source) openRaw(stdin io.Reader) error {
	if s.name == "-" {
		if s.name = "standard input"; stdin == nil {
			return s.fault(0, "there is nothing to read").remedy("give a file's path")
		}
		s.raw = s.interruptible(stdin)
		return nil
	}
	f, err := os.Open(s.file.Path)
	if err != nil {
		return err
	}
	s.cleanup = append(s.cleanup, func() { _ = f.Close() })
	info, err := f.Stat()
	switch {
	case err != nil:
		return err
	case info.IsDir():
		return s.fault(0, "this is a folder").remedy("give the path of a file in it")
	case info.Mode().IsRegular():
		s.raw, s.disk, s.size = f, f, info.Size()
	default:
		s.raw = s.interruptible(f)
	}
	return nil
}

// interruptible lets cancellation end a read from a pipe that has gone quiet.
func (s *source) interruptible(r io.Reader) io.Reader {
	pr, pw := io.Pipe()
	go func() {
		_, err := io.Copy(pw, r)
		pw.CloseWithError(err)
	}()
	stop := context.AfterFunc(s.ctx, func() { pw.CloseWithError(s.ctx.Err()) })
	s.cleanup = append(s.cleanup, func() { stop(); _ = pr.Close() })
	return pr
}

// meter reads a source's stored bytes.
type meter struct{ s *source }

func (m meter) Read(p []byte) (int, error) {
	if err := m.s.ctx.Err(); err != nil {
		return 0, err
	}
	n, err := m.s.raw.Read(p)
	m.s.hash.Write(p[:n])
	if m.s.done.Add(int64(n)) > m.s.limit {
		return 0, stream.ErrTooLarge
	}
	return n, err
}

// finish reads to the end, which verifies a compressed file, and completes s.file.
func (s *source) finish() error {
	if s.file.SHA256 != "" {
		return nil
	}
	if _, err := io.Copy(io.Discard, s.Reader); err != nil {
		return s.explain(err, 0)
	}
	s.file.Bytes, s.file.SHA256 = s.done.Load(), hex.EncodeToString(s.hash.Sum(nil))
	return nil
}

func (s *source) close() {
	for i := len(s.cleanup) - 1; i >= 0; i-- {
		s.cleanup[i]()
	}
	s.cleanup = nil
}

func (s *source) fault(line int, format string, args ...any) *Error {
	return fault(s.name, line, format, args...)
}

func (s *source) warn(format string, args ...any) {
	addWarning(&s.warnings, "%s: "+format, append([]any{s.name}, args...)...)
}

// explain turns a failure to read into an Error.
func (s *source) explain(err error, line int) error {
	var known *Error
	var path *fs.PathError
	switch {
	case s.ctx.Err() != nil:
		return s.ctx.Err()
	case errors.As(err, &known):
		return err
	case errors.Is(err, fs.ErrNotExist):
		return s.fault(0, "no such file").remedy("check the path")
	case errors.As(err, &path):
		return s.fault(0, "cannot be read: %v", path.Err).remedy("check the path and its permissions")
	case errors.Is(err, errors.ErrUnsupported):
		return s.fault(0, "cannot be read (%v)", err).remedy("write it again with the default encoding, and Snappy or zstd compression")
	case errors.Is(err, stream.ErrLongLine):
		return s.fault(line, "a line is longer than the limit of %d MiB", maxLineBytes>>20).remedy(notRightFile)
	case errors.Is(err, stream.ErrTooLarge):
		return s.tooLarge()
	}
	return s.fault(0, "the file is cut short or damaged (%v)", err).remedy("download or write it again")
}

// readWhole opens a small input, hands it to parse, and records it in report.
func readWhole[T any](ctx context.Context, role, path string, o *Options, report *Report, parse func(*source) (T, error)) (T, error) {
	var none T
	s := newSource(ctx, role, path)
	if err := s.open(o.Stdin); err != nil {
		return none, err
	}
	defer s.close()
	result, err := parse(s)
	if err == nil {
		err = s.finish()
	}
	if err != nil {
		return none, err
	}
	report.Files = append(report.Files, s.file)
	report.Warnings = append(report.Warnings, s.warnings...)
	return result, nil
}
