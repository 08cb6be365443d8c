package simulate

// Demo is the study of the command of that name.
func Demo(seed uint64, outcome string) Options {
	o := Options{Samples: 150, Genes: 2000, Sets: 150, Outcome: outcome, Planted: 3, Effect: 0.5, Seed: seed}
	if outcome == "multiclass" || outcome == "survival" { // in which a sample tells less of each set
		o.Effect = 0.8
	}
	return o
}
