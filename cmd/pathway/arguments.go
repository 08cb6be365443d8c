package main

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"
)

// normalise prepares a command line for urfave/cli, which stops at the first positional
// argument and refuses a repeated flag that is spelled both ways. It moves the former
// behind the flags, and gives each flag its long name.
func normalise(commands []*cli.Command, args []string) ([]string, error) {
	at := slices.IndexFunc(commands, func(c *cli.Command) bool { return len(args) > 1 && c.HasName(args[1]) })
	if at < 0 {
		return args, nil
	}
	line := commandLine{command: commands[at], words: slices.Clone(args[:2]), given: map[string]string{}}
	positional := []string{"--"}
	for rest := args[2:]; len(rest) > 0; rest = rest[1:] {
		if rest[0] == "--" {
			positional = append(positional, rest[1:]...)
			break
		}
		if !isOption(rest[0]) {
			positional = append(positional, rest[0])
			continue
		}
		name, value, joined := strings.Cut(rest[0], "=")
		flag := line.lookUp(name)
		if _, isSwitch := flag.(*cli.BoolFlag); flag == nil || isSwitch {
			line.words = append(line.words, rest[0])
			continue
		}
		// Another option in the value's place is the mark of an unset shell variable.
		if !joined && len(rest) > 1 && line.lookUp(rest[1]) == nil {
			value, rest = rest[1], rest[1:]
		}
		if err := line.add(flag, value); err != nil {
			return nil, err
		}
	}
	return append(line.words, positional...), nil
}

func isOption(word string) bool { return len(word) > 1 && word[0] == '-' }

type commandLine struct {
	command *cli.Command
	words   []string
	given   map[string]string
}

// lookUp returns nil unless the word is one of the command's flags.
func (l *commandLine) lookUp(word string) cli.Flag {
	for _, flag := range l.command.Flags {
		if isOption(word) && slices.Contains(flag.Names(), strings.TrimLeft(word, "-")) {
			return flag
		}
	}
	return nil
}

// dataFlags name a file, a column or a class. Whoever gives two means both, so the
// last does not win as it does for a setting.
var dataFlags = []string{
	"expression", "id-map", "input", "mask", "model",
	"label-column", "time-column", "event-column", "positive", "negative", "group-column", "fold-column",
}

var leadingZeros = regexp.MustCompile(`^0+(\d+)$`)

func (l *commandLine) add(flag cli.Flag, value string) error {
	name := flag.Names()[0]
	if value == "" {
		return misuse(l.command, "--"+name+" needs an argument")
	}
	if first, ok := l.given[name]; ok && first != value && slices.Contains(dataFlags, name) {
		fault := fmt.Sprintf("--%s is given both %q and %q, and takes only one", name, first, value)
		if name == "positive" || name == "negative" {
			fault += fmt.Sprintf(", such as %q to pool them", first+","+value)
		}
		return misuse(l.command, fault)
	}
	switch flag.(type) {
	case *cli.IntFlag, *cli.Uint64Flag:
		value = leadingZeros.ReplaceAllString(value, "$1") // Go would read 010 as eight
	}
	l.given[name], l.words = value, append(l.words, "--"+name+"="+value)
	return nil
}
