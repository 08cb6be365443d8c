package ingest

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/ladmpsap/pathway/internal/seq"
)

// count is that of gene g in sample s, both from 1. A fifth of the genes are up sixfold in samples 5 and 6.
func count(g, s int) float64 {
	level := g % 17
	return float64(level * level * level * (5 + (g*g*s+7*s*s+g)%11) * (s + 1) * (1 + 5*one(g%5 == 0 && s > 4)) / 40)
}

func geneName(g int) string { return fmt.Sprintf("G%03d", g) }

// countRows returns a header, and 300 genes in 6 samples.
func countRows(value func(g, s int) float64) [][]string {
	rows := [][]string{{"gene", "S1", "S2", "S3", "S4", "S5", "S6"}}
	for g := 1; g <= 300; g++ {
		rows = append(rows, []string{geneName(g)})
		for s := 1; s <= 6; s++ {
			rows[g] = append(rows[g], fmt.Sprint(value(g, s)))
		}
	}
	return rows
}

func tabbed(rows [][]string) string {
	var b strings.Builder
	for _, row := range rows {
		b.WriteString(strings.Join(row, "\t") + "\n")
	}
	return b.String()
}

// countStudy has the first 100 genes in a set, and the last samples as cases.
func countStudy(t *testing.T, matrix string, cases int, name func(g int) string) Options {
	labels, set := "sample\tlabel\n", "SET\tna"
	for s := 1; s <= 6; s++ {
		labels += fmt.Sprintf("S%d\t%d\n", s, one(s > 6-cases))
	}
	for g := 1; g <= 100; g++ {
		set += "\t" + name(g)
	}
	return study(t, matrix, labels, set+"\n")
}

// everyRow returns the kept genes and then the others.
func everyRow(t *testing.T, d *Dataset) (genes []string, rows [][]float64) {
	t.Helper()
	for g := range d.Matrix.Genes() {
		rows = append(rows, d.Matrix.Row(g))
	}
	if err := d.Matrix.EachOther(func(row []float64) { rows = append(rows, slices.Clone(row)) }); err != nil {
		t.Fatal(err)
	}
	return slices.Concat(d.Matrix.Genes(), d.Matrix.Others()), rows
}

func near(t *testing.T, got, want []float64, tolerance float64) {
	t.Helper()
	if !floats.EqualApprox(got, want, tolerance) {
		t.Errorf("\ngot  %v\nwant %v", got, want)
	}
}

// The values are those of edgeR 3.40.2, for the matrix x of count:
//
//	keep <- filterByExpr(x, group = group); y <- calcNormFactors(DGEList(x[keep, ]))
//	which(!keep); y$samples; colSums(cpm(y, log = TRUE))
func TestCountsAgainstEdgeR(t *testing.T) {
	few := []int{
		1, 2, 17, 18, 34, 35, 51, 52, 68, 69, 85, 86, 102, 103, 104, 119, 120, 121, 136, 137, 153,
		154, 170, 171, 187, 188, 189, 204, 205, 221, 222, 238, 239, 255, 256, 257, 272, 273, 289, 290, 291,
	}
	for name, c := range map[string]struct {
		cases                int
		dropped              []int
		sizes, factors, sums []float64
	}{
		"2 against 4": {
			2, few,
			[]float64{175605, 263493, 314653, 439403, 1137891, 998451},
			[]float64{1.15423243181, 1.22108073021, 1.17272278366, 1.26259893475, 0.704326144572, 0.680342745521},
			[]float64{2681.9545588, 2656.86149668, 2663.89458656, 2649.1308098, 2748.89894115, 2745.36012293},
		},
		"3 against 3": {
			3, append([]int{19, 36, 53, 87, 138, 206, 223, 274}, few...),
			[]float64{175574, 263439, 314576, 439319, 1137796, 998352},
			[]float64{1.31029944356, 1.17609356877, 1.19843668153, 1.21606538639, 0.65749200833, 0.677212661686},
			[]float64{2600.82785689, 2633.5972365, 2617.42043187, 2626.74714097, 2739.96845135, 2711.71362932},
		},
		"no study, so no filter": {
			0, nil,
			[]float64{175623, 263537, 314699, 439488, 1138047, 998560},
			[]float64{1.22579498586, 1.18903786215, 1.19305750551, 1.18227834402, 0.700477550371, 0.694402287096},
			[]float64{2756.15950479, 2770.61690777, 2762.80365141, 2781.20258389, 2864.62655447, 2848.0920926},
		},
	} {
		t.Run(name, func(t *testing.T) {
			o := countStudy(t, tabbed(countRows(count)), c.cases, geneName)
			if c.cases == 0 {
				o = Options{Expression: o.Expression}
			}
			d := load(t, o)
			var dropped []Omission
			if c.dropped != nil {
				dropped = []Omission{{Reason: TooFewReads}}
				for _, g := range slices.Sorted(slices.Values(c.dropped)) {
					dropped[0].IDs = append(dropped[0].IDs, geneName(g))
				}
			}
			equal(t, fmt.Sprint(d.Report.Genes.Dropped), fmt.Sprint(dropped))
			near(t, d.Report.LibrarySizes, c.sizes, 0)
			near(t, d.Report.NormFactors, c.factors, 1e-10)
			_, rows := everyRow(t, d)
			sums := make([]float64, 6)
			for _, row := range rows {
				floats.Add(sums, row)
			}
			equal(t, len(rows), 300-len(c.dropped))
			near(t, sums, c.sums, 1e-10)
		})
	}
}

