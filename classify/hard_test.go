package classify

import (
	"fmt"
	"testing"

	"github.com/ladmpsap/pathway/internal/simulate"
)

func simulated(s *simulate.Study, kind Kind) Data {
	responses := map[Kind]Response{
		KindBinary: Binary(s.Positive), KindMulticlass: Multiclass{s.ClassNames, s.Class},
		KindContinuous: Continuous(s.Value), KindSurvival: Survival{s.Time, s.Event},
	}
	return Data{Genes: s.Values, Response: responses[kind]}
}

// There are 400 fits of two classes, and 40 of each other outcome.
func TestHardFitsAreCertified(t *testing.T) {
	for kind, seeds := range map[Kind]uint64{KindBinary: 200, KindMulticlass: 20, KindContinuous: 20, KindSurvival: 20} {
		for seed := range seeds {
			s, share := simulate.Hard(string(kind), seed)
			for _, penalty := range bothPenalties {
				t.Run(fmt.Sprint(kind, "-", penalty, seed), func(t *testing.T) {
					path := train(t, simulated(s, kind), s.Sets, Options{Penalty: penalty}).Pathways()
					certified(t, path, share*path.MuMax(), 1e-6)
				})
			}
		}
	}
}
