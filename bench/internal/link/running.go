package link

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"runtime/debug"
	"strings"
)

// Running links the running program anew. It refuses source that does not build
// into this very program, as the results would then describe other code.
func Running(ctx context.Context, count int, seed uint64) (*Layouts, error) {
	layouts, err := linkRunning(ctx, count, seed)
	if err != nil {
		return nil, fmt.Errorf("cannot link this program in other orders: %w", err)
	}
	return layouts, nil
}

func linkRunning(ctx context.Context, count int, seed uint64) (*Layouts, error) {
	info, found := debug.ReadBuildInfo()
	if !found {
		return nil, errors.New("it does not record how it was built")
	}
	b := replay(info)
	if err := b.findSource(ctx, info.Path); err != nil {
		return nil, err
	}
	version, err := b.goCommand(ctx, "env", "GOVERSION")
	if err != nil {
		return nil, err
	}
	if firstWord(version) != firstWord(info.GoVersion) {
		return nil, fmt.Errorf("it was built by %s, and the go command here is %s; build it again", info.GoVersion, version)
	}
	if err := b.checkMakesRunning(ctx, *info); err != nil {
		return nil, err
	}
	return b.link(ctx, count, 0, seed)
}

func firstWord(text string) string {
	word, _, _ := strings.Cut(text, " ")
	return word
}

// replay returns the build that a program says it came from.
func replay(info *debug.BuildInfo) build {
	var b build
	for _, setting := range info.Settings {
		both := setting.Key + "=" + setting.Value
		switch {
		case setting.Key == "-ldflags":
			b.ldflags = setting.Value
		case both == "-buildmode=exe": // also recorded where the default is position-independent
		case setting.Key == "-pgo" && !filepath.IsAbs(setting.Value): // trimmed, so leave it to be found again
		case strings.HasPrefix(setting.Key, "-"):
			b.flags = append(b.flags, both)
		case strings.HasPrefix(setting.Key, "GO"), strings.HasPrefix(setting.Key, "CGO_"):
			b.env = append(b.env, both)
		}
	}
	return b
}

// findSource looks where the program was compiled, then from the current
// folder, and then from the program's own.
func (b *build) findSource(ctx context.Context, importPath string) error {
	if file := mainFile(); filepath.IsAbs(file) {
		if _, err := os.Stat(file); err == nil {
			b.dir, b.pkg = filepath.Dir(file), "."
			return nil
		}
	}
	self, _ := os.Executable() // without it, the current folder is tried twice
	for _, b.dir = range []string{".", filepath.Dir(self)} {
		dir, err := b.goCommand(ctx, "list", "-find", "-f", "{{.Dir}}", importPath)
		if errors.Is(err, errNoToolchain) || ctx.Err() != nil {
			return err
		}
		if err == nil && dir != "" {
			b.dir, b.pkg = dir, "."
			return nil
		}
	}
	return fmt.Errorf("its source, %s, is not here; run it from the module that it was built in", importPath)
}

// mainFile returns the file of func main, if that is among the callers.
func mainFile() string {
	callers := make([]uintptr, 256)
	frames := runtime.CallersFrames(callers[:runtime.Callers(0, callers)])
	for {
		frame, more := frames.Next()
		if frame.Function == "main.main" {
			return frame.File
		}
		if !more {
			return ""
		}
	}
}

func (b build) checkMakesRunning(ctx context.Context, info debug.BuildInfo) error {
	self, err := os.Executable()
	if err != nil {
		return err
	}
	dir, err := newFolder()
	if err != nil {
		return err
	}
	defer os.RemoveAll(dir)
	same, err := b.makes(ctx, self, info, filepath.Join(dir, "rebuilt.exe"))
	if err == nil && !same {
		return fmt.Errorf("the source in %s does not build into it, so it has changed or is another's; build the program again", b.dir)
	}
	return err
}

// makes reports whether the build gives the program that info describes.
func (b build) makes(ctx context.Context, program string, info debug.BuildInfo, scratch string) (bool, error) {
	// A program holds a description of its build, which changes with every commit
	// and flag. A filler of the same length keeps all other bytes in their places.
	info.GoVersion = ""
	description := info.String()
	filler := strings.Repeat("x", len(description)+2*descriptionMark)
	if err := b.run(ctx, scratch, "-X=runtime.modinfo="+filler); err != nil {
		return false, err
	}
	return sameProgram(program, scratch, description)
}