// A missing count stays missing. The values are edgeR's with 0 in its place, and with the refColumn
// that the upper quartiles of the other counts give.
func TestMissingCounts(t *testing.T) {
	d := load(t, countStudy(t, tabbed(countRows(func(g, s int) float64 {
		if g%17 == 16 && g/17%6 == s-1 {
			return math.NaN()
		}
		return count(g, s)
	})), 3, geneName))
	near(t, d.Report.NormFactors, []float64{1.15069744961, 1.21885303427, 1.22067568205, 1.2917078614, 0.688719568083, 0.656569174013}, 1e-10)
	_, rows := everyRow(t, d)
	sums, blanks := make([]float64, 6), 0
	for _, row := range rows {
		if s := slices.IndexFunc(row, math.IsNaN); s >= 0 {
			row[s], blanks = 0, blanks+1
		}
		floats.Add(sums, row)
	}
	equal(t, blanks, 17)
	near(t, sums, []float64{2619.59666227, 2594.67221096, 2583.18353563, 2579.2793759, 2690.95528219, 2700.67636916}, 1e-10)
}

// A model has only some of the sets' genes. The others must still be found under the names that the sets gave them.
func TestSampleAloneWithReference(t *testing.T) {
	ensembl, entrez := func(g int) string { return fmt.Sprintf("ENSG%011d", g) }, func(g int) string { return fmt.Sprint(7000 + g) }
	rows := countRows(count)
	rows[0] = slices.Concat([]string{"gene_id", "gene_name", "entrez"}, rows[0][1:])
	for g := 1; g < len(rows); g++ {
		rows[g] = slices.Concat([]string{ensembl(g) + ".2", geneName(g), entrez(g)}, rows[g][1:])
	}
	for kind, name := range map[string]func(int) string{"symbols": geneName, "Ensembl": ensembl, "Entrez": entrez} {
		t.Run(kind, func(t *testing.T) {
			trained := load(t, countStudy(t, tabbed(rows), 3, name)).Matrix
			for s := range 6 {
				var alone [][]string
				for _, row := range rows {
					alone = append(alone, seq.Select(row, []int{0, 1, 2, 3 + s}))
				}
				d := load(t, Options{Expression: writeFile(t, "m", tabbed(alone)), Genes: trained.Genes()[:5], Transform: TransformTMM, Reference: trained.Reference()})
				for g := range 5 {
					near(t, d.Matrix.Row(g), trained.Row(g)[s:s+1], 1e-12)
				}
			}
		})
	}
}

// Where libraries differ only in depth, any part of the genes gives the values of the whole.
func TestReferenceWithAbsentGenes(t *testing.T) {
	rows := countRows(func(g, s int) float64 { return count(g, 1) * float64(s) })
	trained := load(t, countStudy(t, tabbed(rows), 3, geneName)).Matrix
	o := Options{Expression: writeFile(t, "m", tabbed(rows[:90])), Genes: trained.Genes()[:1], Reference: trained.Reference()}
	d := load(t, o)
	near(t, d.Matrix.Row(0), trained.Row(0), 1e-12)
	wantWarning(t, d.Report.Warnings, "give the whole table")

	o.Reference = &Reference{Genes: []string{"other"}, Counts: []float64{9}, MeanFactor: 1, MeanSize: 9}
	_, err := Load(t.Context(), o)
	wantFault(t, err, "0 of the 1 gene")

	o.Reference.Counts = nil
	_, err = Load(t.Context(), o)
	wantFault(t, err, "damaged")
}

