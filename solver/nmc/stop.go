package nmc

import (
	"github.com/ladmpsap/pathway/internal/gemm"
	"github.com/ladmpsap/pathway/internal/svd"
	"github.com/ladmpsap/pathway/solver"
)

// measureEvery is the number of iterations between gaps. Each costs about one.
const measureEvery = 10

// A stopRule decides when a solve for one mu ends.
type stopRule struct {
	*model
	settings Settings
	prove    bool // whether the gap must be proven, or only estimated

	iterations   int
	lift         lift // at which upper is attained
	upper, lower float64
	converged    bool
	nextProof    int // the first iteration at which to try again
	steering     steering
}

// stop ends the solver's run if the gap is closed, if the penalty should
// change, or if free entries have strayed further below zero than the others.
func (j *stopRule) stop(it *solver.Iterate) bool {
	j.iterations++
	if it.Iterations%measureEvery != 0 {
		return false
	}
	multiplier, norm := j.estimate(it.Point)
	if j.settings.Progress != nil {
		j.settings.Progress(Progress{Mu: j.mu, Iterations: j.iterations, Objective: j.upper, Gap: j.gap()})
	}
	if j.converged = j.closed() && (!j.prove || j.confirm(multiplier, norm)); j.converged {
		return true
	}
	if j.lift.needed() && j.steering.review(j.iterations, j.upper-j.lower, (norm-1)*j.x.Nuclear()) {
		return true
	}
	worst := 0.0
	for _, v := range it.Violation {
		worst = max(worst, -v)
	}
	return j.strayDepth(it.X[0]) > worst
}

func (j *stopRule) gap() float64 { return max(j.upper-j.lower, 0) }

func (j *stopRule) closed() bool { return j.gap() <= j.settings.Tol*j.upper }

// estimate sets the bounds, on the assumption that ‖P'λ‖₂ is attained near the
// singular vectors of X, as it is at the optimum. It returns the better of the
// solver's λ and its aligned twin, with that norm.
func (j *stopRule) estimate(p solver.Point) (multiplier []float64, norm float64) {
	// The margin leaves room for the proof, and takes a tenth of the tolerance.
	normOf := func(along gemm.Matrix) float64 { return max(1, svd.Norm(along)) * (1 + j.settings.Tol/10) }
	j.lift, j.upper = j.bestLift(p.X[0])
	along := j.held.along(p.Multiplier, j.x.V)
	multiplier, norm = p.Multiplier, normOf(along)
	j.lower = j.dual(multiplier, norm)
	aligned := j.held.align(multiplier, j.x.Factors, along)
	alignedNorm := normOf(j.held.along(aligned, j.x.V))
	if lower := j.dual(aligned, alignedNorm); lower > j.lower {
		multiplier, norm, j.lower = aligned, alignedNorm, lower
	}
	return multiplier, norm
}

// confirm tests that assumption, which fails if the partial SVD has so far
// missed a singular value. A test is dear, so failures are spaced out.
func (j *stopRule) confirm(multiplier []float64, norm float64) bool {
	if j.iterations < j.nextProof {
		return false
	}
	j.nextProof = j.iterations + j.iterations/8
	return j.held.normBelow(multiplier, norm)
}

// settle sets proven bounds for the last point, however far apart.
func (j *stopRule) settle() {
	multiplier, norm := j.estimate(j.point)
	for margin := j.settings.Tol; margin < 1e6; margin *= 8 {
		if bound := norm * (1 + margin); j.held.normBelow(multiplier, bound) {
			j.lower = max(j.dual(multiplier, bound), 0)
			return
		}
	}
	j.lower = 0
}
