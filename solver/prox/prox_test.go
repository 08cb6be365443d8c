package prox_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/ladmpsap/pathway/solver/prox"
)

// A subject is a function with plain definitions of itself and its conjugate
// h*(g) = sup ⟨g, z⟩ - h(z). Fenchel's equality h(z) + h*(g) = ⟨g, z⟩ holds just
// when g is a subgradient at z, and so decides whether z is the proximal point.
type subject struct {
	name             string
	f                prox.Function
	n                int
	value, conjugate func(x []float64) float64
	part             func(i int) int // of a Separable: which coordinates share a step
}

const slack = 1e-9

// indicator is 0 if a constraint of the form excess ≤ 0 holds.
func indicator(excess float64) float64 {
	if excess <= slack {
		return 0
	}
	return math.Inf(1)
}

// norm makes a subject of a weighted norm, whose conjugate is the indicator of
// the ball of its dual norm.
func norm(name string, f prox.Function, n int, weight float64, parts func([]float64) []float64, part func(int) int) subject {
	return subject{
		name, f, n,
		func(x []float64) float64 { return weight * floats.Norm(parts(x), 1) },
		func(g []float64) float64 { return indicator(floats.Norm(parts(g), math.Inf(1)) - weight) },
		part,
	}
}

func singularValues(rows, cols int) func([]float64) []float64 {
	return func(x []float64) []float64 {
		var svd mat.SVD
		svd.Factorize(mat.NewDense(rows, cols, x), mat.SVDNone)
		return svd.Values(nil)
	}
}

// spectrum returns the eigenvalues of the symmetric part of a 5 × 5 matrix, and
// the norm of the other part.
func spectrum(x []float64) (values []float64, asymmetry float64) {
	a := mat.NewDense(5, 5, x)
	var sym mat.Dense
	sym.Add(a, a.T())
	sym.Scale(0.5, &sym)
	var eigen mat.EigenSym
	eigen.Factorize(mat.NewSymDense(5, sym.RawMatrix().Data), false)
	return eigen.Values(nil), floats.Distance(sym.RawMatrix().Data, x, 2)
}

func subjects() []subject {
	length := func(x []float64) float64 { return floats.Norm(x, 2) }
	each := func(i int) int { return i }
	return append(furtherSubjects(), []subject{
		norm("L1", prox.L1(0.7), 9, 0.7, slices.Clone, each),
		norm("L1 of weight 0", prox.L1(0), 9, 0, slices.Clone, each),
		norm("L2", prox.L2(2), 9, 2, func(x []float64) []float64 { return []float64{length(x)} }, nil),
		norm("Nuclear", prox.Nuclear(4, 7, 1.5), 28, 1.5, singularValues(4, 7), nil),
		norm("Nuclear, large", prox.Nuclear(70, 66, 14), 70*66, 14, singularValues(70, 66), nil),
		norm("ColumnNorm", prox.ColumnNorm(2, 3, 0.8), 6, 0.8, func(x []float64) []float64 {
			return []float64{math.Hypot(x[0], x[3]), math.Hypot(x[1], x[4]), math.Hypot(x[2], x[5])}
		}, func(i int) int { return i % 3 }),
		norm("ColumnNorm, wide", prox.ColumnNorm(1, 700, 0.8), 700, 0.8, slices.Clone, each),
		{
			"GroupNorm", prox.GroupNorm([]int{0, 4, 4, 6}, []float64{1, 5, 2}), 6,
			func(x []float64) float64 { return length(x[:4]) + 2*length(x[4:]) },
			func(g []float64) float64 { return indicator(max(length(g[:4])-1, length(g[4:])-2)) },
			func(i int) int { return i / 4 },
		}, {
			"SquaredL2", prox.SquaredL2(3), 9,
			func(x []float64) float64 { return 3 * floats.Dot(x, x) / 2 },
			func(g []float64) float64 { return floats.Dot(g, g) / 6 },
			each,
		}, {
			"Nonnegative", prox.Nonnegative(), 9,
			func(x []float64) float64 { return indicator(-floats.Min(x)) },
			func(g []float64) float64 { return indicator(floats.Max(g)) },
			each,
		}, {
			"Box", prox.Box(-1, 3), 9,
			func(x []float64) float64 { return indicator(max(-1-floats.Min(x), floats.Max(x)-3)) },
			func(g []float64) float64 { return floats.Sum(g) + 2*floats.Norm(g, 1) },
			each,
		}, {
			"Ball", prox.Ball(2), 9,
			func(x []float64) float64 { return indicator(length(x) - 2) },
			func(g []float64) float64 { return 2 * length(g) },
			nil,
		}, {
			"Semidefinite", prox.Semidefinite(5), 25,
			func(x []float64) float64 { v, asymmetry := spectrum(x); return indicator(max(-v[0], asymmetry)) },
			func(g []float64) float64 { v, _ := spectrum(g); return indicator(v[4]) },
			nil,
		},
	}...)
}

