package source

import (
	"context"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"hash"
	"io"
	"io/fs"
	"os"
	"sync/atomic"

	"github.com/ladmpsap/pathway/ingest/internal/notice"
	"github.com/ladmpsap/pathway/ingest/internal/stream"
	"github.com/ladmpsap/pathway/ingest/internal/xlsx"
)

// WarnOfEncoding says that the encoding of some text was guessed.
func (s *Source) WarnOfEncoding() {
	s.Warn("some text is not UTF-8 and was read as Windows-1252; if names look wrong, save the file as UTF-8")
}

// The roles of input files.
const (
	RoleExpression = "expression"
	RoleLabels     = "labels"
	RoleGeneSets   = "gene_sets"
	RoleIDMap      = "id_map"
	RoleOnlyGenes  = "only_genes"
)

// File describes an input as it is stored.
type File struct {
	Role, Path, Worksheet, Format, Compression string
	Bytes                                      int64
	SHA256, Name, Version                      string
}

// A Source is one open input: counted, hashed and unpacked as it is read.
type Source struct {
	stream.Unpacked
	Ctx      context.Context
	Name     string // for messages
	File     File
	head     []byte // the first unpacked bytes
	raw      io.Reader
	disk     *os.File // nil unless raw is a regular file
	Size     int64    // of disk
	limit    int64
	Done     atomic.Int64
	hash     hash.Hash
	cleanup  []func()
	Warnings notice.Warnings

	// Fit, if set before Text, scores a worksheet by its first rows.
	Fit        func(rows [][]string) int
	IsWorkbook bool
}

// New returns a source that is yet to be opened.
func New(ctx context.Context, role, path string) *Source {
	s := &Source{Ctx: ctx, Name: path, hash: sha256.New(), limit: maxHeldBytes}
	s.File.Role = role
	s.File.Path, s.File.Worksheet = cutSheetName(path)
	if role == RoleExpression {
		s.limit = maxMatrixBytes
	}
	return s
}

// Open reads as far as the first unpacked bytes. The path "-" stands for stdin.
func (s *Source) Open(stdin io.Reader) error {
	err := s.openRaw(stdin)
	if err == nil {
		s.Unpacked, err = stream.Unpack(meter{s}, s.unpackedLimit)
		s.File.Compression = s.Compression
	}
	if err == nil {
		s.head, err = s.Head()
	}
	if err != nil {
		s.Close()
		return s.Explain(err, 0)
	}
	return nil
}

func (s *Source) openRaw(stdin io.Reader) error {
	if s.Name == "-" {
		s.Name = "standard input"
		if stdin == nil {
			return s.Fault(0, "there is nothing to read").Fix("give a file's path")
		}
		s.raw = s.interruptible(stdin)
		return nil
	}
	f, err := os.Open(s.File.Path)
	if err != nil {
		return err
	}
	s.cleanup = append(s.cleanup, func() { _ = f.Close() })
	info, err := f.Stat()
	switch {
	case err != nil:
		return err
	case info.IsDir():
		return s.Fault(0, "this is a folder").Fix("give the path of a file in it")
	case info.Mode().IsRegular():
		s.raw, s.disk, s.Size = f, f, info.Size()
	default:
		s.raw = s.interruptible(f)
	}
	return nil
}

// interruptible lets cancellation end a read from a pipe that has gone quiet.
func (s *Source) interruptible(r io.Reader) io.Reader {
	pr, pw := io.Pipe()
	go func() {
		_, err := io.Copy(pw, r)
		pw.CloseWithError(err)
	}()
	stop := context.AfterFunc(s.Ctx, func() { pw.CloseWithError(s.Ctx.Err()) })
	s.cleanup = append(s.cleanup, func() { stop(); _ = pr.Close() })
	return pr
}

// meter reads a source's stored bytes.
type meter struct{ s *Source }

func (m meter) Read(p []byte) (int, error) {
	if err := m.s.Ctx.Err(); err != nil {
		return 0, err
	}
	n, err := m.s.raw.Read(p)
	m.s.hash.Write(p[:n])
	if m.s.Done.Add(int64(n)) > m.s.limit {
		return 0, stream.ErrTooLarge
	}
	return n, err
}

// Finish reads to the end, which verifies a compressed file, and completes s.file.
func (s *Source) Finish() error {
	if s.File.SHA256 != "" {
		return nil
	}
	if _, err := io.Copy(io.Discard, s.Reader); err != nil {
		return s.Explain(err, 0)
	}
	s.File.Bytes, s.File.SHA256 = s.Done.Load(), hex.EncodeToString(s.hash.Sum(nil))
	return nil
}

// Close ends whatever is reading from s, and removes its temporary files.
func (s *Source) Close() {
	for i := len(s.cleanup) - 1; i >= 0; i-- {
		s.cleanup[i]()
	}
	s.cleanup = nil
}

// Fault returns an error that blames s.
func (s *Source) Fault(line int, format string, args ...any) *notice.Error {
	return notice.Fault(s.Name, line, format, args...)
}

// Warn adds a warning that names s.
func (s *Source) Warn(format string, args ...any) {
	s.Warnings.Add("%s: "+format, append([]any{s.Name}, args...)...)
}

// Explain turns a failure to read into an Error.
func (s *Source) Explain(err error, line int) error {
	var known *notice.Error
	var path *fs.PathError
	var refusal *xlsx.Refusal
	switch {
	case s.Ctx.Err() != nil:
		return s.Ctx.Err()
	case errors.As(err, &known):
		return err
	case errors.As(err, &refusal):
		return s.Fault(0, "%s", refusal.Cause).Fix("%s", refusal.Remedy)
	case errors.Is(err, fs.ErrNotExist):
		return s.Fault(0, "no such file").Fix("check the path")
	case errors.As(err, &path):
		return s.Fault(0, "cannot be read: %v", path.Err).Fix("check the path and its permissions")
	case errors.Is(err, errors.ErrUnsupported):
		return s.Fault(0, "cannot be read (%v)", err).Fix("write it again with plain types, the default encoding, and Snappy or zstd compression")
	case errors.Is(err, stream.ErrLongLine):
		return s.Fault(line, "a line is longer than the limit of %d MiB", MaxLineBytes>>20).Fix(NotRightFile)
	case errors.Is(err, stream.ErrTooLarge):
		return s.tooLarge()
	}
	return s.Fault(0, "the file is cut short or damaged (%v)", err).Fix("download or write it again")
}

// AddPart counts a file of the folder that s stands for, under its sample's name.
// The folder's checksum covers those names and the files' checksums.
func (s *Source) AddPart(name string, part *Source) {
	fmt.Fprintf(s.hash, "%s  %s\n", part.File.SHA256, name)
	s.File.Bytes, s.File.SHA256 = s.Done.Add(part.File.Bytes), hex.EncodeToString(s.hash.Sum(nil))
	s.Warnings = append(s.Warnings, part.Warnings...)
}
