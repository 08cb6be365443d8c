// Package msigdb turns a name such as msigdb:hallmark into a file of the Molecular
// Signatures Database, which it downloads once and then keeps in the user's cache.
package msigdb

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strings"
)

// Prefix marks an input as a name, and not a path.
const Prefix = "msigdb:"

// DefaultVersion is that of a name without @VERSION. To change it changes users' results.
const DefaultVersion = "2025.1"

// Annotation stands in a collection's place for the tables from gene ids to MSigDB's symbols.
const Annotation = "annotation"

// Credit points to the terms that come with a download.
const Credit = "MSigDB is licensed under CC BY 4.0, with further terms for its KEGG and BioCarta sets: " +
	"https://www.gsea-msigdb.org/gsea/msigdb_license_terms.jsp. Please cite Subramanian et al. (2005) and Liberzon et al. (2011); " +
	"for the hallmarks also Liberzon et al. (2015), and for mouse Castanza et al. (2023)."

// Organism is a species for which there are collections.
type Organism string

// The organisms.
const (
	Human Organism = "human"
	Mouse Organism = "mouse"
)

// IDs is a kind of gene id, as the names of the annotation files have it.
type IDs string

// The kinds of id that have an annotation.
const (
	Ensembl IDs = "Ensembl"
	Entrez  IDs = "NCBI"
)

// A Collection is a file of gene sets.
type Collection struct {
	Name, About  string
	human, mouse string // the start of the file's name; empty if there is none
}

// Collections are those that have a name.
var Collections = []Collection{
	{"hallmark", "50 broad processes; start here", "h.all", "mh.all"},
	{"reactome", "Reactome pathways", "c2.cp.reactome", "m2.cp.reactome"},
	{"wikipathways", "WikiPathways", "c2.cp.wikipathways", "m2.cp.wikipathways"},
	{"kegg", "KEGG's classic pathways (legacy)", "c2.cp.kegg_legacy", ""},
	{"kegg-medicus", "KEGG MEDICUS", "c2.cp.kegg_medicus", ""},
	{"biocarta", "BioCarta pathways", "c2.cp.biocarta", "m2.cp.biocarta"},
	{"pid", "Pathway Interaction Database", "c2.cp.pid", ""},
	{"canonical", "all the pathway databases above", "c2.cp", "m2.cp"},
	{"go-bp", "GO biological process", "c5.go.bp", "m5.go.bp"},
	{"go-cc", "GO cellular component", "c5.go.cc", "m5.go.cc"},
	{"go-mf", "GO molecular function", "c5.go.mf", "m5.go.mf"},
	{"perturbations", "chemical and genetic perturbations", "c2.cgp", "m2.cgp"},
	{"tf-targets", "transcription factors' targets (GTRD)", "c3.tft.gtrd", "m3.gtrd"},
	{"oncogenic", "oncogenic signatures", "c6.all", ""},
	{"immune", "immunologic signatures", "c7.immunesigdb", "m7.all"},
	{"cell-types", "markers of cell types", "c8.all", "m8.all"},
}

// A Name is a collection, or the [Annotation], in one version.
type Name struct {
	Collection, Version string
}

func (n Name) String() string { return Prefix + n.Collection + "@" + n.Version }

// IsName reports whether an input starts with [Prefix].
func IsName(input string) bool { return strings.HasPrefix(strings.ToLower(input), Prefix) }

var (
	version = regexp.MustCompile(`^(7|20\d\d)(\.\d){1,2}$`)
	squash  = strings.NewReplacer("-", "", "_", "", ":", "", ".", "", " ", "").Replace
)

// Parse reads NAME or NAME@VERSION, with or without the prefix. It ignores case and punctuation in NAME.
func Parse(input string) (Name, error) {
	given, at, hasVersion := strings.Cut(strings.TrimPrefix(strings.ToLower(input), Prefix), "@")
	var names []string
	for _, c := range Collections {
		names = append(names, c.Name)
	}
	k := slices.IndexFunc(append(names, Annotation), func(name string) bool {
		return squash(given) == squash(name) || squash(given) == squash(name)+"s"
	})
	if k < 0 {
		return Name{}, fmt.Errorf("there is no such collection, only %s", strings.Join(names, ", "))
	}
	n := Name{append(names, Annotation)[k], DefaultVersion}
	if hasVersion {
		if n.Version = strings.TrimPrefix(at, "v"); !version.MatchString(n.Version) {
			return Name{}, fmt.Errorf("%q is no version such as %s or 7.5.1", at, DefaultVersion)
		}
	}
	return n, nil
}

// isOld reports whether a version is from before 2022.1, which brought mouse and today's folders.
func (n Name) isOld() bool { return strings.HasPrefix(n.Version, "7.") }

// A File is one of MSigDB's.
type File struct {
	Name    Name
	Release string // such as 2025.1.Hs
	Path    string // on the server, below its root
}

func release(version string, o Organism) string {
	if o == Mouse {
		return version + ".Mm"
	}
	return version + ".Hs"
}

// GeneSets returns the collection's GMT file of symbols, if there is one for that organism.
func (n Name) GeneSets(o Organism) (_ File, ok bool) {
	k := slices.IndexFunc(Collections, func(c Collection) bool { return c.Name == n.Collection })
	if k < 0 {
		return File{}, false
	}
	stem, r := Collections[k].human, release(n.Version, o)
	switch {
	case o == Mouse && n.isOld():
		stem = ""
	case o == Mouse:
		stem = Collections[k].mouse
	case n.isOld():
		r = n.Version
	}
	if n.isOld() || cmp.Less(n.Version, "2023.2") {
		stem = strings.TrimSuffix(stem, "_legacy")
	}
	return File{n, r, fmt.Sprintf("release/%s/%s.v%s.symbols.gmt", r, stem, r)}, stem != ""
}

// Annotation returns the CHIP file from some ids to the symbols of the name's version.
func (n Name) Annotation(o Organism, from IDs) File {
	if n.Collection = Annotation; n.isOld() {
		n.Version = DefaultVersion
	}
	r, species := release(n.Version, o), strings.ToUpper(string(o[:1]))+string(o[1:])
	return File{n, r, fmt.Sprintf("annotations/%s/%s_%s_Gene_ID_MSigDB.v%s.chip", o, species, from, r)}
}
