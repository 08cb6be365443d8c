package output

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/ladmpsap/pathway/internal/text"
	"github.com/ladmpsap/pathway/output/internal/figure"
	"github.com/ladmpsap/pathway/output/internal/page"
	"github.com/ladmpsap/pathway/qc"
)

// cautions is never nil.
func (s description) cautions() []qc.Caution {
	if s.Checks == nil || s.Checks.Cautions == nil {
		return []qc.Caution{}
	}
	return s.Checks.Cautions
}

// artefacts names the faults that could explain a positive finding, or is empty.
func (s description) artefacts() string {
	var names []string
	for _, c := range s.cautions() {
		if c.Explains != "" && !slices.Contains(names, c.Explains) {
			names = append(names, c.Explains)
		}
	}
	return strings.Join(names, " or ")
}

// artefactCaution heads a figure that names pathways.
const artefactCaution = "May be an artefact: see the cautions on the samples"

// qualified puts any artefacts into the sentence of a positive finding.
func (s description) qualified(finding string) string {
	if artefacts := s.artefacts(); artefacts != "" {
		return fmt.Sprintf("%s, but %s could explain that.", finding, artefacts)
	}
	return finding + "."
}

// findingOnFaults points to the cautions, which a terminal has scrolled past by now.
func (s description) findingOnFaults() []string {
	var kinds []string
	for _, c := range s.cautions() {
		kind := strings.ReplaceAll(string(c.Kind), "_", " ")
		if c.Kind == qc.Outlier || c.Kind == qc.Scale {
			kind += ": " + text.List(c.Samples, 3)
		}
		kinds = append(kinds, kind)
	}
	if kinds == nil {
		return nil
	}
	return []string{fmt.Sprintf("The check of the samples gave %s (%s); a fault can make a finding, or hide one.",
		text.Count(len(kinds), "caution"), strings.Join(slices.Compact(kinds), "; "))}
}

// doubtful returns the id of each sample that a caution singles out, and "" for the rest.
func (s description) doubtful() []string {
	named := map[string]string{}
	for _, c := range s.cautions() {
		if c.Kind == qc.Outlier || c.Kind == qc.Scale || c.Kind == qc.Replicates {
			for _, id := range c.Samples {
				named[id] = id
			}
		}
	}
	labels := make([]string, len(s.Design.IDs))
	for i, id := range s.Design.IDs {
		labels[i] = named[id]
	}
	return labels
}

const mostNamedSamples = 32

var sampleFigureNames = []string{"components", "levels"}

// sampleFigures are as many as the checks had data for.
func (s description) sampleFigures() (figures []page.Figure) {
	if s.Checks == nil {
		return nil
	}
	strata, labels := s.presenter().Strata(), s.doubtful()
	if c := s.Checks.Components; len(c) == 2 {
		axis := func(k int) figure.Axis {
			return figure.Axis{Label: fmt.Sprintf("Component %d (%s of the variance)", k+1, text.Percent(c[k].Share))}
		}
		f := figure.Scatter{Heading: figure.Heading{Title: "The samples' principal components"}, X: axis(0), Y: axis(1), Kinds: strata.Names}
		for i, kind := range strata.Of {
			f.Spots = append(f.Spots, figure.Spot{X: c[0].Scores[i], Y: c[1].Scores[i], Kind: kind, Label: s.Design.IDs[i], Ringed: labels[i] != ""})
		}
		// Where not all can be named, those furthest out are.
		slices.SortStableFunc(f.Spots, func(a, b figure.Spot) int { return cmp.Compare(math.Hypot(b.X, b.Y), math.Hypot(a.X, a.Y)) })
		for k := mostNamedSamples; k < len(f.Spots); k++ {
			if !f.Spots[k].Ringed {
				f.Spots[k].Label = ""
			}
		}
		figures = append(figures, page.Drawn(sampleFigureNames[0], f,
			"Samples that are alike lie together. Look for one far from the rest, for tight pairs, and for clumps that the outcome does not explain. A sample with a caution is ringed."))
	}
	f := figure.Scatter{X: figure.Axis{Label: "Samples, in the matrix's order", Scale: figure.Count}, Kinds: strata.Names}
	values, caption := s.Checks.Levels, "A sample's level is its typical value on the analysed scale. After normalising, the levels should not go with the outcome."
	f.Title, f.Y = "Each sample's level", figure.Axis{Label: "Typical value"}
	if s.Checks.Depths != nil {
		values, caption = s.Checks.Depths, "A sample's depth is its total count. A very shallow one has failed, and the depths should not go with the outcome."
		f.Title, f.Y = "Each sample's depth", figure.Axis{Label: "Reads", Scale: figure.Log}
	}
	for i, v := range values {
		if f.Y.Scale == figure.Log {
			v = max(v, 1) // so that an empty library shows
		}
		f.Spots = append(f.Spots, figure.Spot{X: float64(i + 1), Y: v, Kind: strata.Of[i], Label: labels[i], Ringed: labels[i] != ""})
	}
	if values != nil {
		figures = append(figures, page.Drawn(sampleFigureNames[1], f, caption))
	}
	return figures
}
