package main

import (
	"fmt"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/ladmpsap/pathway/internal/job"
)

// usageError is a fault in the command line.
func usageError(c *cli.Context, format string, args ...any) error {
	help := "pathway --help"
	if name := c.Command.Name; name != "" && name != c.App.Name {
		help = "pathway " + name + " --help"
	}
	return job.Refuse("", fmt.Sprintf(format, args...), "see `"+help+"`")
}

func onUsageError(c *cli.Context, err error, _ bool) error {
	name, unknown := strings.CutPrefix(err.Error(), "flag provided but not defined: -")
	if !unknown {
		return usageError(c, "%s", strings.NewReplacer("flag -", "--", "argument: -", "argument: --").Replace(err.Error()))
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
		return usageError(c, "%q follows no option; each file needs its own, as in -g a.gmt -g b.gmt", c.Args().First())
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

// normalise moves a command's positional arguments behind its flags, and gives each
// flag its long name. urfave/cli stops at the first of the former, and refuses a
// repeated flag that is spelled both ways.
func normalise(commands []*cli.Command, args []string) []string {
	at := slices.IndexFunc(commands, func(c *cli.Command) bool { return len(args) > 1 && c.HasName(args[1]) })
	if at < 0 {
		return args
	}
	flags, positional := slices.Clone(args[:2]), []string{"--"}
	for rest := args[2:]; len(rest) > 0; rest = rest[1:] {
		if rest[0] == "--" {
			positional = append(positional, rest[1:]...)
			break
		}
		if rest[0] == "-" || !strings.HasPrefix(rest[0], "-") {
			positional = append(positional, rest[0])
			continue
		}
		name, value, joined := strings.Cut(strings.TrimLeft(rest[0], "-"), "=")
		name, takesValue := lookUp(commands[at].Flags, name)
		switch {
		case joined:
			name += "=" + value
		case takesValue && len(rest) == 1:
			return append(flags, "--"+name) // for the parser to complain of
		case takesValue:
			rest = rest[1:]
			name += "=" + rest[0]
		}
		flags = append(flags, "--"+name)
	}
	return append(flags, positional...)
}

func lookUp(flags []cli.Flag, name string) (long string, takesValue bool) {
	for _, flag := range flags {
		if slices.Contains(flag.Names(), name) {
			_, isSwitch := flag.(*cli.BoolFlag)
			return flag.Names()[0], !isSwitch
		}
	}
	return name, false
}
