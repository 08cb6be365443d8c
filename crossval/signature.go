package crossval

import (
	"context"
	"fmt"
	"slices"

	"github.com/ladmpsap/pathway/classify"
)

// signatureSizes lists the limits that are evaluated, of which MaxGenes is the last.
func (o Options) signatureSizes() []int {
	if o.MaxGenes <= 0 {
		return nil
	}
	usual := []int{1, 2, 5, 10, 20, 50, 100, 200, 500}
	shorter, _ := slices.BinarySearch(usual, o.MaxGenes)
	return append(usual[:shorter], o.MaxGenes)
}

// signatureOf names the scores of the signature of a size.
func (o Options) signatureOf(size int) Method {
	if size == o.MaxGenes {
		return Signature
	}
	return Method(fmt.Sprintf("%s_%d", Signature, size))
}

// selectGenes chooses a signature of each of the increasing sizes. It follows the lasso's path down to
// half as many genes, or to its end, and adds those that come nearest to entering. The lasso alone takes
// one of several correlated genes; like the elastic net this takes more, which averages their noise.
func selectGenes(ctx context.Context, t *classify.Trainer, sizes []int, tol float64) (selected []*classify.Fit, certified []bool, err error) {
	path := t.Lasso()
	grid := sparseSearch(path).grid
	for step := 0; len(selected) < len(sizes); step++ {
		fit, err := path.Fit(ctx, grid[step], tol)
		if err != nil {
			return nil, nil, err
		}
		certified = append(certified, fit.Converged)
		for _, size := range sizes[len(selected):] {
			if size-size/2 > len(fit.Genes) && step+1 < len(grid) {
				break
			}
			ranking, chosen := path.Ranking(), &classify.Fit{Mu: fit.Mu}
			for _, g := range slices.Sorted(slices.Values(ranking[:min(size, len(ranking))])) {
				chosen.Genes = append(chosen.Genes, classify.Term{Index: g})
			}
			selected = append(selected, chosen)
		}
	}
	return selected, certified, nil
}

// signatures fits ridge on the selected genes. Each inner fold chooses its own, since genes that
// had been chosen on its held-out samples would ask for too small a ridge. The shorter signatures
// only show what fewer genes would cost, so they share that ridge.
func (l *learner) signatures(ctx context.Context) error {
	sizes, out := l.options.signatureSizes(), l.result
	if sizes == nil {
		return nil
	} else if out.Kind == Final {
		sizes = sizes[len(sizes)-1:]
	}
	trainers := append(slices.Clip(l.inner.trainers), l.outer)
	selected, certified := make([][]*classify.Fit, len(trainers)), make([][]bool, len(trainers))
	err := l.inner.together(trainers, func(k int) (err error) {
		wanted := sizes
		if trainers[k] != l.outer {
			wanted = []int{l.options.MaxGenes}
		}
		selected[k], certified[k], err = selectGenes(ctx, trainers[k], wanted, l.inner.tolerance(innerTol))
		return err
	})
	if err != nil {
		return err
	}
	out.add(slices.Concat(certified...)...)
	ridge, err := l.inner.tune(ctx, ridgeSearch(largestRefitRidge), func(k int) *classify.Path { return trainers[k].Refit(selected[k][0]) })
	if err != nil {
		return err
	}
	own := selected[len(selected)-1]
	for s, size := range sizes {
		fit, err := l.fit(ctx, l.outer.Refit(own[s]), ridge.chosen().Mu)
		if err != nil {
			return err
		}
		l.predict(l.options.signatureOf(size), tuned{fit: fit})
	}
	fit := l.models[Signature].fit
	if out.Kind == Final {
		out.Model.Signature, out.Model.Scores[Signature] = &SignatureModel{fit.Linear, own[0].Mu, fit.Mu}, l.scores[Signature]
		return nil
	}
	for _, term := range fit.Genes {
		out.SignatureGenes = append(out.SignatureGenes, term.Index)
	}
	return nil
}

// SignatureModel is the [Signature] on all samples.
type SignatureModel struct {
	classify.Linear
	// Mu is that of the lasso which chose the genes, and Ridge that of their weights.
	Mu    float64 `json:"mu"`
	Ridge float64 `json:"ridge"`
}

// SignatureSize is the headline of the [Signature] with its genes limited to a smaller number, or to its own.
type SignatureSize struct {
	MaxGenes int `json:"max_genes"`
	Estimate
}

// SignatureGenes ranks those of the final [Signature], if there is one, by the size of their weights.
func (r *Result) SignatureGenes() []GeneStability {
	s := r.Final.Model.Signature
	if s == nil {
		return nil
	}
	return r.rankGenes(s.Genes, func(f Fold) []int { return f.SignatureGenes })[:len(s.Genes)]
}
