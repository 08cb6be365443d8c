package values

// A Survey watches all the values of the kept samples pass, whether their genes are kept or not.
type Survey struct {
	Totals []float64 // each sample's sum
	census census
}

// NewSurvey starts a survey of the given number of samples.
func NewSurvey(samples int) *Survey {
	return &Survey{Totals: make([]float64, samples), census: newCensus()}
}

// AddGene takes a gene's value in each sample.
func (s *Survey) AddGene(values []float64) {
	s.census.add(values)
	if s.census.min < 0 {
		return // there will be no use for the totals
	}
	for i, v := range values {
		s.Totals[i] += summand(v)
	}
}

// A Tally is what a Survey needs of one sample, which may or may not be kept.
type Tally struct {
	total  float64
	census census
}

// NewTally takes a sample's value for each gene.
func NewTally(values []float64) Tally {
	t := Tally{census: newCensus()}
	t.census.add(values)
	for _, v := range values {
		t.total += summand(v)
	}
	return t
}

// SurveyOf returns the survey of the tallied samples.
func SurveyOf(samples []Tally) *Survey {
	s := NewSurvey(len(samples))
	for i, t := range samples {
		s.Totals[i] = t.total
		s.census.merge(t.census)
	}
	return s
}