func TestOthersInEveryLayout(t *testing.T) {
	rows := countRows(count)
	plain := tabbed(rows)
	turned, split, long, folder := make([][]string, 7), rows[:1:1], "gene\tsample\tcount\n", t.TempDir()
	for s := range turned {
		var file [][]string
		for g, row := range rows {
			turned[s] = append(turned[s], row[s])
			if g > 0 && s > 0 {
				file, long = append(file, []string{row[0], row[s]}), long+row[0]+"\t"+rows[0][s]+"\t"+row[s]+"\n"
			}
		}
		if s > 0 {
			writeIn(t, folder, rows[0][s]+".txt", tabbed(file))
		}
	}
	third := func(g, s int) float64 { return math.Floor(count(g, s) / 3) }
	split = slices.Concat(split, countRows(third)[1:], countRows(func(g, s int) float64 { return count(g, s) - third(g, s) })[1:])

	o := countStudy(t, plain, 3, geneName)
	o.Transform = TransformNone
	genes, got := everyRow(t, load(t, o))
	equal(t, len(genes), 300)
	for g, row := range got {
		equal(t, fmt.Sprint(genes[g], row), fmt.Sprint(geneName(g+1), rows[g+1][1:]))
	}

	o.Transform = TransformAuto
	want := fmt.Sprint(everyRow(t, load(t, o)))
	for name, path := range map[string]string{
		"samples in rows": writeFile(t, "m", tabbed(turned)),
		"repeated ids":    writeFile(t, "m", tabbed(split)),
		"long":            writeFile(t, "m", long),
		"Arrow":           writeFile(t, "m", convert(t, asRead(t, plain), FormatArrow)),
		"Parquet":         writeFile(t, "m", convert(t, asRead(t, plain), FormatParquet)),
		"folder":          folder,
	} {
		t.Run(name, func(t *testing.T) {
			o.Expression = path
			equal(t, fmt.Sprint(everyRow(t, load(t, o))), want)
		})
	}
}

// Each gene has two transcripts, and no count is whole.
func TestEstimatedCounts(t *testing.T) {
	sums := countStudy(t, tabbed(countRows(func(g, s int) float64 { return 3*count(g, s) + 0.75 })), 3, geneName)
	equal(t, load(t, sums).Report.Values.Transform, TransformLog2)
	sums.Transform = TransformTMM
	want := fmt.Sprint(everyRow(t, load(t, sums)))

	idMap, merged := "tx_id\tgene_name\n", countRows(count)[:1]
	for k := 1; k <= 2; k++ {
		for _, row := range countRows(func(g, s int) float64 { return float64(k) * (count(g, s) + 0.25) })[1:] {
			id := fmt.Sprintf("TX%d%s", k, row[0][1:])
			idMap, merged = idMap+id+"\t"+row[0]+"\n", append(merged, append([]string{id}, row[1:]...))
		}
	}
	folder := func(file, header, line string) string {
		dir := t.TempDir()
		for s := 1; s <= 6; s++ {
			text := header
			for _, row := range merged[1:] {
				text += fmt.Sprintf(line, row[0], row[s])
			}
			writeIn(t, dir, filepath.Join(merged[0][s], file), text)
		}
		return dir
	}
	for name, path := range map[string]string{
		"salmon":   folder("quant.sf", "Name\tLength\tEffectiveLength\tTPM\tNumReads\n", "%s\t900\t750.5\t1.5\t%s\n"),
		"kallisto": folder("abundance.tsv", "target_id\tlength\teff_length\test_counts\ttpm\n", "%s\t900\t750.5\t%s\t1.5\n"),
		"nf-core":  writeFile(t, "salmon.merged.transcript_counts.tsv", tabbed(merged)),
	} {
		t.Run(name, func(t *testing.T) {
			o := sums
			o.Expression, o.IDMap, o.Transform = path, writeFile(t, "map", idMap), TransformAuto
			equal(t, fmt.Sprint(everyRow(t, load(t, o))), want)

			byGene := convert(t, Options{Expression: path, IDMap: o.IDMap, Transform: TransformNone}, FormatArrow)
			o.Expression, o.IDMap = writeFile(t, "m", byGene), ""
			equal(t, fmt.Sprint(everyRow(t, load(t, o))), want)
		})
	}
}

