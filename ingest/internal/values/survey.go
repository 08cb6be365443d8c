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