func (s subject) check(t *testing.T, x, z, steps []float64) {
	t.Helper()
	g := floats.SubTo(make([]float64, s.n), x, z)
	floats.Div(g, steps)
	if got, want := s.f.(prox.Valued).Value(z), s.value(z); !(math.Abs(got-want) <= slack*(1+math.Abs(want))) {
		t.Errorf("Value is %v, want %v", got, want)
	}
	gap := s.value(z) + s.conjugate(g) - floats.Dot(g, z)
	if !(math.Abs(gap) <= slack*(1+floats.Norm(g, 2)*floats.Norm(z, 2))) {
		t.Errorf("not the proximal point at step %g: the Fenchel gap is %g", steps[0], gap)
	}
}

func (s subject) checkParts(t *testing.T) {
	t.Helper()
	f, ok := s.f.(prox.Partitioned)
	if ok != (s.part != nil) {
		t.Fatalf("Partitioned is %v", ok)
	}
	for i := 0; ok && i < s.n; i++ {
		for j := range i {
			if (f.Part(i) == f.Part(j)) != (s.part(i) == s.part(j)) || f.Part(i) >= s.n {
				t.Errorf("coordinates %d and %d are in parts %d and %d", i, j, f.Part(i), f.Part(j))
			}
		}
	}
}

func TestEveryOperatorMeetsItsOptimalityCondition(t *testing.T) {
	for _, s := range subjects() {
		t.Run(s.name, func(t *testing.T) {
			if sized, ok := s.f.(interface{ Len() int }); ok && sized.Len() != s.n {
				t.Errorf("Len is %d, want %d", sized.Len(), s.n)
			}
			s.checkParts(t)
			rng := rand.New(rand.NewPCG(1, 1))
			for _, scale := range []float64{0, 0.1, 1, 1, 10} {
				for _, step := range []float64{0.01, 1, 30} {
					x := make([]float64, s.n)
					for i := range x {
						x[i] = scale * rng.NormFloat64()
					}
					z, steps := slices.Clone(x), slices.Repeat([]float64{step}, s.n)
					s.f.Prox(z, step)
					s.check(t, x, z, steps)
					if s.part == nil {
						continue
					}
					for i := range steps {
						steps[i] *= float64(1 + s.part(i))
					}
					copy(z, x)
					s.f.(prox.Separable).ProxEach(z, steps)
					s.check(t, x, z, steps)
				}
			}
		})
	}
}

// The solver detects a failure by the NaN that it leaves.
func TestNoOperatorHidesNaN(t *testing.T) {
	for _, s := range subjects() {
		x := make([]float64, s.n)
		x[1] = math.NaN()
		if s.f.Prox(x, 1); !floats.HasNaN(x) {
			t.Errorf("%s lost the NaN", s.name)
		}
	}
}

func TestMisusePanics(t *testing.T) {
	x, steps := make([]float64, 4), []float64{1, 1, 1, 2}
	for name, misuse := range map[string]func(){
		"negative weight": func() { prox.L1(-1) },
		"NaN weight":      func() { prox.Nuclear(2, 2, math.NaN()) },
		"empty box":       func() { prox.Box(1, 0) },
		"negative radius": func() { prox.Ball(-1) },
		"offsets":         func() { prox.GroupNorm([]int{0, 3, 2}, []float64{1, 1}) },
		"empty bounds":    func() { prox.Bounds([]float64{0, 2}, []float64{1, 1}) },
		"quantile":        func() { prox.Pinball(75, 1) },
		"delta":           func() { prox.Huber(0, 1) },
		"no logarithm":    func() { prox.NegLogDet(2, 0) },
		"negative total":  func() { prox.Simplex(-1) },
		"one weight":      func() { prox.WeightedL1([]float64{1, -1}) },
		"short shift":     func() { prox.Shift(prox.Semidefinite(3), x) },
		"NaN cost":        func() { prox.Linear([]float64{math.NaN()}) },
		"no rows":         func() { prox.ColumnNorm(0, 2, 1) },
		"group's steps":   func() { prox.GroupNorm([]int{0, 2, 4}, []float64{1, 1}).ProxEach(x, steps) },
		"column's steps":  func() { prox.ColumnNorm(2, 2, 1).ProxEach(x, steps) },
	} {
		t.Run(name, func(t *testing.T) {
			defer func() {
				if recover() == nil {
					t.Error("no panic")
				}
			}()
			misuse()
		})
	}
}

// The solver projects points that are far away, to tell whether a problem is bounded.
func TestBoundedSetsHoldFarPoints(t *testing.T) {
	for _, set := range []prox.Function{prox.Simplex(2), prox.L1Ball(2)} {
		x := []float64{1e40, -1e39, 3, 1e40}
		if set.Prox(x, 1); !floats.Equal(x, []float64{1, 0, 0, 1}) {
			t.Errorf("projected on %v", x)
		}
	}
}
