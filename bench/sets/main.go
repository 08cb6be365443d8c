// Command sets judges the test of every gene set on public cohorts, and prints Markdown
// tables. Run it from the root of the checkout:
//
//	go run ./bench/sets [-shared ../shared] [-studies 500] [-draws 500] [-design pairs] [section ...]
//
// The sections are experiments, replication, ranks, level, counts, comparisons, compare, planted and speed,
// and the default is all. The speed section times each of the R packages
// fgsea and PADOG that it finds.
package main

import (
	"context"
	"flag"
	"fmt"
	"log"
	"slices"
	"strings"
)

type bench struct {
	ctx            context.Context
	shared, design string
	studies, draws int
}

var sections = []struct {
	name string
	run  func(*bench) error
}{
	{"experiments", (*bench).experiments},
	{"replication", (*bench).replication},
	{"ranks", (*bench).ranks},
	{"level", (*bench).level},
	{"counts", (*bench).counts},
	{"comparisons", (*bench).comparisons},
	{"compare", (*bench).compare},
	{"planted", (*bench).planted},
	{"speed", (*bench).speed},
}

func main() {
	log.SetFlags(0)
	b := &bench{ctx: context.Background()}
	flag.StringVar(&b.shared, "shared", "../shared", "the `folder` of public data")
	flag.IntVar(&b.studies, "studies", 500, "simulate this many studies of each design; one in 25 for each matrix with planted sets")
	flag.IntVar(&b.draws, "draws", 500, "the draws of each study with shuffled labels")
	flag.StringVar(&b.design, "design", "", "shuffle labels only in the designs whose names match this `pattern`")
	flag.Parse()
	unknown := flag.Args()
	for _, s := range sections {
		if flag.NArg() == 0 || slices.Contains(flag.Args(), s.name) {
			if err := s.run(b); err != nil {
				log.Fatalf("%s: %v", s.name, err)
			}
		}
		unknown = slices.DeleteFunc(slices.Clone(unknown), func(name string) bool { return name == s.name })
	}
	if len(unknown) > 0 {
		log.Fatalf("there is no section %q", unknown[0])
	}
}

func heading(title string, columns ...string) {
	fmt.Printf("\n%s\n\n| %s |\n|%s\n", title, strings.Join(columns, " | "), strings.Repeat("---|", len(columns)))
}