// The rows outside the set are more than is held in memory.
func TestOthersOnDisk(t *testing.T) {
	const genes, samples = 3000, 200
	var b strings.Builder
	b.WriteString("gene")
	for s := range samples {
		fmt.Fprintf(&b, "\tS%d", s)
	}
	for g := range genes {
		fmt.Fprintf(&b, "\nG%04d", g)
		for s := range samples {
			fmt.Fprintf(&b, "\t%v", count(g, s))
		}
	}
	o := Options{Expression: writeFile(t, "m", b.String()+"\n"), GeneSets: []string{writeFile(t, "g", "A\tna\tG0000\tG0017\n")}, Transform: TransformNone}
	temp := t.TempDir()
	scratchFiles := func() int {
		entries, _ := os.ReadDir(temp)
		n := len(entries)
		open, _ := filepath.Glob("/proc/self/fd/*") // on Linux, where the file has no name while it is open
		for _, link := range open {
			path, _ := os.Readlink(link)
			n += one(strings.HasPrefix(path, temp))
		}
		return n
	}
	for _, dir := range []string{filepath.Join(temp, "absent"), temp} { // with no folder, memory serves
		t.Setenv("TMPDIR", dir)
		t.Setenv("TMP", dir)
		d := load(t, o)
		names, rows := everyRow(t, d)
		equal(t, len(rows), genes)
		for k, row := range rows {
			g, _ := strconv.Atoi(names[k][1:])
			for s, v := range row {
				if v != count(g, s) {
					t.Fatalf("gene %d has %v in sample %d", g, v, s)
				}
			}
		}
		if runtime.GOOS == "linux" {
			equal(t, scratchFiles(), one(dir == temp))
		}
		d.Matrix.Release()
		equal(t, scratchFiles(), 0)
	}
	o.Transform = TransformTMM
	_, err := Load(t.Context(), o)
	wantFault(t, err, "every gene of the sets has too few reads")
	equal(t, scratchFiles(), 0)
}

// With a 500th of the reads, a gene has 3 on average in the median library, so one read is enough.
func TestShallowCountsKeepGenesWithFewReads(t *testing.T) {
	shallow := func(g, s int) float64 { return math.Round(count(g, s) / 500) }
	o := countStudy(t, tabbed(countRows(shallow)), 3, geneName)
	o.Transform = TransformTMM
	genes, _ := everyRow(t, load(t, o))
	for g := 1; g <= 300; g++ {
		var sum float64
		for s := 1; s <= 6; s++ {
			sum += shallow(g, s)
		}
		if kept := slices.Contains(genes, geneName(g)); kept && sum < 6 || !kept && sum >= 12 && g%5 != 0 {
			t.Errorf("gene %d has %v reads, and is kept: %v", g, sum, kept)
		}
	}
}

// The other genes of the larger subset stay in their file, and those of the smaller are copied.
func TestSubsetOfCountsIsThoseSamplesReadAlone(t *testing.T) {
	const genes, samples = 9000, 64
	rows, labels, set := [][]string{{"gene"}}, "sample\tlabel\n", "SET\tna"
	for s := range samples {
		rows[0], labels = append(rows[0], fmt.Sprint("S", s)), labels+fmt.Sprintf("S%d\t%d\n", s, s%2)
	}
	for g := range genes {
		row := []string{geneName(g)}
		for s := range samples {
			row = append(row, strconv.Itoa(int(count(g, s%7+1))))
		}
		if rows = append(rows, row); g < 100 {
			set += "\t" + row[0]
		}
	}
	o := study(t, tabbed(rows), labels, set+"\n")
	whole := load(t, o)
	for _, first := range []int{2, 58} {
		chosen := seq.Indices(samples)[first:]
		got, err := whole.Subset(t.Context(), chosen, whole.Response.Select(chosen), 1)
		if err != nil {
			t.Fatal(err)
		}
		o.Exclude = rows[0][1 : 1+first]
		gotGenes, gotRows := everyRow(t, got)
		wantGenes, wantRows := everyRow(t, load(t, o))
		if !slices.Equal(gotGenes, wantGenes) || !floats.EqualApprox(slices.Concat(gotRows...), slices.Concat(wantRows...), 1e-12) {
			t.Errorf("from sample %d on, the subset has other genes or values", first)
		}
	}
}
