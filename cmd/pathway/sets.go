package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"text/tabwriter"

	"github.com/urfave/cli/v2"

	"github.com/ladmpsap/pathway/cmd/pathway/internal/job"
	"github.com/ladmpsap/pathway/internal/msigdb"
	"github.com/ladmpsap/pathway/internal/text"
)

func setsCommand() *cli.Command {
	return &cli.Command{
		Name:      "sets",
		Usage:     "list the collections that -g takes by name, or download some ahead",
		ArgsUsage: "[NAME...]",
		Description: `-g msigdb:hallmark downloads MSigDB's file the first time, and keeps it. The version
is ` + msigdb.DefaultVersion + `, unless the name ends in another, as in msigdb:hallmark@2024.1.

Without names, this lists the collections and the cache. With names, it downloads
them and the annotation of Ensembl and Entrez ids, for machines that are offline.

   pathway sets
   pathway sets hallmark reactome@2024.1 --organism mouse

` + msigdb.CacheVariable + ` names the folder for the files, in place of the user's cache folder.
` + msigdb.URLVariable + ` names a mirror of the folder that holds release/ and annotations/,
` + msigdb.DefaultURL + `
HTTPS_PROXY, HTTP_PROXY and NO_PROXY are honoured.`,
		Flags: []cli.Flag{organismFlag(string(msigdb.Human), ""), switchFlag("quiet", "print no progress and no paths", "")},
		Action: func(c *cli.Context) error {
			v, organism := &values{Context: c}, msigdb.Human
			choice(v, "organism", &organism, msigdb.Human, msigdb.Mouse)
			env := v.env()
			if v.err != nil {
				return v.err
			}
			cache, err := msigdb.NewCache()
			if err != nil {
				return err
			}
			if !c.Args().Present() {
				return listSets(terminal, cache)
			}
			cache.Progress = env.Downloading
			return fetchSets(c.Context, env, cache, c.Args().Slice(), organism)
		},
	}
}

func listSets(w io.Writer, cache *msigdb.Cache) error {
	table := tabwriter.NewWriter(w, 0, 0, 2, ' ', 0)
	fmt.Fprintf(table, "MSigDB %s\tHuman\tMouse\n", msigdb.DefaultVersion)
	for _, c := range msigdb.Collections {
		state := func(o msigdb.Organism) string {
			switch file, ok := (msigdb.Name{Collection: c.Name, Version: msigdb.DefaultVersion}).GeneSets(o); {
			case !ok:
				return "-"
			case cache.Has(file):
				return "cached"
			}
			return "online"
		}
		fmt.Fprintf(table, "%s%s\t%s\t%s\t%s\n", msigdb.Prefix, c.Name, state(msigdb.Human), state(msigdb.Mouse), c.About)
	}
	fmt.Fprintf(table, "\nThe cache is %s\n", text.Printable(cache.Dir))
	entries, _ := os.ReadDir(cache.Dir) // it is made by the first download
	for _, entry := range entries {
		if entry.Name()[0] != '.' {
			fmt.Fprintf(table, "  %s\n", text.Printable(entry.Name()))
		}
	}
	return table.Flush()
}

// fetchSets checks every name before the first download.
func fetchSets(ctx context.Context, env job.Env, cache *msigdb.Cache, names []string, organism msigdb.Organism) error {
	var collections, annotations []msigdb.File
	for _, given := range names {
		name, err := msigdb.Parse(given)
		if err != nil {
			return job.Refuse(given, err.Error(), "see `pathway sets`")
		}
		if file, ok := name.GeneSets(organism); ok {
			collections = append(collections, file)
		} else if name.Collection != msigdb.Annotation {
			return job.Refuse(given, "MSigDB has no such collection for "+string(organism), "see `pathway sets`")
		}
		annotations = append(annotations, name.Annotation(organism, msigdb.Ensembl), name.Annotation(organism, msigdb.Entrez))
	}
	seen := map[msigdb.File]bool{}
	for k, file := range append(collections, annotations...) {
		if seen[file] {
			continue
		}
		seen[file] = true
		switch path, err := cache.Get(ctx, file); {
		case err == nil:
			fmt.Fprintln(env.Stdout, text.Printable(path))
		case !errors.Is(err, msigdb.ErrNotFound):
			return err
		case k < len(collections):
			return job.Refuse(file.Name.String(), err.Error(), "check the version")
		default: // most studies need only one of the annotations, or none
			env.Warn(err.Error() + "; a matrix with those ids will need an --id-map")
		}
	}
	return nil
}
