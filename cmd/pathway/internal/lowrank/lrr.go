package lowrank

import (
	"context"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/ladmpsap/pathway/cmd/pathway/internal/job"
	"github.com/ladmpsap/pathway/ingest"
	"github.com/ladmpsap/pathway/internal/text"
	"github.com/ladmpsap/pathway/solver/lrr"
)

// Model is the name of an lrr.Model.
type Model string

// The values of --model.
const (
	Latent Model = "latent"
	Plain  Model = "plain"
)

// LRRSettings are the options of the command lrr.
type LRRSettings struct {
	Settings
	Model     Model              `json:"model"`
	Clusters  int                `json:"clusters,omitempty"`
	SamplesIn ingest.Orientation `json:"samples_in,omitempty"`
}

// LRR finds a low-rank representation of the samples, and clusters them if asked.
func LRR(ctx context.Context, env job.Env, s LRRSettings) error {
	j, err := job.Start(env, "lrr", []string{summaryName, samplesName, cleanedName, clustersName}, []string{s.Input})
	if err != nil {
		return err
	}
	defer j.Close()
	collectOften()
	t, err := readTable(ctx, j, ingest.Options{Expression: s.Input, SamplesIn: s.SamplesIn})
	if err != nil {
		return err
	}
	rep := &representation{settings: s, table: t}
	if err := rep.check(j); err != nil {
		return err
	}
	j.DoneReading()
	if err := rep.solve(ctx, j); err != nil {
		return err
	}
	j.DoneSolving()
	if err := j.Finish(job.Record{Settings: s, Inputs: []ingest.File{t.File}}, rep.files()); err != nil {
		return err
	}
	rep.writeSummary(j.Stdout)
	return conclude(j, s.Settings, rep.certificate())
}

// representation is a table and what is found about its samples.
type representation struct {
	settings LRRSettings
	table    *ingest.Table
	result   *lrr.Result
	clusters []int
}

// orient turns a matrix in the table's layout into one with a sample in each
// column, or back.
func (r *representation) orient(m mat.Matrix) mat.Matrix {
	if r.table.SamplesIn == ingest.SamplesInRows {
		return m.T()
	}
	return m
}

func (r *representation) x() mat.Matrix {
	return r.orient(mat.NewDense(len(r.table.Rows), len(r.table.Columns), r.table.Values))
}

func (r *representation) samples() []string {
	if r.table.SamplesIn == ingest.SamplesInRows {
		return r.table.Rows
	}
	return r.table.Columns
}

func (r *representation) check(j *job.Job) error {
	t, s := r.table, r.settings
	if k := slices.IndexFunc(t.Values, math.IsNaN); k >= 0 {
		return job.Refuse(s.Input,
			fmt.Sprintf("values are missing, the first in row %q and column %q", t.Rows[k/len(t.Columns)], t.Columns[k%len(t.Columns)]),
			"fill them in with `pathway nmc --keep-seen`, or leave out those rows")
	}
	n := len(r.samples())
	if s.Clusters > n {
		return job.Refuse(s.Input, fmt.Sprintf("%s cannot form %d clusters", text.Count(n, "sample"), s.Clusters), "lower --clusters, or set --samples-in")
	}
	return checkMemory(j, s.numbersHeld(float64(len(t.Values)/n), float64(n)))
}

// numbersHeld estimates the peak of the heap, in numbers. The multiples are
// measured, and rounded up.
func (s LRRSettings) numbersHeld(features, samples float64) float64 {
	values, rank := features*samples, min(features, samples)
	numbers, state := 40*values, 3*values+rank*(features+samples)
	if s.Model == Plain {
		numbers, state = 10*values+30*rank*samples, 4*rank*samples
	}
	numbers += min(24*state, 1<<27) // the solver's acceleration, which keeps within 1 GB
	if s.Clusters > 0 {
		numbers += 3 * samples * samples
	}
	return numbers
}

func (r *representation) solve(ctx context.Context, j *job.Job) (err error) {
	s := r.settings
	p := lrr.Problem{X: r.x(), Mu: s.Mu}
	if s.Model == Plain {
		p.Model = lrr.Plain
	}
	j.Progress("solving", 0, 1)
	r.result, err = lrr.Solve(ctx, p, &lrr.Settings{
		Tol: s.Tol, MaxIterations: s.MaxIterations,
		Progress: func(at lrr.Progress) { showGap(j, "solving", s.Settings, at.Objective, at.Gap) },
	})
	if err := explain(j, err, s.Input); err != nil {
		return err
	}
	rank := len(r.result.Z.S) + len(r.result.L.S)
	switch {
	case s.Clusters == 0:
		return nil
	case rank == 0:
		return job.Refuse(s.Input, fmt.Sprintf("at mu %g, Z is zero and relates no sample to another", r.result.Mu), "raise --mu")
	case rank < s.Clusters:
		j.Warnf("the representation has rank %d, too low for %d subspaces, so the clusters may be arbitrary; raise --mu or lower --clusters", rank, s.Clusters)
	}
	r.clusters, err = r.result.Clusters(ctx, s.Clusters)
	return err
}
