// Command cohorts cross-validates the models on the public cohorts, and prints Markdown
// tables. Run it from the root of the checkout:
//
//	go run ./bench/cohorts [-shared ../shared] [-picture docs/accuracy.png] [accuracy] [penalties] [outcomes] [signature] [transfer]
//
// With no section named, it runs them all. The signature is compared with glmnet, which needs R.
package main

import (
	"context"
	"flag"
	"fmt"
	"log"
	"path/filepath"
	"slices"
	"strings"

	"github.com/ladmpsap/pathway/bench/internal/command"
)

type bench struct {
	ctx           context.Context
	data, picture string
	pathway       *command.Binary
}

var sections = map[string]func(*bench) error{
	"accuracy":  (*bench).accuracy,
	"penalties": (*bench).penalties,
	"outcomes":  (*bench).outcomes,
	"signature": (*bench).signature,
	"transfer":  (*bench).transfer,
}

func main() {
	log.SetFlags(0)
	shared := flag.String("shared", "../shared", "the `folder` of public data")
	picture := flag.String("picture", "", "draw the accuracy in this `file`, whose ending gives the format")
	flag.Parse()
	names := flag.Args()
	if len(names) == 0 {
		names = []string{"accuracy", "penalties", "outcomes", "signature", "transfer"}
	}
	b := &bench{ctx: context.Background(), data: filepath.Join(*shared, "data"), picture: *picture}
	if err := b.run(names); err != nil {
		log.Fatal(err)
	}
}

func (b *bench) run(names []string) (err error) {
	if k := slices.IndexFunc(names, func(name string) bool { return sections[name] == nil }); k >= 0 {
		return fmt.Errorf("there is no section %q", names[k])
	}
	if b.pathway, err = command.Build(b.ctx); err != nil {
		return err
	}
	defer b.pathway.Close()
	for _, name := range names {
		if err := sections[name](b); err != nil {
			return fmt.Errorf("%s: %w", name, err)
		}
	}
	return nil
}

func heading(columns ...string) {
	fmt.Println()
	row(columns...)
	fmt.Println("|" + strings.Repeat("---|", len(columns)))
}

func row(cells ...string) { fmt.Println("| " + strings.Join(cells, " | ") + " |") }
