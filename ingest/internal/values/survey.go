package values

// A Survey watches all the values of a matrix pass, whether their genes are kept or not.
type Survey struct {
	Totals []float64 // each sample's sum
	census census
}

// NewSurvey starts a survey of the given number of samples, to which AddSample adds.
func NewSurvey(samples int) *Survey {
	return &Survey{Totals: make([]float64, samples), census: newCensus()}
}

// AddGene takes a gene's value in each sample.
func (s *Survey) AddGene(values []float64) {
	if s.census.add(values); s.census.min < 0 {
		return // there will be no use for the totals
	}
	for i, v := range values {
		s.Totals[i] += summand(v)
	}
}

// AddSample takes a further sample's value for each gene.
func (s *Survey) AddSample(values []float64) {
	s.census.add(values)
	total := 0.0
	for _, v := range values {
		total += summand(v)
	}
	s.Totals = append(s.Totals, total)
}
