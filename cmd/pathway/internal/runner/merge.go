package runner

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/ladmpsap/pathway/cmd/pathway/internal/job"
	"github.com/ladmpsap/pathway/ingest"
	"github.com/ladmpsap/pathway/internal/text"
	"github.com/ladmpsap/pathway/output"
)

// Merge joins the shards in the given folders into the results of a whole run. It
// needs none of the run's inputs.
func Merge(env job.Env, folders []string) error {
	paths := make([]string, len(folders))
	for k, folder := range folders {
		paths[k] = folder
		if filepath.Base(folder) != shardName {
			paths[k] = filepath.Join(folder, shardName)
		}
	}
	j, err := job.Start(env, "merge", output.RunFileNames(), paths)
	if err != nil {
		return err
	}
	defer j.Close()
	shards := make([]*part, len(paths))
	for k, path := range paths {
		if shards[k], err = readShard(path); err != nil {
			return err
		}
	}
	whole, err := join(shards, paths)
	if err != nil {
		return err
	}
	j.DoneReading()
	for _, f := range whole.Description.Reading.Files {
		j.Protect(f.Path)
	}
	j.Warn(whole.Description.Warnings...)
	results, err := whole.finish(j)
	if err != nil {
		return err
	}
	results.WriteSummary(j.Stdout)
	return j.Conclude(whole.certified())
}

func readShard(path string) (*part, error) {
	const again, giveShards = "run that shard again, with --force", "give the folders that `pathway run --shard` wrote"
	file, err := os.Open(path)
	if err != nil {
		folder := filepath.Dir(path)
		if exists(journalPath(folder)) {
			return nil, job.Refuse(folder, "this shard is unfinished", "repeat its command with --resume")
		}
		if errors.Is(err, fs.ErrNotExist) {
			return nil, job.Refuse(folder, "there is no "+shardName+" here", giveShards)
		}
		return nil, job.Refuse("", err.Error(), giveShards)
	}
	defer file.Close() //nolint:errcheck // only read
	p, err := readPart(file)
	bad, damaged := errors.AsType[*badLine](err)
	switch {
	case damaged && bad.newer:
		return nil, job.Refuse(path, bad.cause, "merge with a newer release of pathway")
	case damaged:
		return nil, &ingest.Error{File: path, Line: bad.number, Cause: "the shard is damaged: " + bad.cause, Remedy: again}
	case err != nil:
		return nil, err
	case p.Shard.Index < 1 || p.Shard.Index > p.Shard.Count:
		return nil, job.Refuse(path, "this is not a shard", giveShards)
	}
	if missing := p.missing(); len(missing) > 0 {
		return nil, job.Refuse(path, fmt.Sprintf("the shard is damaged: it lacks %s, the first being %v", text.Count(len(missing), "unit"), missing[0]), again)
	}
	if len(p.results) != len(p.units()) {
		return nil, job.Refuse(path, "the shard is damaged: it holds a unit twice, or one of another shard", again)
	}
	return p, nil
}

// join checks that the shards are all those of one run, once each.
func join(shards []*part, paths []string) (*part, error) {
	first, whole := shards[0], &part{}
	pathOf := map[int]string{}
	for k, s := range shards {
		if difference := first.difference(s.header); difference != "" {
			return nil, job.Refuse(paths[k], fmt.Sprintf("this shard was made with %s than %s", difference, paths[0]), "merge only the shards of one run")
		}
		if s.Shard.Count != first.Shard.Count {
			return nil, job.Refuse(paths[k], fmt.Sprintf("this is shard %v, but %s is %v", s.Shard, paths[0], first.Shard), "merge only the shards of one run")
		}
		if other, repeated := pathOf[s.Shard.Index]; repeated {
			return nil, job.Refuse(paths[k], fmt.Sprintf("shard %v is repeated: it is also %s", s.Shard, other), "give each shard once")
		}
		pathOf[s.Shard.Index] = paths[k]
		whole.results = append(whole.results, s.results...)
		if s.Shard.Index == 1 {
			whole.Settings, whole.Description = s.Settings, s.Description
		}
	}
	var missing []string
	for i := 1; i <= first.Shard.Count; i++ {
		if pathOf[i] == "" {
			missing = append(missing, Shard{i, first.Shard.Count}.String())
		}
	}
	if len(missing) > 0 {
		return nil, job.Refuse("", "missing shards: "+text.List(missing, 20), "run them, and give every shard's folder")
	}
	return whole, nil
}
