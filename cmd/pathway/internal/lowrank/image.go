package lowrank

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math"
	"math/rand/v2"
	"os"
	"strconv"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/ladmpsap/pathway/cmd/pathway/internal/job"
	"github.com/ladmpsap/pathway/ingest"
	"github.com/ladmpsap/pathway/internal/grey"
	"github.com/ladmpsap/pathway/output"
)

const (
	restoredName = "restored.png"
	seenName     = "seen.png"
)

// picture is what an image has beyond its table.
type picture struct {
	whole  *mat.Dense // before sampling, if it was sampled
	deep   bool
	inputs []ingest.File
}

// readTableOrImage returns a picture too, if the input is one.
func readTableOrImage(ctx context.Context, j *job.Job, s NMCSettings) (*ingest.Table, *picture, error) {
	if isImage(j, s.Input) {
		return readImage(j, s)
	}
	t, err := readTable(ctx, j, ingest.Options{Expression: s.Input})
	if err == nil && (s.Mask != "" || s.Sample != 0) {
		err = job.Refuse(s.Input, "--mask and --sample are for a PNG image, and this is a table", "write NA for its missing values")
	}
	return t, nil, err
}

// isImage looks at the start of the input. A named pipe cannot be looked at
// without loss, and counts as a table.
func isImage(j *job.Job, path string) bool {
	var in *bufio.Reader
	if path == "-" {
		in = bufio.NewReader(j.Stdin)
		j.Stdin = in
	} else {
		if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() {
			return false
		}
		f, err := os.Open(path)
		if err != nil {
			return false // ingest will say why
		}
		defer f.Close() //nolint:errcheck // only read
		in = bufio.NewReader(f)
	}
	start, _ := in.Peek(len(grey.Signature))
	return string(start) == grey.Signature
}

func readImage(j *job.Job, s NMCSettings) (*ingest.Table, *picture, error) {
	p := &picture{}
	m, deep, err := p.decode(j, "image", s.Input)
	if err != nil {
		return nil, nil, err
	}
	p.deep = deep
	pixels := m.RawMatrix().Data
	if s.Mask != "" {
		if err := p.applyMask(j, m, s.Mask); err != nil {
			return nil, nil, err
		}
	}
	if s.Sample != 0 {
		p.whole = mat.DenseCopyOf(m)
		rng := rand.New(rand.NewPCG(s.Seed, 0))
		for k := range pixels {
			if rng.Float64() >= s.Sample {
				pixels[k] = math.NaN()
			}
		}
	}
	if s.Mask == "" && s.Sample == 0 && !floats.HasNaN(pixels) {
		return nil, nil, job.Refuse(s.Input, "no pixel of the image is missing", "give --mask or --sample, or make the lost pixels transparent")
	}
	rows, cols := m.Dims()
	return &ingest.Table{Layout: ingest.Layout{Columns: numbers(cols)}, Rows: numbers(rows), Values: pixels}, p, nil
}

func (p *picture) decode(j *job.Job, role, path string) (m *mat.Dense, deep bool, err error) {
	var data []byte
	if path == "-" {
		data, err = io.ReadAll(j.Stdin)
	} else {
		data, err = os.ReadFile(path)
	}
	if e, ok := errors.AsType[*fs.PathError](err); ok {
		return nil, false, job.Refuse(path, e.Err.Error(), "check the path")
	} else if err != nil {
		return nil, false, err
	}
	if m, deep, err = grey.Decode(data); err != nil {
		return nil, false, job.Refuse(path, err.Error(), "save it as a grey PNG")
	}
	p.inputs = append(p.inputs, ingest.File{Role: role, Path: path, Format: "png", Bytes: int64(len(data)), SHA256: job.Checksum(data)})
	return m, deep, nil
}

// applyMask hides the pixels at which the mask is darker than half its brightest
// value, so that masks of 0 and 1 work as well as those of 0 and 255.
func (p *picture) applyMask(j *job.Job, m *mat.Dense, path string) error {
	mask, _, err := p.decode(j, "mask", path)
	if err != nil {
		return err
	}
	rows, cols := m.Dims()
	if r, c := mask.Dims(); r != rows || c != cols {
		return job.Refuse(path, fmt.Sprintf("the mask is %d x %d pixels and the image %d x %d", c, r, cols, rows), "give a mask of the image's size")
	}
	if floats.HasNaN(mask.RawMatrix().Data) {
		return job.Refuse(path, "the mask has transparent pixels", "make it white where the image is good and black where it is lost")
	}
	half := mat.Max(mask) / 2
	for k, v := range mask.RawMatrix().Data {
		if v <= half {
			m.RawMatrix().Data[k] = math.NaN()
		}
	}
	return nil
}

func numbers(n int) []string {
	names := make([]string, n)
	for i := range names {
		names[i] = strconv.Itoa(i + 1)
	}
	return names
}

func (p *picture) files(seen, restored mat.Matrix) []output.File {
	file := func(name string, m mat.Matrix) output.File {
		return output.File{Name: name, Write: func(w io.Writer) error {
			data, err := grey.Encode(m, p.deep)
			if err == nil {
				_, err = w.Write(data)
			}
			return err
		}}
	}
	return []output.File{file(restoredName, restored), file(seenName, seen)}
}

// psnr is 0 if there is nothing to compare with, or no difference.
func (p *picture) psnr(restored mat.Matrix) float64 {
	if p.whole == nil {
		return 0
	}
	if decibels := grey.PSNR(restored, p.whole); !math.IsInf(decibels, 1) {
		return decibels
	}
	return 0
}
