package msigdb

import "testing"

// The paths are as other programs have them.
func TestPaths(t *testing.T) {
	for _, c := range []struct {
		name     string
		organism Organism
		ids      IDs
		want     string
	}{
		{"msigdb:hallmark", Human, "", "release/2025.1.Hs/h.all.v2025.1.Hs.symbols.gmt"},
		{"MSigDB:Hallmarks@v2024.1", Mouse, "", "release/2024.1.Mm/mh.all.v2024.1.Mm.symbols.gmt"},
		{"msigdb:GO:BP", Mouse, "", "release/2025.1.Mm/m5.go.bp.v2025.1.Mm.symbols.gmt"},
		{"msigdb:kegg@2023.2", Human, "", "release/2023.2.Hs/c2.cp.kegg_legacy.v2023.2.Hs.symbols.gmt"},
		{"msigdb:kegg@2023.1", Human, "", "release/2023.1.Hs/c2.cp.kegg.v2023.1.Hs.symbols.gmt"},
		{"msigdb:kegg@7.5.1", Human, "", "release/7.5.1/c2.cp.kegg.v7.5.1.symbols.gmt"},
		{"msigdb:kegg", Mouse, "", ""},
		{"msigdb:hallmark@7.5.1", Mouse, "", ""},
		{"msigdb:annotation", Human, "", ""},
		{"msigdb:hallmark@2023.1", Human, Ensembl, "annotations/human/Human_Ensembl_Gene_ID_MSigDB.v2023.1.Hs.chip"},
		{"msigdb:annotation@2022.1", Mouse, Ensembl, "annotations/mouse/Mouse_Ensembl_Gene_ID_MSigDB.v2022.1.Mm.chip"},
		{"msigdb:hallmark@7.5.1", Human, Entrez, "annotations/human/Human_NCBI_Gene_ID_MSigDB.v2025.1.Hs.chip"},
	} {
		name, err := Parse(c.name)
		if err != nil {
			t.Fatal(err)
		}
		file, ok := name.GeneSets(c.organism)
		if c.ids != "" {
			file, ok = name.Annotation(c.organism, c.ids), true
		}
		if ok != (c.want != "") || ok && file.Path != c.want {
			t.Errorf("%s for %s is %s (%v), want %q", c.name, c.organism, file.Path, ok, c.want)
		}
	}
}

func TestBadNames(t *testing.T) {
	for _, input := range []string{"msigdb:", "msigdb:halmark", "msigdb:hallmark@", "msigdb:hallmark@latest", "msigdb:hallmark@2024.1/../x"} {
		if name, err := Parse(input); err == nil {
			t.Errorf("%s was read as %v", input, name)
		}
	}
}
