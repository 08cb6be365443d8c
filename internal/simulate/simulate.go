// Package simulate makes expression studies whose truth is known.
package simulate

import (
	"cmp"
	"fmt"
	"math/rand/v2"
	"slices"
)

// Options size a study.
type Options struct {
	Samples, Genes int
	// Sets is the number of sets to make, unless Given holds them.
	Sets  int
	Given [][]int
	// Outcome is binary, which is the default, or multiclass, continuous or survival.
	Outcome string
	// Planted sets carry the outcome. The mean of each of their genes moves by about Effect
	// standard deviations in the set's class, or for two deviations of the value or log-hazard.
	Planted int
	Effect  float64
	Seed    uint64
}

// Study is simulated data.
type Study struct {
	Values  [][]float64 // a row for each gene, on a log scale
	Sets    [][]int
	Planted []int // indices into Sets

	// Those that the outcome does not have are nil.
	Positive    []bool
	ClassNames  []string
	Class       []int
	Value, Time []float64
	Event       []bool

	header   string   // of the sample sheet's columns
	labels   []string // each sample's fields
	decimals int      // that are written; -1 for all
}

// moduleSize neighbouring genes share a factor, so sets hold correlated genes.
const moduleSize = 20

// New simulates a study. A gene's value is its own level plus
//
//	0.3 × a factor of all genes + 0.4 × its module's factor + 0.87 × noise,
//
// which has variance 1 and a correlation of 0.25 within a module.
func New(o Options) *Study {
	rng := rand.New(rand.NewPCG(o.Seed, 0))
	s := &Study{Sets: o.Given, labels: make([]string, o.Samples)}
	activities := outcomes[cmp.Or(o.Outcome, "binary")](s, rng)
	if s.Sets == nil {
		s.Sets = overlappingSets(rng, o.Sets, o.Genes)
	}
	shifts, follows := make([]float64, o.Genes), make([]int, o.Genes)
	for k := range o.Planted {
		// Evenly spaced sets share few genes.
		j := (2*k + 1) * len(s.Sets) / (2 * o.Planted)
		s.Planted = append(s.Planted, j)
		for _, g := range s.Sets[j] {
			shifts[g], follows[g] = float64(1-2*(k%2))*o.Effect*(0.5+rng.Float64()), k%len(activities)
		}
	}
	global, module := normals(rng, o.Samples), []float64(nil)
	for g, shift := range shifts {
		if g%moduleSize == 0 {
			module = normals(rng, o.Samples)
		}
		row, level := normals(rng, o.Samples), 6+4*rng.Float64()
		for i, noise := range row {
			row[i] = level + 0.3*global[i] + 0.4*module[i] + 0.866*noise + shift*activities[follows[g]][i]
		}
		s.Values = append(s.Values, row)
	}
	return s
}

// Relabel gives real values two random classes. It copies no row.
func Relabel(rng *rand.Rand, values [][]float64, sets [][]int) *Study {
	s := &Study{Values: slices.Clone(values), Sets: sets, labels: make([]string, len(values[0]))}
	s.drawBinary(rng)
	return s
}

// overlappingSets lays runs of 12 to 30 genes along the genome, so that neighbours
// overlap, and adds to each a few genes from anywhere.
func overlappingSets(rng *rand.Rand, sets, genes int) [][]int {
	out := make([][]int, sets)
	for j := range out {
		for k := range 12 + rng.IntN(19) {
			out[j] = append(out[j], (j*genes/sets+k)%genes)
		}
		for range 3 {
			out[j] = append(out[j], rng.IntN(genes))
		}
		slices.Sort(out[j])
		out[j] = slices.Compact(out[j])
	}
	return out
}

func normals(rng *rand.Rand, n int) []float64 {
	v := make([]float64, n)
	for i := range v {
		v[i] = rng.NormFloat64()
	}
	return v
}

// SampleID names a sample.
func SampleID(i int) string { return fmt.Sprintf("sample_%03d", i+1) }

// GeneID names a gene.
func GeneID(g int) string { return fmt.Sprintf("SIM%04d", g+1) }

// SetName names a set.
func SetName(j int) string { return fmt.Sprintf("SIMULATED_SET_%03d", j+1) }
