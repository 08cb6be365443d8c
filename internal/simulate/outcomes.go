package simulate

import (
	"fmt"
	"math"
	"math/rand/v2"

	"github.com/ladmpsap/pathway/internal/vec"
)

// The names in the sample sheet.
const (
	PositiveClass = "case"
	NegativeClass = "control"

	LabelColumn = "label"
	TimeColumn  = "time"
	EventColumn = "event"
)

// outcomes draw each sample's outcome. They return how active a planted set is in each sample;
// if that differs between the sets, they take the rows in turn.
var outcomes = map[string]func(*Study, *rand.Rand) [][]float64{
	"binary":     (*Study).drawBinary,
	"multiclass": (*Study).drawClasses,
	"continuous": (*Study).drawValues,
	"survival":   (*Study).drawSurvival,
}

// drawBinary makes two samples in five positive.
func (s *Study) drawBinary(rng *rand.Rand) [][]float64 {
	n := len(s.labels)
	activity := make([]float64, n)
	s.header, s.Positive = LabelColumn, make([]bool, n)
	for k, i := range rng.Perm(n) {
		s.labels[i] = NegativeClass
		if 5*k < 2*n {
			s.Positive[i], s.labels[i], activity[i] = true, PositiveClass, 1
		}
	}
	return [][]float64{activity}
}

// drawClasses makes three classes, in the ratio 4 : 3 : 3.
func (s *Study) drawClasses(rng *rand.Rand) [][]float64 {
	n := len(s.labels)
	activities := [][]float64{make([]float64, n), make([]float64, n), make([]float64, n)}
	s.header, s.ClassNames, s.Class = LabelColumn, []string{"type_A", "type_B", "type_C"}, make([]int, n)
	for k, i := range rng.Perm(n) {
		class := k % 10 % 3
		s.Class[i], s.labels[i], activities[class][i] = class, s.ClassNames[class], 1
	}
	return activities
}

// drawValues has a mean of 50 and a deviation of 10.
func (s *Study) drawValues(rng *rand.Rand) [][]float64 {
	z := normals(rng, len(s.labels))
	s.header, s.Value = LabelColumn, make([]float64, len(z))
	for i := range z {
		s.Value[i] = hundredths(50 + 10*z[i])
		s.labels[i] = fmt.Sprint(s.Value[i])
	}
	return [][]float64{vec.Scaled(0.5, z)}
}

// drawSurvival has a constant hazard of exp(z)/5 a year, for a normal z, and follows each sample
// for 2 to 10 years. About three in five have their event.
func (s *Study) drawSurvival(rng *rand.Rand) [][]float64 {
	z := normals(rng, len(s.labels))
	s.header, s.Time, s.Event = TimeColumn+"\t"+EventColumn, make([]float64, len(z)), make([]bool, len(z))
	for i := range z {
		event, end := 5*rng.ExpFloat64()/math.Exp(z[i]), 2+8*rng.Float64()
		s.Time[i], s.Event[i] = hundredths(min(event, end)), event < end
		s.labels[i] = fmt.Sprint(s.Time[i], map[bool]string{false: "\t0", true: "\t1"}[s.Event[i]])
	}
	return [][]float64{vec.Scaled(0.5, z)}
}

func hundredths(v float64) float64 { return math.Ceil(100*v) / 100 }
