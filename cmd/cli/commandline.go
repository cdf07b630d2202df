package cli

import (
	"os"
	"path/filepath"
	"strings"

	"github.com/kballard/go-shellquote"
	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
)

const withheld = "…"

// commandLine returns the command for a run's files. Unless it is to be shown whole, a file
// goes by its base name, and no pattern, folder or engine's command is in it.
func commandLine(cmd *cobra.Command, args []string, isShown bool) string {
	if isShown {
		return shellquote.Join(append([]string{"needlebench"}, args...)...)
	}
	var options []string
	flags := pflag.NewFlagSet("", pflag.ContinueOnError)
	flags.AddFlagSet(cmd.Flags())
	flags.ParseAll(args, func(flag *pflag.Flag, value string) error { // these have been parsed once
		switch {
		case flag.Name == "out":
		case flag.NoOptDefVal == "":
			options = append(options, "--"+flag.Name, publicValue(flag, value))
		case value == flag.NoOptDefVal:
			options = append(options, "--"+flag.Name)
		}
		return nil
	})

	words := []string{"needlebench", cmd.Name()}
	for i, arg := range cmd.Flags().Args() {
		if words = append(words, withheld); i == 0 {
			words[len(words)-1] = publicPath(arg)
		}
	}
	return shellquote.Join(append(words, options...)...)
}

func publicValue(flag *pflag.Flag, value string) string {
	switch flag.Name {
	case "text", "patterns", "suite", "function":
		return publicPath(value)
	case "engine":
		name, _, _ := strings.Cut(value, "=")
		return name + "=" + withheld
	}
	if flag.Value.Type() == "stringArray" { // the type of a flag that takes free text
		return withheld
	}
	return value
}

func publicPath(path string) string {
	if info, err := os.Stat(path); err == nil && info.IsDir() {
		return withheld
	}
	return filepath.Base(path)
}
