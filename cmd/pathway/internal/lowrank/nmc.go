package lowrank

import (
	"context"
	"fmt"
	"math"

	"gonum.org/v1/gonum/mat"

	"github.com/ladmpsap/pathway/cmd/pathway/internal/job"
	"github.com/ladmpsap/pathway/ingest"
	"github.com/ladmpsap/pathway/internal/text"
	"github.com/ladmpsap/pathway/output"
	"github.com/ladmpsap/pathway/solver/nmc"
)

const completedName = "completed.tsv"

// NMCSettings are the options of the command nmc.
type NMCSettings struct {
	Settings
	Signed   bool `json:"signed"`
	KeepSeen bool `json:"keep_seen"`
	// Mask and Sample hide pixels of an image. Seed picks the sample.
	Mask   string  `json:"mask,omitempty"`
	Sample float64 `json:"sample,omitempty"`
	Seed   uint64  `json:"seed"`
}

type completionSummary struct {
	Rows    int  `json:"rows"`
	Columns int  `json:"columns"`
	Seen    int  `json:"seen"`
	Signed  bool `json:"signed"`
	certificate
	Rank int `json:"rank"`
	// PSNR compares the result with an image that was whole before it was sampled.
	PSNR float64 `json:"psnr,omitempty"`
}

// NMC fills in the missing values of a matrix, or the hidden pixels of an image.
func NMC(ctx context.Context, env job.Env, s NMCSettings) error {
	j, err := job.Start(env, "nmc", []string{summaryName, completedName, restoredName, seenName}, []string{s.Input, s.Mask})
	if err != nil {
		return err
	}
	defer j.Close()
	collectOften()
	t, picture, err := readTableOrImage(ctx, j, s)
	if err != nil {
		return err
	}
	summary := completionSummary{Rows: len(t.Rows), Columns: len(t.Columns), Signed: s.Signed}
	if summary.Seen, err = survey(j, t, s); err != nil {
		return err
	}
	j.DoneReading()

	seen := mat.NewDense(len(t.Rows), len(t.Columns), t.Values)
	r, err := complete(ctx, j, seen, s)
	if err != nil {
		return err
	}
	j.DoneSolving()
	summary.certificate, summary.Rank = certificate{r.Mu, r.Objective, r.Gap, r.Iterations, r.Converged}, r.Rank

	completed := *t
	completed.Values = r.X.RawMatrix().Data
	files, inputs := []output.File{{Name: completedName, Write: completed.WriteTSV}}, []ingest.File{t.File}
	if picture != nil {
		files, inputs, summary.PSNR = append(files, picture.files(seen, r.X)...), picture.inputs, picture.psnr(r.X)
	}
	if err := j.Finish(job.Record{Settings: s, Inputs: inputs}, append(files, output.File{Name: summaryName, Write: text.JSON(summary)})); err != nil {
		return err
	}
	fmt.Fprintf(j.Stdout, "Filled in %s of %s x %s values, at rank %d.\n",
		text.Int(len(t.Values)-summary.Seen), text.Int(summary.Rows), text.Int(summary.Columns), r.Rank)
	if !s.KeepSeen && picture == nil {
		fmt.Fprintln(j.Stdout, "The other values are smoothed too; --keep-seen leaves them as they were.")
	}
	if summary.PSNR != 0 {
		fmt.Fprintf(j.Stdout, "The PSNR against the whole image is %.2f dB.\n", summary.PSNR)
	}
	return conclude(j, s.Settings, summary.certificate)
}

func complete(ctx context.Context, j *job.Job, seen *mat.Dense, s NMCSettings) (*nmc.Result, error) {
	r, err := nmc.Solve(ctx, nmc.Problem{Seen: seen, Mu: s.Mu, Signed: s.Signed}, &nmc.Settings{
		Tol: s.Tol, MaxIterations: s.MaxIterations,
		Progress: func(at nmc.Progress) {
			showGap(j, fmt.Sprintf("solving at mu %.2g", at.Mu), s.Settings, at.Objective, at.Gap)
		},
	})
	if err := explain(j, err, s.Input); err != nil {
		return nil, err
	}
	if r.Rank == 0 {
		j.Warnf("at mu %g every value is completed as 0; lower --mu", r.Mu)
	}
	if s.KeepSeen {
		for k, v := range seen.RawMatrix().Data {
			if !math.IsNaN(v) {
				r.X.RawMatrix().Data[k] = v
			}
		}
	}
	return r, nil
}

// survey counts the seen values, and warns of what would make the result mislead.
func survey(j *job.Job, t *ingest.Table, s NMCSettings) (seen int, err error) {
	inRow, inColumn := make([]bool, len(t.Rows)), make([]bool, len(t.Columns))
	var squares, negativeSquares float64
	for k, v := range t.Values {
		if !math.IsNaN(v) {
			seen++
			inRow[k/len(inColumn)], inColumn[k%len(inColumn)] = true, true
			squares, negativeSquares = squares+v*v, negativeSquares+v*min(v, 0)
		}
	}
	if seen == 0 {
		return 0, job.Refuse(s.Input, "every value is missing", "check the input")
	}
	if seen == len(t.Values) {
		j.Warn("no value is missing, so the matrix is only smoothed; a missing value is written NA")
	}
	// Noise about zero makes many values negative, but only slightly.
	if !s.Signed && negativeSquares > squares/20 {
		j.Warn("much of the matrix is negative, and the result cannot be; for log ratios or centred values add --signed")
	}
	warnUnseen(j, "row", t.Rows, inRow)
	warnUnseen(j, "column", t.Columns, inColumn)
	return seen, checkMemory(j, 6*float64(len(t.Values))+14*float64(seen))
}

func warnUnseen(j *job.Job, kind string, names []string, seen []bool) {
	var unseen []string
	for i, name := range names {
		if !seen[i] {
			unseen = append(unseen, name)
		}
	}
	if len(unseen) > 0 {
		j.Warnf("nothing is seen in %s (%s); the zeros written there are no estimate", text.Count(len(unseen), kind), text.List(unseen, 5))
	}
}
