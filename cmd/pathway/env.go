package main

import (
	"io"
	"os"
	"runtime"
	"sync"

	"github.com/urfave/cli/v2"

	"github.com/ladmpsap/pathway/cmd/pathway/internal/job"
	"github.com/ladmpsap/pathway/internal/memory"
	"github.com/ladmpsap/pathway/internal/msigdb"
)

// The groups of options in the help, which sorts them by name.
const (
	inputCategory     = "Inputs"
	readingCategory   = "Inputs: how they are read"
	modelCategory     = "Model"
	procedureCategory = "Model: cross-validation"
	testCategory      = "Model: the test of every set"
	outputCategory    = "Output and resources"
)

func folderFlags() []cli.Flag {
	return []cli.Flag{
		&cli.StringFlag{Name: "out", Aliases: []string{"o"}, Usage: "`DIR` for the results (required)", Category: outputCategory},
		switchFlag("force", "replace earlier results in that folder", outputCategory),
		switchFlag("quiet", "print only warnings and errors", outputCategory),
	}
}

func resourceFlags() []cli.Flag {
	return []cli.Flag{
		&cli.IntFlag{Name: "threads", Usage: "use `N` threads; the results do not change", DefaultText: "all CPUs", Category: outputCategory},
		&cli.StringFlag{Name: "max-memory", Usage: "plan to use at most `SIZE`, such as 16G", DefaultText: "the machine's or the job's", Category: outputCategory},
	}
}

func switchFlag(name, usage, category string) cli.Flag {
	return &cli.BoolFlag{Name: name, Usage: usage, Category: category, DisableDefaultText: true}
}

// env reads folderFlags and resourceFlags, as far as the command has them.
func (v *values) env() job.Env {
	env := job.Env{
		Version: version(), Out: v.String("out"), Force: v.Bool("force"), Threads: runtime.GOMAXPROCS(0),
		Stdin: os.Stdin, Stdout: terminal, Progress: terminal.progress, Warn: terminal.warn, Resumable: terminal.setResumable,
	}
	if v.Bool("quiet") {
		env.Stdout, env.Progress = io.Discard, func(string, float64, float64) {}
	}
	credit := sync.OnceFunc(func() { terminal.note(msigdb.Credit) })
	env.Downloading = func(file string, done, total int64) {
		credit()
		env.Progress("downloading "+file, float64(done), float64(total))
	}
	v.count("threads", &env.Threads, 1)
	v.bytes("max-memory", &env.MaxMemory)
	env.MaxMemory = memory.Limit(env.MaxMemory)
	env.Threads = min(env.Threads, 4*runtime.NumCPU())
	// The collector must keep to a cluster job's share too.
	if v.err == nil && env.Threads < runtime.GOMAXPROCS(0) {
		runtime.GOMAXPROCS(env.Threads)
	}
	return env
}
