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

// The scripts list the words, and leave everything else to the shell's own completion
// of file names. urfave/cli's would run the half-typed command line at each tab.

func writeBashCompletion(w io.Writer) {
	var names, cases []string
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
  fi
  COMPREPLY=($(compgen -W "$offer" -- "$word"))
}
complete -o default -F _pathway pathway
`, strings.Join(names, " "), strings.Join(cases, "\n"))
}

func writeFishCompletion(w io.Writer) {
	for _, command := range commands() {
		fmt.Fprintf(w, "complete -c pathway -n __fish_use_subcommand -f -a %s -d %q\n", command.Name, command.Usage)
		for _, flag := range command.Flags {
			fmt.Fprintf(w, "complete -c pathway -n '__fish_seen_subcommand_from %s' -l %s\n", command.Name, flag.Names()[0])
		}
	}
}
