// Command pathway finds the gene sets that go with an outcome, and says how well they
// predict it and whether to believe it. Run "pathway --help".
package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"time"

	"github.com/urfave/cli/v2"

	"github.com/ladmpsap/pathway/cmd/pathway/internal/job"
	"github.com/ladmpsap/pathway/cmd/pathway/internal/supervisor"
	"github.com/ladmpsap/pathway/ingest"
	"github.com/ladmpsap/pathway/internal/text"
)

const (
	exitDone        = 0
	exitFailed      = 1
	exitBadInput    = 2
	exitUncertified = 3
	exitInterrupted = 130
)

// grace is how long an interrupted command has to stop by itself. It may be blocked
// on a pipe, and leaving abruptly is safe: results appear whole or not at all.
const grace = time.Second

func commands() []*cli.Command {
	return []*cli.Command{
		runCommand(),
		enrichCommand(),
		compareCommand(),
		fitCommand(),
		predictCommand(),
		inspectCommand(),
		setsCommand(),
		convertCommand(),
		demoCommand(),
		mergeCommand(),
		lrrCommand(),
		nmcCommand(),
		completionCommand(),
	}
}

func main() {
	exit := supervisor.Split(report)
	ctx, stop := signal.NotifyContext(context.Background(), supervisor.Interrupts...)
	defer stop()
	context.AfterFunc(ctx, func() {
		time.Sleep(grace)
		exit(report(ctx.Err()))
	})
	exit(report(execute(ctx, os.Args)))
}

func execute(ctx context.Context, args []string) error {
	app := &cli.App{
		Name:    "pathway",
		Usage:   "find the gene sets that go with an outcome, and how well they predict it",
		Version: version(),
		Description: `Try it on simulated data, then on your own:

   pathway demo -o demo
   pathway enrich -e counts.csv -l samples.csv -g msigdb:hallmark -o results

"pathway COMMAND --help" has each command's options and an example.

Exit codes: 0 done, 1 failed, 2 bad usage or input, 3 results written but some
fit not certified, 130 interrupted.`,
		Commands:                  commands(),
		DisableSliceFlagSeparator: true, // a file's name may hold a comma
		OnUsageError:              onUsageError,
		ExitErrHandler:            func(*cli.Context, error) {}, // main alone exits
		Action:                    noCommand,
	}
	cli.VersionPrinter = func(c *cli.Context) { fmt.Fprintln(c.App.Writer, c.App.Name, c.App.Version) }
	for _, command := range app.Commands {
		command.OnUsageError, command.HideHelpCommand, command.CustomHelpTemplate = onUsageError, true, helpTemplate(command.Flags)
		if command.ArgsUsage == "" {
			command.Before = refuseArguments
		}
	}
	args, err := normalise(app.Commands, args)
	if err != nil {
		return err
	}
	return app.RunContext(ctx, args)
}

// report explains how the command ended, and returns its exit code.
func report(err error) int {
	if err == nil {
		return exitDone
	}
	terminal.clear()
	code, message := exitFailed, err.Error()
	_, badInput := errors.AsType[*ingest.Error](err)
	_, badUsage := errors.AsType[cli.ExitCoder](err)
	switch {
	case errors.Is(err, context.Canceled):
		code, message = exitInterrupted, "interrupted"
		if terminal.interactive {
			fmt.Fprintln(os.Stderr) // past the echo of Ctrl-C
		}
	case errors.Is(err, supervisor.ErrCrashed):
		message = "version " + version() + " crashed, and that is a fault of its own; please report it at github.com/ladmpsap/pathway, with your command and the lines above"
	case errors.Is(err, job.ErrUncertified):
		code = exitUncertified
	case badInput || badUsage:
		code = exitBadInput
	}
	fmt.Fprintln(os.Stderr, "pathway:", text.Printable(message))
	if units := terminal.resumable.Load(); units > 0 {
		fmt.Fprintf(os.Stderr, "pathway: the work so far is kept (%s); repeat the command with --resume to carry on\n", text.Count(int(units), "unit"))
	}
	return code
}
