package output

import (
	"io"

	"github.com/ladmpsap/pathway/study"
)

// Results are an analysis as people read it.
type Results interface {
	// Files lists the tables, the JSON and any report.
	Files() []File
	// WriteSummary writes what was read and found, for a terminal.
	WriteSummary(w io.Writer)
}

// Present returns the results of [study.Run] or [study.Enrich].
func Present(r *study.Result) Results {
	if r.CrossValidation != nil {
		return newRun(r)
	}
	return &Enrichment{description{r.Description}, newEvidence(r)}
}

// PresentPath returns the results of [study.Fit].
func PresentPath(p *study.Path) Results { return path{description{p.Description}, p.Fits} }

// PresentPrediction returns the results of [study.Predict].
func PresentPrediction(p *study.Prediction) Results { return newPrediction(p) }
