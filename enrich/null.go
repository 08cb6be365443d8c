package enrich

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/ladmpsap/pathway/internal/seq"
)

const (
	// K distinct permutations cannot give a q below 1/K, and 3 against 3 has only 10. So
	// just enough of the draws are rotations (Langsrud, 2005) for q to reach reachableQ.
	// Rotations alone would trust normal values far into the tails; the permutations that
	// remain keep each p above their share of the exact one.
	reachableQ = 0.02
	// Three pairs would otherwise rest almost wholly on rotations. Their q reaches 0.04.
	mostRotated = 0.84
	// With fewer units than this outside the commonest outcome, a rotation test would rest
	// on one or two samples being normal, so there is none.
	leastMinority = 3
	// Strata of covariates keep at least this many units, on average. A number needs more than
	// a factor's level, since its ties may be chance.
	unitsPerLevel, unitsPerValue = 2, 4
	// With fewer permutations than this, a pilot could well meet the real outcome.
	manyPermutations = 1e5
)

// null draws outcomes that have nothing to do with the genes.
type null struct {
	*layout
	seed   uint64
	strata [][]int // units that may change places
	// rotated is the share of draws that are rotations, and distinct the number of
	// permutations that the statistics can tell apart.
	rotated, distinct float64
}

func newNull(l *layout, seed uint64) *null {
	n := &null{layout: l, seed: seed}
	for _, b := range l.blocks {
		n.strata = append(n.strata, seq.Indices(b.to)[b.from:])
	}
	if last := len(n.strata) - 1; l.hasFree {
		n.strata = append(n.strata[:last], n.splitByCovariates(n.strata[last])...)
	}
	var minority int
	if n.distinct, minority = n.countPermutations(); minority >= leastMinority {
		n.rotated = max(0, min(1-reachableQ*n.distinct, mostRotated))
	}
	return n
}

// splitByCovariates keeps the permutations within the levels of a factor. They are then
// exact, also where its levels differ in their variance.
func (n *null) splitByCovariates(units []int) [][]int {
	strata := [][]int{units}
	for _, row := range n.covariates {
		value := func(u int) uint64 { return math.Float64bits(row[u]) }
		var finer [][]int
		for _, s := range strata {
			finer = append(finer, seq.Partition(s, value)...)
		}
		least := unitsPerValue
		if len(seq.Partition(units, value)) <= 2 {
			least = unitsPerLevel
		}
		// Crossed factors can leave one outcome in each stratum, as when that is their interaction.
		mixed := slices.ContainsFunc(finer, func(s []int) bool { return len(seq.Distinct(seq.Select(n.levels, s))) > 1 })
		if mixed && len(finer)*least <= len(units) {
			strata = finer
		}
	}
	return strata
}

func (n *null) countPermutations() (distinct float64, minority int) {
	logFactorial := func(k int) float64 { v, _ := math.Lgamma(float64(k + 1)); return v }
	logCount, mirrored := 0.0, true
	for _, s := range n.strata {
		levels, commonest := seq.Partition(s, func(u int) string { return n.levels[u] }), 0
		logCount += logFactorial(len(s))
		for _, level := range levels {
			logCount, commonest = logCount-logFactorial(len(level)), max(commonest, len(level))
		}
		minority += len(s) - commonest
		mirrored = mirrored && (len(levels) == 1 || len(levels) == 2 && 2*commonest == len(s))
	}
	// Two classes of one size can swap their names, which no statistic here notices.
	distinct = math.Round(math.Exp(logCount))
	if mirrored {
		distinct = max(1, distinct/2)
	}
	return distinct, minority
}

func (n *null) describe(draws int) Design {
	d := Design{Units: len(n.units), Blocks: len(n.clusterBlocks()), Replicated: n.replicated(), Draws: draws, Rotated: n.rotated}
	d.LeastQ = (1 + float64(draws)*(1-n.rotated)/n.distinct) / float64(1+draws)
	return d
}

// suitsScale is false where a permutation might be the real outcome, whose statistics would
// swamp the moments of the very sets that it should single out.
func (n *null) suitsScale() bool { return n.distinct >= manyPermutations }

// forPilot rotates where permutations do not suit.
func (n *null) forPilot() *null {
	pilot := *n
	if !n.suitsScale() {
		pilot.rotated = 1
	}
	return &pilot
}

// drawer returns a function that makes the draws of one batch. Each is an orthonormal basis
// like the outcome's, and is valid until the next. Draws depend only on the seed and the batch.
func (n *null) drawer(batch int) func() [][]float64 {
	rng := rand.New(rand.NewPCG(n.seed, uint64(batch)))
	order := seq.Indices(len(n.units))
	rows, basis := make([][]float64, len(n.outcome)), make([][]float64, len(n.outcome))
	for k := range rows {
		rows[k] = make([]float64, len(order))
	}
	return func() [][]float64 {
		// A draw that falls among the covariates is no outcome, and is made again.
		for basis = basis[:0]; len(basis) < len(rows); {
			if rng.Float64() < n.rotated {
				rotate(rng, rows)
			} else {
				n.permute(rng, rows, order)
			}
			basis = basis[:0]
			for _, row := range rows {
				basis = n.extend(basis, row)
			}
		}
		return basis
	}
}

// rotate uses that normal values, once projected and scaled, point in a uniform direction.
func rotate(rng *rand.Rand, rows [][]float64) {
	for _, row := range rows {
		for u := range row {
			row[u] = rng.NormFloat64()
		}
	}
}

// permute shuffles the outcome after the covariates were taken out of it, so that it
// does not matter how closely they go with it.
func (n *null) permute(rng *rand.Rand, rows [][]float64, order []int) {
	for _, s := range n.strata {
		rng.Shuffle(len(s), func(a, b int) { order[s[a]], order[s[b]] = order[s[b]], order[s[a]] })
	}
	for k, row := range rows {
		for u, from := range order {
			row[u] = n.outcome[k][from]
		}
	}
}
