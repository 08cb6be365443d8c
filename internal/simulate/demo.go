package simulate

// Demo is the study of the command of that name.
func Demo(seed uint64) Options {
	return Options{Samples: 150, Genes: 2000, Sets: 150, Planted: 3, Effect: 0.5, Seed: seed}
}
