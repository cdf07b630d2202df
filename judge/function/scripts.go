package function

import (
	"context"
	"errors"
	"strings"
)

func buildPython(ctx context.Context, f *File, source string) error {
	program, err := f.findTool("python3", "python")
	if err != nil {
		return err
	}
	// The interpreter itself, as a version manager's shim is slow to start.
	if own, err := f.run(ctx, program, "-c", "import sys; print(sys.executable)"); err == nil {
		program = strings.TrimSpace(own)
	}
	f.checked = []string{program, "-B", "-W", "ignore", f.in("function.py")}
	return f.buildScript(ctx, "checked.py", source, "function.py", "python/needlebench.py")
}

func buildJavaScript(ctx context.Context, f *File, source string) error {
	program, err := f.findTool("node", "nodejs")
	if err != nil {
		return err
	}
	f.checked = []string{program, f.in("function.js")}
	// The file keeps a project above the temporary folder from making modules of ours.
	if err := f.write("package.json", `{"type": "commonjs"}`); err != nil {
		return err
	}
	return f.buildScript(ctx, "checked.js", source, "function.js", "node/needlebench.js")
}

func (f *File) buildScript(ctx context.Context, name, source string, glue ...string) error {
	f.fast = f.checked
	if err := errors.Join(f.writeCopy(name, source), f.unpack(glue...)); err != nil {
		return err
	}
	err := f.list(ctx)
	for _, s := range f.signatures {
		guessKinds(s.Params)
	}
	return err
}
