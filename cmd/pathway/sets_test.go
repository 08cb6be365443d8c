package main

import (
	"compress/gzip"
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"os"
	"regexp"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/ladmpsap/pathway/cmd/pathway/internal/job"
	"github.com/ladmpsap/pathway/internal/msigdb"
	"github.com/ladmpsap/pathway/internal/sharedtest"
)

const (
	humanHallmark = "release/2025.1.Hs/h.all.v2025.1.Hs.symbols.gmt"
	mouseHallmark = "release/2025.1.Mm/mh.all.v2025.1.Mm.symbols.gmt"
	humanEnsembl  = "annotations/human/Human_Ensembl_Gene_ID_MSigDB.v2025.1.Hs.chip"
	chipHeader    = "Probe Set ID\tGene Symbol\tGene Title\n"
)

// mirror serves the workspace on loopback as MSigDB's server, and returns the count of requests.
func (w workspace) mirror() *atomic.Int32 {
	requests := new(atomic.Int32)
	server := httptest.NewServer(http.HandlerFunc(func(rw http.ResponseWriter, r *http.Request) {
		requests.Add(1)
		http.FileServer(http.Dir(w.dir)).ServeHTTP(rw, r)
	}))
	w.Cleanup(server.Close)
	w.Setenv(msigdb.URLVariable, server.URL)
	w.Setenv(msigdb.CacheVariable, w.path("cache"))
	return requests
}

func (w workspace) expectRequests(requests *atomic.Int32, want int32) {
	w.Helper()
	if got := requests.Swap(0); got != want {
		w.Errorf("%d requests, want %d", got, want)
	}
}

// expectSameTables leaves out the reports, which say where the files came from.
func (w workspace) expectSameTables(a, b string) {
	w.Helper()
	for _, name := range []string{"findings.tsv", "enrichment.tsv", "gene_stats.tsv", "activity.tsv"} {
		if w.read(a+"/"+name) != w.read(b+"/"+name) {
			w.Errorf("%s differs between %s and %s", name, a, b)
		}
	}
}

// withEnsemblIDs writes the simulated matrix as e.tsv, and its sets and annotation as the mirror's.
func (w workspace) withEnsemblIDs() {
	rows, chip := w.cells("x.tsv"), chipHeader
	for k, row := range rows[1:] {
		chip += fmt.Sprintf("ENSG%011d\t%s\t\n", k, row[0])
		row[0] = fmt.Sprintf("ENSG%011d.2", k)
	}
	w.writeCells("e.tsv", rows)
	w.write(humanEnsembl, chip)
	w.write(humanHallmark, w.read("z.gmt"))
}

func TestNamedCollectionFromShardsToPrediction(t *testing.T) {
	w := newWorkspace(t)
	requests := w.mirror()
	w.withEnsemblIDs()
	const run = "run -e e.tsv -l y.tsv -g msigdb:hallmark --positive case --draws 200 "
	w.expectText(w.exits(0, run+"-o named"), "msigdb_license_terms", "Please cite", "from MSigDB 2025.1.Hs")
	w.expectRequests(requests, 2)
	for _, file := range []string{humanHallmark, humanEnsembl} {
		sum := job.Checksum([]byte(w.read(file)))
		w.expectText(w.read("named/run.json"), sum+`", "name": "msigdb:`, `@2025.1", "version": "2025.1.Hs"`)
		w.expectText(w.read("named/report.html"), "(MSigDB 2025.1.Hs; Liberzon et al., 2011; SHA-256 "+sum)
	}
	w.exits(0, "run --draws 200 "+simulatedInputs+"-o files")
	w.expectSameTables("named", "files")

	if printed := w.exits(0, run+"--shard 1/2 -o one"); strings.Contains(printed, "Please cite") {
		t.Error("a run from the cache repeats the licence")
	}
	w.exits(0, strings.Replace(run, "hallmark", "hallmark@2025.1 --organism human", 1)+"--shard 2/2 --resume -o two")
	w.exits(0, "merge one two -o merged")
	w.expectSameResults("named", "merged")

	w.exits(0, "predict --model files -e x.tsv -o want")
	for out, options := range map[string]string{
		"inherited": "--model named -e e.tsv", "needless": "--model named -e x.tsv", "asked": "--model files -e e.tsv --id-map msigdb:annotation",
	} {
		if w.exits(0, "predict -o "+out+" "+options); w.read(out+"/predictions.tsv") != w.read("want/predictions.tsv") {
			t.Errorf("other predictions with %s", options)
		}
	}
	w.expectText(w.exits(2, "predict --model files -e e.tsv -o none"), "--id-map msigdb:annotation")
	w.expectRequests(requests, 0)
}

