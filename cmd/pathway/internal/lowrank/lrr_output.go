package lowrank

import (
	"fmt"
	"io"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/ladmpsap/pathway/internal/text"
	"github.com/ladmpsap/pathway/output"
)

const (
	samplesName  = "samples.tsv"
	cleanedName  = "cleaned.tsv"
	clustersName = "clusters.tsv"
)

func (r *representation) certificate() certificate {
	f := r.result
	return certificate{f.Mu, f.Objective, f.Gap, f.Iterations, f.Converged}
}

func (r *representation) files() []output.File {
	features, samples := r.x().Dims()
	files := []output.File{
		{Name: summaryName, Write: text.JSON(struct {
			Model    Model `json:"model"`
			Samples  int   `json:"samples"`
			Features int   `json:"features"`
			certificate
			RankZ int `json:"rank_z"`
			RankL int `json:"rank_l"`
		}{r.settings.Model, samples, features, r.certificate(), len(r.result.Z.S), len(r.result.L.S)})},
		{Name: samplesName, Write: r.writeSamples},
		{Name: cleanedName, Write: r.writeCleaned},
	}
	if r.clusters != nil {
		files = append(files, output.File{Name: clustersName, Write: r.writeClusters})
	}
	return files
}

// writeSamples gives the length of each sample's error, which marks outliers.
func (r *representation) writeSamples(w io.Writer) error {
	t, x := text.NewTable(w, "sample", "norm", "error_norm"), r.x()
	for i, id := range r.samples() {
		t.Row(id, floats.Norm(mat.Col(nil, i, x), 2), floats.Norm(mat.Col(nil, i, r.result.E), 2))
	}
	return t.Flush()
}

// writeCleaned writes X - E in the layout of the input.
func (r *representation) writeCleaned(w io.Writer) error {
	var cleaned mat.Dense
	cleaned.Sub(r.orient(r.x()), r.orient(r.result.E))
	t := *r.table
	t.Values = cleaned.RawMatrix().Data
	return t.WriteTSV(w)
}

func (r *representation) writeClusters(w io.Writer) error {
	t := text.NewTable(w, "sample", "cluster")
	for i, id := range r.samples() {
		t.Row(id, r.clusters[i]+1)
	}
	return t.Flush()
}

func (r *representation) writeSummary(w io.Writer) {
	features, samples := r.x().Dims()
	fmt.Fprintf(w, "Represented %s of %s: Z has rank %d", text.Count(samples, "sample"), text.Count(features, "feature"), len(r.result.Z.S))
	if r.settings.Model == Latent {
		fmt.Fprintf(w, " and L rank %d", len(r.result.L.S))
	}
	fmt.Fprintln(w, ".")
	if r.clusters == nil {
		return
	}
	sizes, words := make([]int, r.settings.Clusters), make([]string, r.settings.Clusters)
	for _, c := range r.clusters {
		sizes[c]++
	}
	for c, size := range sizes {
		words[c] = text.Int(size)
	}
	fmt.Fprintf(w, "The clusters' sizes are %s.\n", text.List(words, 12))
}
