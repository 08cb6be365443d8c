package main

import (
	"fmt"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/ladmpsap/pathway/crossval"
)

var (
	methods     = []crossval.Method{crossval.Pathways, crossval.Lasso, crossval.Ridge, crossval.LassoRidge, crossval.Blend}
	methodNames = []string{"Pathways", "Lasso", "Ridge", "Blend of lasso and ridge", "Blend"}
)

func (r result) cell(m crossval.Method) string {
	return fmt.Sprintf("%.2f / %.2f", r[m][crossval.AUC], r[m][crossval.LogLoss])
}

// lead is a method's AUC less that of the better baseline.
func (r result) lead(m crossval.Method) float64 {
	return r[m][crossval.AUC] - max(r[crossval.Lasso][crossval.AUC], r[crossval.Ridge][crossval.AUC])
}

// accuracy prints the AUC and log-loss of each cohort of two classes, and then of them all.
func (b *bench) accuracy() error {
	indexed, err := b.indexed("accuracy")
	if err != nil {
		return err
	}
	var names []string
	var results []result
	heading(append([]string{"Cohort"}, methodNames...)...)
	for _, c := range slices.Concat(published, indexed) {
		r, err := b.crossValidate(c)
		if err != nil {
			return err
		}
		names, results = append(names, c.name), append(results, r)
		row(append([]string{c.name}, each(methods, r.cell)...)...)
	}

	heading("Model", "Mean AUC", "Mean log-loss", "Worst against the better of lasso and ridge", "Best against it")
	for k, m := range methods {
		mean := func(metric crossval.Metric) string {
			return fmt.Sprintf("%.3f", stat.Mean(each(results, func(r result) float64 { return r[m][metric] }), nil))
		}
		leads := each(results, func(r result) float64 { return r.lead(m) })
		at := func(c int) string { return fmt.Sprintf("%+.3f (%s)", leads[c], names[c]) }
		row(methodNames[k], mean(crossval.AUC), mean(crossval.LogLoss), at(floats.MinIdx(leads)), at(floats.MaxIdx(leads)))
	}
	added := each(results, func(r result) float64 { return r[crossval.Blend][crossval.AUC] - r[crossval.LassoRidge][crossval.AUC] })
	mean, sd := stat.MeanStdDev(added, nil)
	fmt.Printf("\nPathways add %.3f (standard error %.3f) to the AUC of the blend: from %+.3f (%s) to %+.3f (%s).\n",
		mean, stat.StdErr(sd, float64(len(added))), slices.Min(added), names[floats.MinIdx(added)], slices.Max(added), names[floats.MaxIdx(added)])
	if b.picture == "" {
		return nil
	}
	return draw(b.picture, results)
}

// penalties compares the AUC and log-loss of the pathway model under each.
func (b *bench) penalties() error {
	heading("Cohort", "latent", "overlap", "overlap, unit weights")
	for _, c := range published {
		cells := []string{c.name}
		for _, options := range []string{"", "--penalty=overlap", "--penalty=overlap --group-weights=unit"} {
			r, err := b.crossValidate(c, strings.Fields(options)...)
			if err != nil {
				return err
			}
			cells = append(cells, r.cell(crossval.Pathways))
		}
		row(cells...)
	}
	return nil
}

// outcomes prints the headline of each cohort that has no two classes.
func (b *bench) outcomes() error {
	cohorts, err := b.indexed("outcome")
	if err != nil {
		return err
	}
	heading(append([]string{"Cohort", "Figure"}, methodNames...)...)
	for _, c := range cohorts {
		r, err := b.crossValidate(c)
		if err != nil {
			return err
		}
		for _, metric := range []crossval.Metric{crossval.AUC, crossval.R2, crossval.CIndex} {
			if _, has := r[crossval.Pathways][metric]; has {
				row(append([]string{c.name, string(metric)}, each(methods, func(m crossval.Method) string { return fmt.Sprintf("%.3f", r[m][metric]) })...)...)
			}
		}
	}
	return nil
}

func each[T, U any](values []T, f func(T) U) []U {
	mapped := make([]U, len(values))
	for k, v := range values {
		mapped[k] = f(v)
	}
	return mapped
}
