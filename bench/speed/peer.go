//go:build unix

package main

import (
	"embed"
	"encoding/binary"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
)

// drivers call the peers. Each reads problem.bin and writes answer.bin, both of float64s,
// and has the kind of outcome for its last argument.
//
//go:embed drivers
var drivers embed.FS

// peer is another program that solves one kind of problem.
type peer struct {
	name  string
	probe []string // succeeds if the peer is installed
	call  []string
	// tolerances go from loose to tight.
	tolerances []float64
}

func rPeer(name string, tolerances ...float64) peer {
	return peer{name, []string{"Rscript", "-e", "library(" + name + ")"}, []string{"Rscript", "drivers/path.R", name}, tolerances}
}

var peers = map[string]peer{
	"latent": rPeer("adelie", 1e-6, 1e-7, 1e-8, 1e-9, 1e-10, 1e-11, 1e-12),
	lasso:    rPeer("glmnet", 1e-6, 1e-7, 1e-8, 1e-9, 1e-10, 1e-11, 1e-12),
	"overlap": {
		"SLEP",
		[]string{"octave", "--eval", "addpath(genpath(getenv('SLEP'))); exit(exist('overlapping') != 3)"},
		[]string{"octave", "drivers/slep.m"},
		[]float64{1e-3, 1e-4, 1e-5, 1e-6, 1e-7, 1e-8},
	},
}

// command runs in the temporary folder, on one thread.
func (b *bench) command(args ...string) *exec.Cmd {
	cmd := exec.CommandContext(b.ctx, args[0], args[1:]...)
	cmd.Dir, cmd.Env = b.work, append(os.Environ(), "OMP_NUM_THREADS=1", "OPENBLAS_NUM_THREADS=1")
	// Where these are set they hold OpenBLAS to older kernels, which would slow the peers.
	cmd.Env = slices.DeleteFunc(cmd.Env, func(v string) bool {
		return strings.HasPrefix(v, "OPENBLAS_CORETYPE=") || strings.HasPrefix(v, "OPENBLAS_L2_SIZE=")
	})
	return cmd
}

func (b *bench) installed(p peer) bool { return b.command(p.probe...).Run() == nil }

// ask has a peer solve a path, and returns the seconds that it took to.
func (b *bench) ask(who peer, p *problem, tolerance float64) (float64, []solution, error) {
	if _, err := os.Stat(filepath.Join(b.work, "drivers")); err != nil {
		if err := os.CopyFS(b.work, drivers); err != nil {
			return 0, nil, err
		}
	}
	encoded, err := binary.Append(nil, binary.LittleEndian, p.flatten(tolerance))
	if err != nil {
		return 0, nil, err
	}
	if err := os.WriteFile(filepath.Join(b.work, "problem.bin"), encoded, 0o600); err != nil {
		return 0, nil, err
	}
	if printed, err := b.command(append(slices.Clone(who.call), string(p.outcome.response.Kind()))...).CombinedOutput(); err != nil {
		return 0, nil, fmt.Errorf("%s: %w\n%s", who.name, err, printed)
	}
	if encoded, err = os.ReadFile(filepath.Join(b.work, "answer.bin")); err != nil {
		return 0, nil, err
	}
	answer := make([]float64, len(encoded)/8)
	if _, err := binary.Decode(encoded, binary.LittleEndian, answer); err != nil {
		return 0, nil, err
	}
	if len(answer)%(p.outputs()+p.size()) != 1 {
		return 0, nil, fmt.Errorf("%s answered with %d numbers", who.name, len(answer))
	}
	var path []solution
	for point := range slices.Chunk(answer[1:], p.outputs()+p.size()) {
		path = append(path, solution{point[:p.outputs()], point[p.outputs():]})
	}
	return answer[0], path, nil
}

// flatten lists the numbers of samples, genes, groups and values of μ; the tolerance;
// X by gene; the outcome's first column; μ; the groups' weights; their sizes; their
// genes, counted from 1; and the outcome's other columns.
func (p *problem) flatten(tolerance float64) []float64 {
	flat := []float64{float64(p.samples()), float64(len(p.x)), float64(len(p.groups)), float64(len(p.mu)), tolerance}
	flat = slices.Concat(flat, slices.Concat(p.x...), p.outcome.y[:p.samples()], p.mu, p.weights)
	for _, group := range p.groups {
		flat = append(flat, float64(len(group)))
	}
	for _, g := range slices.Concat(p.groups...) {
		flat = append(flat, float64(g+1))
	}
	return append(flat, p.outcome.y[p.samples():]...)
}
