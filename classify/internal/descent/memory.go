package descent

// Size is that of a problem.
type Size struct {
	Scores, Features, Groups, Memberships int
	// Copies says that the penalty ties a copy of each membership to the weights, as overlap does.
	Copies bool
}

// Bytes bounds the memory of a [Path] and its penalty, with every group in the working set.
func (s Size) Bytes() int64 {
	scores, features, memberships := int64(s.Scores), int64(s.Features), int64(s.Memberships)
	// The solver's variables, and the rows of its constraint. The lasso and ridge have no more
	// variables than there are features.
	variables, rows := max(memberships, features)+scores, scores
	if s.Copies {
		variables, rows = features+memberships+scores, scores+memberships
	}
	// Acceleration keeps two rings of states. The others are the solver's and the penalty's
	// vectors, before and after a change of the working set.
	const others = 16
	values := (2*andersonMemory+4+others)*(variables+rows) + (andersonMemory+4)*rows + others*(features+scores+int64(s.Groups))
	directions := float64(min(max(s.Groups, s.Features), maxDirections))
	return 8 * (values + int64(arenaSlack*min(finishValues(directions, float64(scores)), maxFinishValues)))
}
