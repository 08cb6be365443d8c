package main

import (
	"fmt"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/ladmpsap/pathway/cmd/pathway/internal/job"
)

// usageError is a fault in the command line.
func usageError(c *cli.Context, format string, args ...any) error {
	return misuse(c.Command, fmt.Sprintf(format, args...))
}

func misuse(command *cli.Command, cause string) error {
	help := "pathway --help"
	if name := command.Name; name != "" && name != "pathway" {
		help = "pathway " + name + " --help"
	}
	return job.Refuse("", cause, "see `"+help+"`")
}

func onUsageError(c *cli.Context, err error, _ bool) error {
	name, unknown := strings.CutPrefix(err.Error(), "flag provided but not defined: -")
	if !unknown {
		return usageError(c, "%s", strings.ReplaceAll(err.Error(), "flag -", "--"))
	}
	if similar := cli.SuggestFlag(c.Command.Flags, name, false); len(name) > 2 && similar != "" {
		return usageError(c, "there is no option --%s (the nearest is %s)", name, similar)
	}
	return usageError(c, "there is no option %q", name)
}

func noCommand(c *cli.Context) error {
	if c.Args().Present() {
		return usageError(c, "there is no command %q", c.Args().First())
	}
	return cli.ShowAppHelp(c)
}

// refuseArguments catches a second file after a flag that takes one, as a shell's
// wildcard makes them.
func refuseArguments(c *cli.Context) error {
	if c.Args().Present() {
		return usageError(c, "%q follows no option; give each gene set file its own -g, and count files as one folder", c.Args().First())
	}
	return nil
}

// require checks that options are given.
func require(c *cli.Context, names ...string) error {
	for _, name := range names {
		if !c.IsSet(name) {
			return usageError(c, "--%s is required", name)
		}
	}
	return nil
}