func TestSetsFetchesAhead(t *testing.T) {
	w := newWorkspace(t)
	requests := w.mirror()
	w.withEnsemblIDs()
	w.expectText(w.exits(0, "sets"), "msigdb:hallmark online online", "msigdb:kegg online -", w.path("cache"))
	w.expectText(w.exits(2, "sets hallmark halmark"), "no such collection, only hallmark, reactome")
	w.expectText(w.exits(2, "sets kegg --organism mouse"), "no such collection for mouse")
	w.expectText(w.exits(2, "enrich -e e.tsv -l y.tsv -g hallmark -o out"), "no such file", "write msigdb:hallmark")
	w.expectRequests(requests, 0)
	w.expectText(w.exits(2, "sets hallmark@2099.1"), "no such file as http", "check the version")
	w.expectText(w.exits(0, "sets msigdb:hallmark"), "Please cite", "warning: the server has no such file", "Human_NCBI_Gene_ID")
	w.expectText(w.exits(0, "sets"), "msigdb:hallmark cached online", "Human_Ensembl_Gene_ID_MSigDB.v2025.1.Hs.chip")
	requests.Store(0)
	w.exits(0, "enrich -e e.tsv -l y.tsv -g msigdb:hallmark --positive case -o out")
	w.expectRequests(requests, 0)

	w.write("release/2025.1.Hs/c2.cp.reactome.v2025.1.Hs.symbols.gmt", "<html>Log in</html>")
	w.expectText(w.exits(1, "enrich -e e.tsv -l y.tsv -g msigdb:reactome -o failed"), "web page", "save it as "+w.path("cache/c2.cp.reactome"))
	w.expectText(w.exits(0, "sets --help"), msigdb.URLVariable, msigdb.CacheVariable)
}

func TestNamedCollectionsOnPublicExperiments(t *testing.T) {
	read := func(name string) string {
		file, err := os.Open(sharedtest.Path(t, "data/"+name))
		if err != nil {
			t.Fatal(err)
		}
		defer file.Close() //nolint:errcheck // only read
		var r io.Reader = file
		if strings.HasSuffix(name, ".gz") {
			if r, err = gzip.NewReader(file); err != nil {
				t.Fatal(err)
			}
		}
		content, err := io.ReadAll(r)
		if err != nil {
			t.Fatal(err)
		}
		return string(content)
	}
	w := workspace{t, t.TempDir()}
	requests := w.mirror()
	w.write(humanHallmark, read("genesets/h.all.v2022.1.Hs.symbols.gmt"))
	w.write(mouseHallmark, read("genesets/mh.all.v2023.2.Mm.symbols.gmt"))
	_, ids, _ := strings.Cut(read("annotation/gene_ids.tsv.gz"), "\n")
	w.write(humanEnsembl, chipHeader+regexp.MustCompile(`(?m)^(\w+)\t[^\t]*`).ReplaceAllString(ids, "$1"))
	for _, c := range []struct {
		counts, sheet, columns, files, gene string
		requests                            int32
	}{
		{"airway/counts.csv.gz", "airway/samples.csv", "--label-column dex --group-column celltype", humanHallmark + " --id-map " + humanEnsembl, "CRISPLD2", 2},
		{"experiments/lps_lung/counts.tsv.gz", "experiments/lps_lung/samples.tsv", "", mouseHallmark, "Cxcl10", 1},
	} {
		enrich, study := "enrich --force --draws 200 "+c.columns, public(t, "-e", c.counts, "-l", c.sheet)
		w.exits(0, enrich+" -g msigdb:hallmark -o named", study...)
		w.expectRequests(requests, c.requests)
		w.exits(0, enrich+" -g "+c.files+" -o files", study...)
		w.expectSameTables("named", "files")
		w.expectText(w.read("named/gene_stats.tsv"), c.gene)
	}
}

func TestHelpStartsWithTheCommonOptions(t *testing.T) {
	w := workspace{t, t.TempDir()}
	_, options, _ := strings.Cut(w.exits(0, "enrich --help"), "OPTIONS:")
	listed := strings.Join(strings.Fields(strings.Join(regexp.MustCompile(`(?m)^   --\S+`).FindAllString(options, 5), " ")), " ")
	w.expectText(listed, "--expression --labels --gene-sets --out --label-column")
}
