package output

import (
	"context"
	"fmt"
	"log"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/ladmpsap/pathway/classify"
	"github.com/ladmpsap/pathway/crossval"
	"github.com/ladmpsap/pathway/ingest"
)

// This is how a program of release 0.2.0 gets its tables and report.
func TestDeprecatedStudyStillGivesResults(t *testing.T) {
	study := &Study{
		PositiveClass: "tumour", NegativeClass: "normal",
		Genes: []string{"TP53", "MDM2", "ACTB", "GAPDH"},
		Sets:  []ingest.GeneSet{{Name: "p53", Genes: []int{0, 1}}, {Name: "housekeeping", Genes: []int{2, 3}}},
	}
	rng := rand.New(rand.NewPCG(1, 2))
	data := classify.Data{Genes: make([][]float64, 4)}
	for i := range 40 {
		study.Design.IDs = append(study.Design.IDs, fmt.Sprint("S", i))
		study.Positive = append(study.Positive, i%2 == 1)
		for g, shift := range []float64{2, 2, 0, 0} {
			data.Genes[g] = append(data.Genes[g], rng.NormFloat64()+shift*float64(i%2))
		}
	}
	data.Response = study.Response()
	task := must(classify.NewTask(data, study.Members(), classify.Options{}))
	plan := must(crossval.NewPlan(task, study.Design, crossval.Options{}))
	study.SetTask(task)
	study.Procedure = plan.Options()
	result := crossValidate(plan, study.Design)

	run := must(NewRun(study, result))
	written := map[string]string{}
	for _, file := range run.Files() {
		var content strings.Builder // or a file on the disk
		if err := file.Write(&content); err != nil {
			log.Fatal(err)
		}
		written[file.Name] = content.String()
	}
	rows := strings.Split(written["pathways.tsv"], "\n")
	if !strings.HasPrefix(rows[1], "p53\t2\t") || !strings.Contains(written["report.html"], "tumour against normal") {
		t.Errorf("pathways.tsv has %q, or the report does not name the classes", rows[1])
	}
}

func crossValidate(plan *crossval.Plan, design crossval.Design) *crossval.Result {
	var outcomes []*crossval.UnitResult
	err := plan.Run(context.Background(), plan.Options().Units(), crossval.Resources{}, func(o *crossval.UnitResult) error {
		outcomes = append(outcomes, o)
		return nil
	})
	if err != nil {
		log.Fatal(err)
	}
	return must(crossval.Summarise(design, plan.Options(), outcomes))
}

func must[T any](v T, err error) T {
	if err != nil {
		log.Fatal(err)
	}
	return v
}
