package main

import (
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/lpsweep/lpsweep/internal/sweepfile"
)

// endings gives the files to offer for each placeholder in a command's usage line.
var endings = map[string][]string{
	"SWEEP":          {"toml"},
	"MODEL":          {"mps", "lp", "toml", "gz", "bz2"},
	"MODEL-or-SWEEP": {"mps", "lp", "toml", "gz", "bz2"},
	"FILE":           {"mps", "lp", "toml", "gz"},
}

// addCompletion adds the completion command, and tells the shell what each argument and flag of
// the other commands takes. It goes by their placeholders, so a new command needs nothing here.
func addCompletion(root *cobra.Command) {
	byFlag := map[string]cobra.CompletionFunc{
		"log":       cobra.FixedCompletions([]string{"text", "json"}, cobra.ShellCompDirectiveNoFileComp),
		"parameter": completeParameter("", cobra.ShellCompDirectiveNoFileComp),
		"at":        completeParameter("=", cobra.ShellCompDirectiveNoFileComp|cobra.ShellCompDirectiveNoSpace),
	}
	for _, cmd := range root.Commands() {
		cmd.ValidArgsFunction = completeArgument
		cmd.Flags().VisitAll(func(flag *pflag.Flag) {
			if _, has := cmd.GetFlagCompletionFunc(flag.Name); has {
				return
			}
			complete := byFlag[flag.Name]
			if placeholder, _ := pflag.UnquoteUsage(flag); complete == nil && placeholder != "FILE" && placeholder != "DIR" {
				complete = cobra.NoFileCompletions
			}
			if complete != nil {
				cobra.CheckErr(cmd.RegisterFlagCompletionFunc(flag.Name, complete))
			}
		})
	}
	root.AddCommand(completionCommand())
}

func completeArgument(cmd *cobra.Command, args []string, _ string) ([]string, cobra.ShellCompDirective) {
	usage, _, _ := strings.Cut(cmd.Use, " -")
	placeholders := strings.Fields(usage)[1:]
	switch {
	case len(args) >= len(placeholders):
		return nil, cobra.ShellCompDirectiveNoFileComp
	case placeholders[len(args)] == "DIR":
		return nil, cobra.ShellCompDirectiveFilterDirs
	}
	var offered []string
	for _, ending := range endings[placeholders[len(args)]] {
		offered = append(offered, ending, strings.ToUpper(ending))
	}
	return offered, cobra.ShellCompDirectiveFilterFileExt
}

// completeParameter offers the parameters of the sweep file that is already on the line.
func completeParameter(suffix string, directive cobra.ShellCompDirective) cobra.CompletionFunc {
	return func(_ *cobra.Command, args []string, typed string) (names []string, _ cobra.ShellCompDirective) {
		if len(args) == 0 {
			return nil, directive
		}
		file, err := sweepfile.Read(args[0])
		if err != nil {
			return nil, directive
		}
		for _, parameter := range file.Parameters {
			if strings.HasPrefix(parameter.Name, typed) && isPlainWord(parameter.Name) {
				names = append(names, parameter.Name+suffix)
			}
		}
		return names, directive
	}
}

// isPlainWord keeps a file's text away from completion scripts that expand what they are given.
func isPlainWord(name string) bool { return !strings.ContainsAny(name, " $`\"'\\;&|<>(){}[]*?!~#") }

func completionCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "completion SHELL",
		Short: "Print the completion script for bash, zsh, fish or powershell",
		Long: "Completion prints a script that makes SHELL complete lpsweep's commands, flags, flag values and\n" +
			"files. Put its line from below in the shell's start-up file. Bash needs the bash-completion\n" +
			"package, and zsh needs compinit.",
		Example: "  source <(lpsweep completion bash)\n" +
			"  source <(lpsweep completion zsh)\n" +
			"  lpsweep completion fish | source\n" +
			"  lpsweep completion powershell | Out-String | Invoke-Expression",
		ValidArgs: []string{"bash", "zsh", "fish", "powershell"},
		Args:      cobra.MatchAll(cobra.ExactArgs(1), cobra.OnlyValidArgs),
		RunE: func(cmd *cobra.Command, args []string) error {
			root, out := cmd.Root(), cmd.OutOrStdout()
			switch args[0] {
			case "bash":
				return root.GenBashCompletionV2(out, true)
			case "zsh":
				return root.GenZshCompletion(out)
			case "fish":
				return root.GenFishCompletion(out, true)
			}
			return root.GenPowerShellCompletionWithDesc(out)
		},
	}
}
