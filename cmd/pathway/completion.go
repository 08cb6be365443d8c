package main

import (
	"fmt"
	"io"
	"strings"

	"github.com/urfave/cli/v2"
)

func completionCommand() *cli.Command {
	return &cli.Command{
		Name:      "completion",
		Usage:     "print a script that completes commands and options in a shell",
		ArgsUsage: "bash|zsh|fish",
		Description: `Put the line for your shell in its start-up file:

   eval "$(pathway completion bash)"
   eval "$(pathway completion zsh)"
   pathway completion fish | source`,
		Action: func(c *cli.Context) error {
			switch strings.Join(c.Args().Slice(), " ") {
			case "bash":
				writeBashCompletion(c.App.Writer)
			case "zsh":
				fmt.Fprintln(c.App.Writer, "(( $+functions[compdef] )) || { autoload -U compinit && compinit; }\nautoload -U bashcompinit && bashcompinit")
				writeBashCompletion(c.App.Writer)
			case "fish":
				writeFishCompletion(c.App.Writer)
			default:
				return usageError(c, "name one shell: bash, zsh or fish")
			}
			return nil
		},
	}
}

// choices are the words that may follow a flag or a command.
var choices = [][2]string{
	{"--transform", "auto none log2 tmm logcpm"},
	{"--organism", "human mouse"},
	{"--match", "lenient exact"},
	{"--collapse", "max mean median sum"},
	{"--samples-in", "columns rows"},
	{"--count-column", "unstranded forward reverse"},
	{"--cls-order", "index appearance"},
	{"--penalty", "latent overlap"},
	{"--group-weights", "sqrt unit"},
	{"--class-weight", "balanced none"},
	{"--refit", "auto always never"},
	{"--preset", "paper"},
	{"--rescale", "model cohort"},
	{"completion", "bash zsh fish"},
}

// The scripts list the words, and leave everything else to the shell's own completion
// of file names. urfave/cli's would run the half-typed command line at each tab.

func writeBashCompletion(w io.Writer) {
	var names, cases, values []string
	for _, c := range choices {
		values = append(values, fmt.Sprintf("      %s) offer='%s' ;;", c[0], c[1]))
	}
	for _, command := range commands() {
		options := []string{"--help"}
		for _, flag := range command.Flags {
			options = append(options, "--"+flag.Names()[0])
		}
		names = append(names, command.Name)
		cases = append(cases, fmt.Sprintf("      %s) offer='%s' ;;", command.Name, strings.Join(options, " ")))
	}
	fmt.Fprintf(w, `_pathway() {
  local word=${COMP_WORDS[COMP_CWORD]} offer=
  if [[ $COMP_CWORD == 1 ]]; then
    offer='%s --help --version'
  elif [[ $word == -* ]]; then
    case ${COMP_WORDS[1]} in
%s
    esac
  else
    case ${COMP_WORDS[COMP_CWORD - 1]} in
%s
    esac
  fi
  COMPREPLY=($(compgen -W "$offer" -- "$word"))
}
complete -o default -F _pathway pathway
`, strings.Join(names, " "), strings.Join(cases, "\n"), strings.Join(values, "\n"))
}

func writeFishCompletion(w io.Writer) {
	for _, c := range choices {
		fmt.Fprintf(w, "complete -c pathway -n 'contains -- %s (commandline -opc)[-1]' -f -a '%s'\n", c[0], c[1])
	}
	for _, command := range commands() {
		fmt.Fprintf(w, "complete -c pathway -n __fish_use_subcommand -f -a %s -d %q\n", command.Name, command.Usage)
		for _, flag := range command.Flags {
			fmt.Fprintf(w, "complete -c pathway -n '__fish_seen_subcommand_from %s' -l %s\n", command.Name, flag.Names()[0])
		}
	}
}
