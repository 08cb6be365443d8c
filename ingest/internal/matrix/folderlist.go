package matrix

import (
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/ladmpsap/pathway/ingest/internal/notice"
	"github.com/ladmpsap/pathway/ingest/internal/source"
	"github.com/ladmpsap/pathway/internal/seq"
	"github.com/ladmpsap/pathway/internal/text"
)

var (
	// countFileNames are the names that the counting programs give, and then any
	// table's. A folder's files are those of the first pattern that it has.
	countFileNames = []*regexp.Regexp{
		regexp.MustCompile(`(?i)(ReadsPerGene\.out\.tab|star_gene_counts\.tsv|\.genes\.results|quant\.genes\.sf)(\.gz|\.zst|\.bz2)?$`),
		regexp.MustCompile(`(?i)(quant\.sf|^abundance\.tsv)(\.gz|\.zst|\.bz2)?$`),
		regexp.MustCompile(`(?i)\.(txt|tsv|tab|csv|counts?|htseq|out)(\.gz|\.zst|\.bz2)?$`),
		regexp.MustCompile(``),
	}
	// companionNames are the files that downloads and aligners put beside the counts.
	companionNames = regexp.MustCompile(`(?i)^(manifest|annotations|readme|thumbs\.db|desktop\.ini)|` +
		`(Log\.(final\.|progress\.)?out|SJ\.out\.tab|\.(bam|bai|log|parcel|json|summary|md5))$`)
	// anonymousNames say nothing of their sample, which their folder names.
	anonymousNames = regexp.MustCompile(`(?i)^(ReadsPerGene\.out\.tab|quant\.(genes\.)?sf|abundance\.tsv|counts?\.\w+)(\.gz|\.zst|\.bz2)?$`)
)

const maxFolderDepth = 2

// listFolder returns the count files in a folder and its subfolders, sorted.
// Files that o names in another role are not among them.
func listFolder(s *source.Source, o *Options) ([]string, error) {
	var paths []string
	err := fs.WalkDir(os.DirFS(s.Name), ".", func(name string, entry fs.DirEntry, err error) error {
		path := filepath.Join(s.Name, name)
		switch {
		case err != nil:
			return err
		case name == ".":
		case entry.IsDir() && (entry.Name()[0] == '.' || strings.Count(name, "/") >= maxFolderDepth):
			return fs.SkipDir
		case strings.HasPrefix(strings.ToLower(entry.Name()), "matrix.mtx"):
			return s.Fault(0, "this folder holds %s", source.MatrixMarket.What).Fix("%s", source.MatrixMarket.Remedy)
		case !entry.IsDir() && entry.Name()[0] != '.' && !companionNames.MatchString(entry.Name()) && !o.namesOtherwise(path):
			paths = append(paths, path)
		}
		return s.Ctx.Err()
	})
	if err != nil {
		return nil, s.Explain(err, 0)
	}
	for _, pattern := range countFileNames {
		matches := func(path string) bool { return pattern.MatchString(filepath.Base(path)) }
		if chosen := seq.Filter(paths, matches); len(chosen) > 0 {
			if others := slices.DeleteFunc(paths, matches); len(others) > 0 {
				s.Warn("%s not named like the count files, and not read: %s", text.Count(len(others), "file"), notice.Examples(others))
			}
			return chosen, nil
		}
	}
	return nil, s.Fault(0, "this folder holds no count files").Fix("give a matrix, or a folder with an HTSeq, STAR or GDC file for each sample")
}

func (o *Options) namesOtherwise(path string) bool {
	info, err := os.Stat(path)
	return err == nil && slices.ContainsFunc(o.OtherInputs, func(other string) bool {
		otherInfo, err := os.Stat(other)
		return err == nil && os.SameFile(info, otherInfo)
	})
}

// samplesOfFiles names samples after their files or, where that cannot tell
// them apart, after their folders.
func samplesOfFiles(paths []string) []string {
	byFile, byFolder := make([]string, len(paths)), make([]string, len(paths))
	for i, path := range paths {
		byFile[i], byFolder[i] = sampleOfFile(path), filepath.Base(filepath.Dir(path))
	}
	if len(seq.Distinct(byFolder)) == len(paths) && (len(seq.Distinct(byFile)) < len(paths) || anonymousNames.MatchString(filepath.Base(paths[0]))) {
		return byFolder
	}
	return byFile
}
