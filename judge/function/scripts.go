package function

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"

	"github.com/evanw/esbuild/pkg/api"
)

func buildPython(ctx context.Context, f *File, source string) error {
	program, err := f.findPython(ctx)
	if err != nil {
		return err
	}
	err = errors.Join(f.writeCopy(work+"/checked.py", source), f.unpack("caller.py", "glue/caller.py"))
	f.checked = f.launcher(program, "-B", "-W", "ignore", f.in("glue/caller.py"), f.copy, f.folder())
	return err
}

var pythonsPath = regexp.MustCompile(`(?m)^@python (.+?)\r?$`)

// findPython returns the interpreter itself, as a version manager's shim is slow to start. It asks in the
// file's folder, which may choose a version, and if that version will not do, elsewhere.
func (f *File) findPython(ctx context.Context) (string, error) {
	const ask = "import sys; sys.stdout.write('\\n@python ' + sys.executable + '\\n') if sys.version_info >= (3, 7) else None"
	for _, dir := range []string{f.folder(), f.dir} {
		for _, program := range []string{"python3", "python", "py"} {
			if output, err := f.run(ctx, dir, program, "-I", "-S", "-c", ask); err == nil && pythonsPath.MatchString(output) {
				return pythonsPath.FindStringSubmatch(output)[1], nil
			}
		}
	}
	return "", fmt.Errorf("%s is Python, which needs a python3, python or py of version 3.7 or later on the PATH", f.Path)
}

var scriptsNames = regexp.MustCompile(`\b(?:function[\s*]+|(?:class|const|let|var|namespace)\s+)([A-Za-z_$][\w$]*)|(?m:^\s*([A-Za-z_$][\w$]*)\s*=\s*(?:function|\())`)

// withGetters lets the caller reach each name that the source declares, whatever the bundler calls it. No line moves.
func withGetters(l *language, source string) string {
	getters := map[string]bool{}
	for _, found := range scriptsNames.FindAllStringSubmatch(l.code(source), -1) {
		if name := found[1] + found[2]; name != "extends" && name != "enum" {
			getters[fmt.Sprintf("%q: () => %s", name, name)] = true
		}
	}
	if strings.HasPrefix(source, "#!") {
		source = "//" + source
	}
	return "globalThis.needlebenchKeep({" + strings.Join(slices.Sorted(maps.Keys(getters)), ", ") + "}); " + source
}

// buildJavaScript makes one plain script of the source and the files that it imports. Packages are left to Node.
func buildJavaScript(_ context.Context, f *File, source string) error {
	program, err := f.findTool("node", "nodejs")
	if err != nil {
		return err
	}
	// The package file keeps a project above the temporary folder from making a module of the glue.
	err = errors.Join(f.writeCopy(work+"/checked.js", source), f.unpack("caller.js", "glue/caller.js"), f.write("package.json", `{"type": "commonjs"}`))
	if err != nil {
		return err
	}
	f.checked = f.launcher(program, f.in("glue/caller.js"), f.copy, f.folder())

	const own = "needlebench-source"
	missing := map[string]bool{}
	leaveMissing := api.Plugin{Name: "missing", Setup: func(build api.PluginBuild) {
		build.OnResolve(api.OnResolveOptions{Filter: "."}, func(wanted api.OnResolveArgs) (api.OnResolveResult, error) {
			if missing[wanted.Path] {
				return api.OnResolveResult{Path: wanted.Path, External: true}, nil
			}
			return api.OnResolveResult{}, nil
		})
	}}
	lines := strings.Split(withGetters(f.language, source), "\n")
	for {
		built := api.Build(api.BuildOptions{
			Stdin: &api.StdinOptions{
				Contents: strings.Join(lines, "\n"), ResolveDir: f.folder(), Sourcefile: own,
				Loader: map[*language]api.Loader{javaScript: api.LoaderJS, typeScript: api.LoaderTS}[f.language],
			},
			Bundle: true, Packages: api.PackagesExternal, Platform: api.PlatformNode, Format: api.FormatCommonJS, TreeShaking: api.TreeShakingFalse,
			// The caller finds the statements by their indentation, which a string must not upset.
			Supported: map[string]bool{"template-literal": false}, LegalComments: api.LegalCommentsNone, Charset: api.CharsetUTF8,
			Outfile: f.in("glue/script.js"), Sourcemap: api.SourceMapExternal, Write: true, Plugins: []api.Plugin{leaveMissing},
		})
		if len(built.Errors) == 0 {
			return nil
		}
		first := built.Errors[0]
		if first.Location == nil || !strings.HasSuffix(first.Location.File, own) {
			return ShownError(fmt.Sprintf("%s cannot be built here:\n%s", f.Path, strings.TrimSpace(api.FormatMessages(built.Errors[:1], api.FormatMessagesOptions{})[0])))
		}
		line := &lines[first.Location.Line-1]
		path, isMissing := strings.CutPrefix(first.Text, "Could not resolve ")
		switch path = strings.Trim(path, `"`); {
		case isMissing && !missing[path]:
			missing[path] = true
		case strings.HasPrefix(first.Text, "Top-level await") && strings.Contains(*line, "await"): // only a demonstration needs it
			*line = strings.Replace(*line, "await", "", 1)
		default:
			return f.doesNotBuild(toolError(fmt.Sprintf("%s:%d: SyntaxError: %s", f.copy, first.Location.Line, first.Text)))
		}
	}
}
