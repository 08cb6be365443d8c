package main

import (
	"context"
	_ "embed"
	"encoding/binary"
	"errors"
	"fmt"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"

	"gonum.org/v1/gonum/mat"
)

// Each script reads a matrix, by rows, from the file $MATRIX, with $ROWS, $COLS
// and $MU, and prints its seconds and its objective.
var (
	//go:embed peers/libadmm.m
	libADMMScript string
	//go:embed peers/softimpute.R
	softImputeScript string
	//go:embed peers/product.py
	productScript string
)

// outcome is what a peer took and reached.
type outcome struct{ seconds, objective float64 }

type peer struct {
	name    string
	command []string // takes the script's file as a last argument
	script  string
}

// run returns nil, with a note, if the peer is missing or fails.
func (p peer) run(ctx context.Context, m *mat.Dense, mu float64, env ...string) *outcome {
	o, err := p.try(ctx, m, mu, env)
	if exit, ok := errors.AsType[*exec.ExitError](err); ok {
		log.Printf("%s is left out: %s", p.name, exit.Stderr)
	} else if err != nil {
		log.Printf("%s is left out: %v", p.name, err)
	}
	return o
}

func (p peer) try(ctx context.Context, m *mat.Dense, mu float64, env []string) (*outcome, error) {
	dir, err := os.MkdirTemp("", "lowrank")
	if err != nil {
		return nil, err
	}
	defer os.RemoveAll(dir) //nolint:errcheck // a temporary folder
	matrix, script := filepath.Join(dir, "matrix"), filepath.Join(dir, "script")
	data, err := binary.Append(nil, binary.NativeEndian, m.RawMatrix().Data)
	if err = errors.Join(err, os.WriteFile(matrix, data, 0o600), os.WriteFile(script, []byte(p.script), 0o600)); err != nil {
		return nil, err
	}
	rows, cols := m.Dims()
	env = append(env, "MATRIX="+matrix, "ROWS="+strconv.Itoa(rows), "COLS="+strconv.Itoa(cols), fmt.Sprint("MU=", mu))

	var o outcome
	seconds := make([]float64, runs)
	for i := range seconds {
		cmd := exec.CommandContext(ctx, p.command[0], append(p.command[1:], script)...)
		cmd.Env = append(os.Environ(), env...)
		out, err := cmd.Output()
		if err != nil {
			return nil, err
		}
		if _, err := fmt.Sscan(string(out), &seconds[i], &o.objective); err != nil {
			return nil, fmt.Errorf("its output is %q: %w", out, err)
		}
	}
	o.seconds = median(seconds)
	return &o, nil
}
