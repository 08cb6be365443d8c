package crossval

import (
	"cmp"
	"flag"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/ladmpsap/pathway/classify"
	"github.com/ladmpsap/pathway/internal/reference"
	"github.com/ladmpsap/pathway/internal/seq"
	"github.com/ladmpsap/pathway/internal/sharedtest"
)

var shuffledStudies = flag.Int("shuffled.studies", 2, "studies of a real matrix with an unrelated response, in each design")

// shuffledDesign draws a response for some patients, who each give so many samples. If it has
// batches, each is a run of patients, and moves every gene.
type shuffledDesign struct {
	name                       string
	patients, samples, batches int
	draw                       func(rng *rand.Rand, patients int) classify.Response
}

// inClasses puts the patients in classes of the given sizes.
func inClasses(sizes ...int) func(*rand.Rand, int) classify.Response {
	var c classify.Multiclass
	for k, size := range sizes {
		c.Names, c.Class = append(c.Names, fmt.Sprint(k)), append(c.Class, slices.Repeat([]int{k}, size)...)
	}
	if len(sizes) == 2 {
		return func(*rand.Rand, int) classify.Response {
			return classify.Binary(slices.Concat(slices.Repeat([]bool{true}, sizes[0]), make([]bool, sizes[1])))
		}
	}
	return func(*rand.Rand, int) classify.Response { return c }
}

func normalValues(transform func(float64) float64) func(*rand.Rand, int) classify.Response {
	return func(rng *rand.Rand, n int) classify.Response {
		y := make(classify.Continuous, n)
		for i := range y {
			y[i] = transform(rng.NormFloat64())
		}
		return y
	}
}

// driftingValues differ as much between runs of eight as within them.
func driftingValues(rng *rand.Rand, n int) classify.Response {
	y := make(classify.Continuous, n)
	for run := range slices.Chunk(y, 8) {
		shift := rng.NormFloat64()
		for i := range run {
			run[i] = shift + rng.NormFloat64()
		}
	}
	return y
}

// withEvents rounds the times, so that some tie. Those of the events are shorter.
func withEvents(events int) func(*rand.Rand, int) classify.Response {
	return func(rng *rand.Rand, n int) classify.Response {
		var s classify.Survival
		for i := range n {
			s.Time, s.Event = append(s.Time, math.Ceil(30*rng.ExpFloat64()+20*indicator(i >= events))), append(s.Event, i < events)
		}
		return s
	}
}

var shuffledDesigns = []shuffledDesign{
	{"binary/20v30", 50, 1, 0, inClasses(20, 30)},
	{"multiclass/15+15+15", 45, 1, 0, inClasses(15, 15, 15)},
	{"multiclass/4+4+4", 12, 1, 0, inClasses(4, 4, 4)},
	{"multiclass/5+8+40", 53, 1, 0, inClasses(5, 8, 40)},
	{"multiclass/5+5+5_twice", 15, 2, 0, inClasses(5, 5, 5)},
	{"continuous/50", 50, 1, 0, normalValues(func(z float64) float64 { return z })},
	{"continuous/12", 12, 1, 0, normalValues(func(z float64) float64 { return z })},
	{"continuous/40_skewed", 40, 1, 0, normalValues(math.Exp)},
	{"continuous/15_twice", 15, 2, 0, normalValues(func(z float64) float64 { return z })},
	{"continuous/6_batches", 48, 1, 6, driftingValues},
	{"survival/35_of_60", 60, 1, 0, withEvents(35)},
	{"survival/10_of_16", 16, 1, 0, withEvents(10)},
	{"survival/6_of_60", 60, 1, 0, withEvents(6)},
	{"survival/12_of_20_twice", 20, 2, 0, withEvents(12)},
	{"survival/6_batches", 48, 1, 6, withEvents(36)},
}

// study takes random tumours of the cohort, and four of its sets of up to 25 genes. The samples of
// one patient are the tumour with a little noise.
func (d shuffledDesign) study(c *reference.Cohort, rng *rand.Rand) (data classify.Data, sets [][]int, design Design) {
	tumours := rng.Perm(len(c.Genes[0]))
	patients := slices.Repeat(seq.Indices(d.patients), d.samples)
	data.Response = d.draw(rng, d.patients).Select(patients)
	each := d.patients / cmp.Or(d.batches, d.patients)
	design.Clusters = namesOf(len(patients), func(i int) int { return patients[i] / each })
	small, rowOf := seq.Filter(c.Sets, func(set []int) bool { return len(set) >= 10 && len(set) <= 25 }), map[int]int{}
	for _, set := range seq.Select(small, rng.Perm(len(small))[:4]) {
		var rows []int
		for _, g := range set {
			if _, seen := rowOf[g]; !seen {
				row, sd := seq.Select(c.Genes[g], seq.Select(tumours, patients)), stat.StdDev(c.Genes[g], nil)
				for i := d.patients; i < len(row); i++ {
					row[i] += 0.3 * sd * rng.NormFloat64()
				}
				for b := range d.batches {
					floats.AddConst(sd*rng.NormFloat64(), row[b*each:][:each])
				}
				rowOf[g], data.Genes = len(data.Genes), append(data.Genes, row)
			}
			rows = append(rows, rowOf[g])
		}
		sets = append(sets, rows)
	}
	return data, sets, design
}

// The interval should lie above chance in 2.5% of studies. The bound adds two standard errors,
// which makes it 4% with -shuffled.studies 500.
func TestUnrelatedResponsesRarelyBeatChance(t *testing.T) {
	cases, err := reference.Outcomes(sharedtest.Path(t, ""))
	if err != nil {
		t.Fatal(err)
	}
	cohort, err := cases[slices.IndexFunc(cases, func(c reference.Case) bool { return c.Name == "nki_surv" })].Cohort()
	if err != nil {
		t.Fatal(err)
	}
	n := float64(*shuffledStudies)
	for _, d := range shuffledDesigns {
		t.Run(d.name, func(t *testing.T) {
			t.Parallel()
			beats, headlines, r := map[Method]float64{}, []float64(nil), &Result{}
			for seed := range uint64(*shuffledStudies) {
				data, sets, design := d.study(cohort, rand.New(rand.NewPCG(seed, 3)))
				p := planFor(t, data, sets, design, Options{Seed: seed, MaxGenes: 20})
				outcomes := append(outcomesOf(t, p, p.options.Units()[1:], 1), &UnitResult{Unit: Unit{Kind: Final}})
				var err error // the designs run in parallel, so each needs its own
				if r, err = Summarise(design, p.options, outcomes); err != nil || r.Uncertified > 0 {
					t.Fatalf("seed %d: error %v, result %+v", seed, err, r)
				}
				for _, m := range []Method{Pathways, Blend, Signature} {
					beats[m] += indicator(r.BeatsChance(m))
				}
				headlines = append(headlines, r.Assessment(Blend).Headline().Value)
			}
			mean, sd := stat.MeanStdDev(headlines, nil)
			t.Logf("of %v studies, pathways beat chance in %v, the signature in %v and the blend in %v; its mean %s is %.3f ± %.3f",
				n, beats[Pathways], beats[Signature], beats[Blend], r.Headline, mean, sd/math.Sqrt(n))
			// What is learned from noise can only lower R².
			biased := n >= 30 && r.Headline != R2 && math.Abs(mean-0.5) > 3*sd/math.Sqrt(n)
			if biased || max(beats[Pathways], beats[Blend], beats[Signature]) > math.Ceil(0.025*n+2*math.Sqrt(0.025*0.975*n)) {
				t.Fail()
			}
		})
	}
}
