package ingest

import (
	"cmp"
	"errors"
	"io/fs"
	"os"
	"slices"

	"github.com/ladmpsap/pathway/ingest/internal/ident"
	"github.com/ladmpsap/pathway/ingest/internal/matrix"
	"github.com/ladmpsap/pathway/ingest/internal/notice"
	"github.com/ladmpsap/pathway/internal/msigdb"
)

// Organism says which of MSigDB's files a name stands for.
type Organism string

// The organisms.
const (
	OrganismAuto  Organism = "auto" // told from the matrix's ids; the default
	OrganismHuman          = Organism(msigdb.Human)
	OrganismMouse          = Organism(msigdb.Mouse)
)

const seeNames = "see `pathway sets`"

// names returns those of the inputs that are MSigDB's, and not paths.
func (o *Options) names() (names []msigdb.Name, err error) {
	for i, input := range append([]string{o.IDMap}, o.GeneSets...) {
		name, err := msigdb.Parse(input)
		isRight := err == nil && (name.Collection == msigdb.Annotation) == (i == 0)
		switch {
		case !msigdb.IsName(input):
			if _, missing := os.Stat(input); isRight && errors.Is(missing, fs.ErrNotExist) {
				return nil, notice.Fault(input, 0, "no such file").Fix("for MSigDB's, write %s%s", msigdb.Prefix, input)
			}
		case err != nil:
			return nil, notice.Fault(input, 0, "%v", err).Fix(seeNames)
		case !isRight:
			return nil, notice.Fault(input, 0, "this name is for another option").Fix("give a collection as --gene-sets, and %s%s as --id-map", msigdb.Prefix, msigdb.Annotation)
		default:
			names = append(names, name)
		}
	}
	return names, nil
}

// fetchNames puts files from the cache in the place of names. A collection brings the annotation
// of its version, unless there is an id map. Which files those are depends on the matrix's ids.
func (l *loader) fetchNames() error {
	names, err := l.names()
	if err != nil || names == nil {
		if l.Organism != OrganismAuto {
			l.warnings.Add("--organism is not used: it is for a name such as %shallmark", msigdb.Prefix)
		}
		return err
	}
	ids, err := l.firstIDs()
	if err != nil {
		return err
	}
	if msigdb.IsName(l.IDMap) {
		l.IDMap = ""
	} else if err := l.readIDMap(); err != nil {
		return err
	}
	from, err := l.annotationFor(ids)
	if err != nil {
		return err
	}
	collections := slices.DeleteFunc(slices.Clone(names), func(n msigdb.Name) bool { return n.Collection == msigdb.Annotation })
	if from == "" && len(collections) == 0 {
		return nil
	}
	organism, err := l.chooseOrganism(ids, from)
	if err != nil {
		return err
	}
	l.GeneSets = slices.DeleteFunc(slices.Clone(l.GeneSets), msigdb.IsName)
	for _, name := range collections {
		file, ok := name.GeneSets(organism)
		if !ok {
			return notice.Fault(name.String(), 0, "MSigDB has no such collection for %s", organism).Fix("choose another; " + seeNames)
		}
		path, err := l.fetch(file)
		if err != nil {
			return err
		}
		l.GeneSets = append(l.GeneSets, path)
	}
	if from != "" {
		l.IDMap, err = l.fetch(names[0].Annotation(organism, from))
	}
	return err
}

// firstIDs returns those of the matrix's first genes, if there is a matrix.
func (l *loader) firstIDs() ([]string, error) {
	if l.inspecting && l.Expression == "" {
		return nil, nil
	}
	if err := l.openOnce(ident.Symbols); err != nil {
		return nil, err
	}
	r := l.reader
	return r.FirstGenes(matrix.Orientation(l.SamplesIn), matrix.Evidence{Sheet: l.sheet.Upright(slices.Concat(r.Columns, r.Preview), "")}), nil
}

// annotationFor returns the kind of ids whose annotation is needed, or "".
func (l *loader) annotationFor(ids []string) (msigdb.IDs, error) {
	switch kind := ident.TypeOf(ids); {
	case l.IDMap != "":
	case ident.AreTranscripts(ids):
		if len(l.reader.Notes) == 0 {
			return "", l.reader.Src.Fault(0, "the ids are those of transcripts (%s), and MSigDB annotates genes", notice.Examples(ids)).
				Fix("give a table of transcripts and gene symbols, as for tximport, as --id-map")
		}
	case kind == ident.Ensembl:
		return msigdb.Ensembl, nil
	case kind == ident.Entrez && !ident.IsCounting(ids):
		return msigdb.Entrez, nil
	}
	return "", nil
}

func (l *loader) chooseOrganism(ids []string, from msigdb.IDs) (msigdb.Organism, error) {
	told := cmp.Or(ident.OrganismOf(l.idMap.Symbols()), ident.OrganismOf(ids))
	switch given := msigdb.Organism(l.Organism); {
	case from == msigdb.Ensembl && told == "":
		return "", l.reader.Src.Fault(0, "MSigDB is for human and mouse, and these Ensembl ids are neither's (%s)", notice.Examples(ids)).
			Fix("give --id-map a table of these ids and their orthologues' symbols, or give gene sets of your own")
	case from == msigdb.Ensembl && l.Organism != OrganismAuto && given != told:
		return "", l.reader.Src.Fault(0, "--organism is %s, but the ids are %s (%s)", given, told, notice.Examples(ids)).
			Fix("leave it out, or give --id-map a table of these ids and their orthologues' symbols")
	case l.Organism != OrganismAuto:
		return given, nil
	case told != "" || l.reader == nil:
		return cmp.Or(told, msigdb.Human), nil
	case ident.TypeOf(ids) == ident.Probes && l.IDMap == "" && len(l.reader.Notes) == 0:
		return "", l.reader.Src.Fault(0, "the ids are array probes (%s), and MSigDB's sets hold genes", notice.Examples(ids)).
			Fix("give the array's CHIP file or GEO platform as --id-map")
	}
	return "", l.reader.Src.Fault(0, "the first gene ids (%s) do not tell the organism", notice.Examples(ids)).Fix("give --organism human or --organism mouse")
}

// fetch returns the path of a file in the cache.
func (l *loader) fetch(file msigdb.File) (string, error) {
	cache, err := msigdb.NewCache()
	if err != nil {
		return "", err
	}
	cache.Progress = l.Downloading
	path, err := cache.Get(l.ctx, file)
	if errors.Is(err, msigdb.ErrNotFound) {
		return "", notice.Fault(file.Name.String(), 0, "%v", err).Fix("check the version, or save the file as %s", cache.Path(file))
	}
	l.fetched[path] = file
	return path, err
}
