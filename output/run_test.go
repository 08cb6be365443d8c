package output

import (
	"testing"

	"github.com/ladmpsap/pathway/study"
)

func TestResultOfAnotherStudyIsRefused(t *testing.T) {
	r := reportedRun(t, nil)
	for name, spoil := range map[string]func(*study.Description){
		"no sample ids": func(s *study.Description) { s.Design.IDs = nil },
		"no gene ids":   func(s *study.Description) { s.Genes = nil },
		"fewer sets":    func(s *study.Description) { s.Sets = s.Sets[1:] },
		"no procedure":  func(s *study.Description) { s.Procedure.Repeats = 0 },
		"fewer samples": func(s *study.Description) {
			s.Design.IDs, s.Outcome.Positive = s.Design.IDs[1:], s.Outcome.Positive[1:]
		},
	} {
		s := *r.study.Description
		spoil(&s)
		if _, err := s.Conclude(r.result); err == nil {
			t.Errorf("a study with %s is accepted", name)
		}
	}
}
