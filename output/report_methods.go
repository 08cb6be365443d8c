package output

import (
	"cmp"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/ladmpsap/pathway/classify"
	"github.com/ladmpsap/pathway/crossval"
	"github.com/ladmpsap/pathway/ingest"
	"github.com/ladmpsap/pathway/internal/text"
)

// methods describes this run, in words that can go into a paper.
func (r *Run) methods() []string {
	s := r.study
	return slices.Concat(s.methodsOnData(), r.evidence.methods(), r.methodsOnModel(), s.methodsOnTuning(), r.methodsOnSignature(), r.methodsOnEvaluation(), r.methodsOnFits())
}

func (s description) methodsOnData() []string {
	limits := s.Options.Limits
	transform := "used as given"
	switch s.Reading.Values.Transform {
	case ingest.TransformLog2:
		transform = "transformed to log2 max(x, 1)"
	case ingest.TransformLogCPM:
		transform = "transformed to log2(1 + counts per million)"
	case ingest.TransformTMM:
		transform = "read counts. Genes with too few reads were left out (Chen, Lun and Smyth, 2016), library sizes were normalised by TMM " +
			"(Robinson and Oshlack, 2010), and the counts were transformed to log2 counts per million with a prior count of 2"
	}
	if s.Reading.Values.Missing > 0 {
		transform += ", and missing ones were left out of a gene's linear model, and elsewhere replaced by its mean"
	}
	sizes := fmt.Sprintf("at least %d", max(limits.Min, 1))
	if limits.Max > 0 {
		sizes = fmt.Sprintf("%d to %d", max(limits.Min, 1), limits.Max)
	}
	genes, mapping := s.Reading.Genes, "Gene ids were matched to the sets as they were"
	if genes.MapFrom != "" {
		mapping = fmt.Sprintf("Gene ids were mapped from %s to %s by %s", genes.MapFrom, genes.MapTo, s.fileNames("id_map", "a table"))
	}
	if genes.Collapsed > 0 {
		mapping += fmt.Sprintf(", and several rows of one gene were combined by their %s", genes.Collapse)
	}
	if genes.Only != nil {
		mapping += ". The sets were limited to the genes in " + s.fileNames("only_genes", "a list")
	}
	return []string{
		fmt.Sprintf("We %s, using %s.", s.words().Study, strings.TrimSpace("pathway "+s.Version)),
		mapping + ".",
		fmt.Sprintf("Expression values were %s.", transform),
		fmt.Sprintf("Of %s, we kept the %s with %s measured genes (%s distinct), which cover %s.", s.fileNames("gene_sets", "the collection"),
			text.Count(s.keptSets(), "gene set"), sizes, text.Int(s.Groups.Len()), text.Count(len(s.Groups.Genes()), "gene")),
	}
}

// fileNames lists the inputs of one role, without their folders.
func (s description) fileNames(role, otherwise string) string {
	var names []string
	for _, f := range s.Reading.Files {
		switch {
		case f.Role != role || f.Path == "-":
		case f.Version != "":
			names = append(names, fmt.Sprintf("%s (MSigDB %s; Liberzon et al., 2011; SHA-256 %s)", filepath.Base(f.Path), f.Version, f.SHA256))
		default:
			names = append(names, filepath.Base(f.Path))
		}
	}
	return cmp.Or(joined(names, " and "), otherwise)
}

func (r *Run) methodsOnModel() []string {
	s := r.study
	penalty, weights := "latent group lasso penalty (Jacob, Obozinski and Vert, 2009)", "each set weighted by the square root of its size"
	if s.Options.Penalty == classify.Overlap {
		penalty = "overlapping group lasso penalty"
	}
	if s.Options.GroupWeights == classify.Unit {
		weights = "all sets weighted equally"
	}
	words := s.words()
	sentences := []string{
		fmt.Sprintf("%s with the %s was fitted, with %s and %s.", words.Regression, penalty, weights, words.Weighting),
		r.methodsOnSolver(),
		"For each fit, the genes' means and deviations came from its training samples alone.",
	}
	if names := s.covariateNames(); len(names) > 0 {
		sentences = append(sentences, fmt.Sprintf("Covariates (%s) entered without penalty.", strings.Join(names, ", ")))
	}
	return sentences
}

