package ingest

import (
	"fmt"
	"net/http"
	"net/http/httptest"
	"path/filepath"
	"strings"
	"testing"

	"github.com/ladmpsap/pathway/internal/msigdb"
)

// mirror serves one set of three genes for each organism, and their annotations.
func mirror(t *testing.T) {
	t.Helper()
	dir := t.TempDir()
	chip := func(from, to string) string {
		content := "Probe Set ID\tGene Symbol\tGene Title\n"
		for i, id := range strings.Fields(from) {
			content += id + "\t" + strings.Fields(to)[i] + "\t\n"
		}
		return content
	}
	for path, content := range map[string]string{
		"release/2025.1.Hs/h.all.v2025.1.Hs.symbols.gmt":                 "SET\tna\tTP53\tEGFR\tMYC\n",
		"release/2025.1.Mm/mh.all.v2025.1.Mm.symbols.gmt":                "SET\tna\tTrp53\tEgfr\tMyc\n",
		"annotations/human/Human_Ensembl_Gene_ID_MSigDB.v2025.1.Hs.chip": chip("ENSG00000141510 ENSG00000146648 ENSG00000136997", "TP53 EGFR MYC"),
		"annotations/human/Human_NCBI_Gene_ID_MSigDB.v2025.1.Hs.chip":    chip("7157 1956 4609", "TP53 EGFR MYC"),
		"annotations/mouse/Mouse_Ensembl_Gene_ID_MSigDB.v2025.1.Mm.chip": chip("ENSMUSG00000059552 ENSMUSG00000020122 ENSMUSG00000022346", "Trp53 Egfr Myc"),
		"annotations/mouse/Mouse_NCBI_Gene_ID_MSigDB.v2025.1.Mm.chip":    chip("22059 13649 17869 100009600", "Trp53 Egfr Myc Myc"),
	} {
		writeIn(t, dir, path, content)
	}
	server := httptest.NewServer(http.FileServer(http.Dir(dir)))
	t.Cleanup(server.Close)
	t.Setenv(msigdb.URLVariable, server.URL)
	t.Setenv(msigdb.CacheVariable, t.TempDir())
}

// namedStudy has these genes in a matrix that can be read only once.
func namedStudy(t *testing.T, ids string) Options {
	t.Helper()
	matrix := "gene\tS1\tS2\tS3\tS4\n"
	for i, id := range strings.Fields(ids) {
		matrix += fmt.Sprintf("%s\t%d.5\t2\t3\t4\n", id, i)
	}
	o := study(t, "", "", "")
	o.Expression, o.Stdin, o.GeneSets = "-", strings.NewReader(matrix), []string{"msigdb:hallmark"}
	return o
}

func TestTheIDsChooseMSigDBsFiles(t *testing.T) {
	mirror(t)
	const human, mouse = "SET 3 [EGFR MYC TP53] h.all.v2025.1.Hs", "SET 3 [Egfr Myc Trp53] mh.all.v2025.1.Mm"
	show := func(o Options) string {
		d := load(t, o)
		shown := showSets(d)
		for _, f := range d.Report.Files {
			if f.Name != "" {
				shown += " " + strings.Split(strings.TrimSuffix(filepath.Base(f.Path), ".symbols.gmt"), "_Gene")[0]
			}
		}
		return shown
	}
	for ids, want := range map[string]string{
		"TP53 EGFR MYC":                  human,
		"TP53|7157 EGFR|1956 MYC|4609":   human,
		"7157 1956 4609":                 human + " Human_NCBI",
		"Trp53 Egfr Myc C3":              mouse,
		"22059 13649 17869":              mouse + " Mouse_NCBI",
		"0610005C13Rik Trp53 Egfr Myc X": mouse,
		"ENSG00000141510.17 ENSG00000146648.2 ENSG00000136997.1":   human + " Human_Ensembl",
		"ENSMUSG00000059552 ENSMUSG00000020122 ENSMUSG00000022346": mouse + " Mouse_Ensembl",
	} {
		equal(t, show(namedStudy(t, ids)), want)
	}
	o := namedStudy(t, "")
	o.Stdin = strings.NewReader("sample,Trp53,Egfr,Myc\nS1,1,2,3\nS2,2,3,4\nS3,1,1,1\nS4,0,1,5\n")
	equal(t, show(o), mouse)

	o = namedStudy(t, "1_at 2_at 3_at")
	o.IDMap = writeFile(t, "map", "ID\tGene Symbol\n1_at\tTrp53\n2_at\tEgfr\n3_at\tMyc\n")
	equal(t, show(o), mouse)

	o = namedStudy(t, "100009600")
	o.Organism = OrganismMouse
	equal(t, show(o), "SET 3 [Myc] mh.all.v2025.1.Mm Mouse_NCBI")
}

func TestNamesThatCannotBeServed(t *testing.T) {
	mirror(t)
	for _, c := range []struct {
		ids, sets string
		organism  Organism
		want      string
	}{
		{"100009600 100009609", "msigdb:hallmark", "", "give --organism"},
		{"ENSRNOG00000010756 ENSRNOG00000004332", "msigdb:hallmark", "", "orthologues"},
		{"ENSMUSG00000059552", "msigdb:hallmark", OrganismHuman, "but the ids are mouse"},
		{"ENST00000269305.9 ENST00000275493.7", "msigdb:hallmark", "", "transcripts"},
		{"1007_s_at 1053_at", "msigdb:hallmark", "", "CHIP file"},
		{"Trp53 Myc", "msigdb:kegg", "", "no such collection for mouse"},
		{"TP53 MYC", "msigdb:hallmark@2099.1", "", "check the version"},
		{"TP53 MYC", "msigdb:annotation", "", "another option"},
		{"TP53 MYC", "Reactome", "", "write msigdb:Reactome"},
	} {
		o := namedStudy(t, c.ids)
		o.GeneSets, o.Organism = []string{c.sets}, c.organism
		_, err := Load(t.Context(), o)
		wantFault(t, err, c.want)
	}
}
