package output

import "testing"

func TestNewRunRefusesAnotherStudy(t *testing.T) {
	r := reportedRun(t, nil)
	for name, spoil := range map[string]func(*Study){
		"no sample ids": func(s *Study) { s.Design.IDs = nil },
		"no gene ids":   func(s *Study) { s.Genes = nil },
		"fewer sets":    func(s *Study) { s.Sets = s.Sets[1:] },
		"no procedure":  func(s *Study) { s.Procedure.Repeats = 0 },
		"fewer samples": func(s *Study) { s.Design.IDs, s.Positive = s.Design.IDs[1:], s.Positive[1:] },
	} {
		s := *r.study
		spoil(&s)
		if _, err := NewRun(&s, r.result); err == nil {
			t.Errorf("a study with %s is accepted", name)
		}
	}
}