func (r *Run) methodsOnSolver() string {
	const ladmpsap = "proximal LADMPSAP (Lin, Liu and Li, 2015)"
	switch work := r.result.Solver; {
	case work.NewtonSteps > 0:
		return fmt.Sprintf("Each group-sparse fit started in %s, and Newton's method finished those that it had not soon certified (%s and %s in all).",
			ladmpsap, text.Count(work.LADMPSAPIterations, "LADMPSAP iteration"), text.Count(work.NewtonSteps, "Newton step"))
	case work.Fits > 0:
		return fmt.Sprintf("The group-sparse fits were solved by %s alone (%s in all).", ladmpsap, text.Count(work.LADMPSAPIterations, "iteration"))
	case r.study.Options.Solver == "": // in the shards of a release that did not count
		return "The solver was " + ladmpsap + " or, from version 0.2.0, Newton's method, which began or finished most fits."
	}
	return "No group-sparse fit selected a set, so none had to iterate."
}

func (s description) methodsOnTuning() []string {
	o := s.Procedure
	var given []string
	for _, mu := range o.Mu {
		given = append(given, fmt.Sprint(mu))
	}
	choice := fmt.Sprintf("chosen by the %s of %d inner folds from ", s.words().Loss, o.InnerFolds)
	switch len(given) {
	case 0:
		choice += "a grid falling from the value at which nothing is selected"
	case 1:
		choice = "fixed at " + given[0]
	default:
		choice += strings.Join(given, ", ")
	}
	ridge := fmt.Sprintf("tuned in %d inner folds", o.InnerFolds)
	if o.Ridge > 0 {
		ridge = fmt.Sprintf("of %g", o.Ridge)
	}
	predicts := "whichever of the two fits had the lower inner loss"
	if o.Refit != crossval.RefitAuto {
		predicts = refitRule(o.Refit)
	}
	return []string{
		fmt.Sprintf("The penalty's strength μ was %s.", choice),
		fmt.Sprintf("A second fit was retrained on the selected genes with a ridge penalty %s, and predictions came from %s.", ridge, predicts),
	}
}

func (r *Run) methodsOnEvaluation() []string {
	s := r.study
	baselines, unit := "lasso, ridge and no-information", "samples"
	if r.result.Assessment(crossval.Covariates) != nil {
		baselines = "covariates-only, " + baselines
	}
	if s.GroupColumn != "" {
		unit = "groups of samples"
	}
	sentences := []string{
		fmt.Sprintf("Performance was estimated by %s (seed %d), with %s baselines on the same folds; there was no external validation.", s.procedure(), s.Procedure.Seed, baselines),
		fmt.Sprintf("The 95%% intervals treat %s, and not folds or repeats, as independent.", unit),
	}
	if r.result.PooledAUC {
		sentences = append(sentences, "The AUC was pooled over the folds of each repeat, because some folds lack a class.")
	} else if r.result.Headline == crossval.AUC {
		sentences = append(sentences, "The AUC is the mean over the outer folds.")
	}
	if r.result.Final.Model.Blend != nil {
		sentences = append(sentences, "The pathway model, lasso and ridge were blended with nonnegative weights, fitted to the inner folds' held-out scores and shrunk towards a third each.")
	}
	if test := r.result.Permutation; test != nil {
		sentences = append(sentences, fmt.Sprintf("The whole procedure was repeated on %s of the labels (p = %.2g).", text.Count(len(test.AUCs), "permutation"), test.P))
	}
	if test := r.result.RandomSets; test != nil {
		sentences = append(sentences, fmt.Sprintf("It was compared with %s of random gene sets with the same sizes and overlaps (p = %.2g).", text.Count(len(test.AUCs), "draw"), test.P))
	}
	return sentences
}

func (r *Run) methodsOnFits() []string {
	final := r.result.Final
	model := "the penalised fit"
	if final.Retrained {
		model = fmt.Sprintf("the retrained fit (ridge %.3g)", final.Ridge)
	}
	certified := "All " + text.Count(r.result.Fits, "fit")
	if n := r.result.Uncertified; n > 0 {
		certified = fmt.Sprintf("Only %s of %s", text.Int(r.result.Fits-n), text.Count(r.result.Fits, "fit"))
	}
	return []string{
		fmt.Sprintf("The final model, on all samples, is %s at μ = %.3g.", model, final.Mu),
		fmt.Sprintf("%s met their tolerance, a relative duality gap of %g for those that predict.", certified, r.study.Procedure.Tol),
	}
}
