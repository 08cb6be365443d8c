package main

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"strconv"
	"strings"

	"gonum.org/v1/gonum/mat"

	"github.com/ladmpsap/pathway/internal/reference"
	"github.com/ladmpsap/pathway/solver"
)

// data holds the matrices of the reference problems, by the names of their files.
type data map[string]*mat.Dense

func (d data) vector(name string) []float64 { return mat.Col(nil, 0, d[name]) }

// An answer is a status, with the optimum if that is Converged.
type answer struct {
	name      string
	status    solver.Status
	objective float64
}

// check returns an error unless the result of a solve is this answer.
func (a answer) check(r *solver.Result, err error) error {
	switch {
	case r == nil:
		return fmt.Errorf("%s: %w", a.name, err)
	case r.Status != a.status:
		return fmt.Errorf("%s: %v, want %v", a.name, r.Status, a.status)
	case r.Status == solver.Converged && !(a.miss(r) <= accuracy):
		return fmt.Errorf("%s: the objective is %v, want %v", a.name, r.Objective(), a.objective)
	}
	return nil
}

func (a answer) miss(r *solver.Result) float64 { return math.Abs(r.Objective()/a.objective - 1) }

// load reads a folder of bare matrices, and the answers in its optima.tsv.
func load(folder string) (data, []answer, error) {
	rows, err := reference.Table(filepath.Join(folder, "optima.tsv"))
	if err != nil {
		return nil, nil, err
	}
	var answers []answer
	for _, row := range rows {
		a := answer{name: row["problem"], status: solver.Converged}
		switch text := row["objective"]; text {
		case "infeasible":
			a.status = solver.Infeasible
		case "unbounded":
			a.status = solver.Unbounded
		default:
			if a.objective, err = strconv.ParseFloat(text, 64); err != nil {
				return nil, nil, err
			}
		}
		answers = append(answers, a)
	}
	files, err := filepath.Glob(filepath.Join(folder, "*_*.tsv"))
	if err != nil {
		return nil, nil, err
	}
	d := data{}
	for _, file := range files {
		if d[strings.TrimSuffix(filepath.Base(file), ".tsv")], err = readMatrix(file); err != nil {
			return nil, nil, fmt.Errorf("%s: %w", file, err)
		}
	}
	return d, answers, nil
}

func readMatrix(file string) (*mat.Dense, error) {
	text, err := os.ReadFile(file)
	if err != nil {
		return nil, err
	}
	var values []float64
	for field := range strings.FieldsSeq(string(text)) {
		v, err := strconv.ParseFloat(field, 64)
		if err != nil {
			return nil, err
		}
		values = append(values, v)
	}
	rows := strings.Count(strings.TrimSpace(string(text)), "\n") + 1
	return mat.NewDense(rows, len(values)/rows, values), nil
}
