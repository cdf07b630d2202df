package link

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"runtime/debug"
	"slices"
	"strings"
)

// Running links the running program anew. It refuses source that does not build
// into this very program, as the results would then describe other code.
// version is the one that the program gives.
func Running(ctx context.Context, count int, seed uint64, version string) (*Layouts, error) {
	layouts, err := linkRunning(ctx, count, seed, version)
	if err != nil {
		return nil, fmt.Errorf("cannot link this program in other orders: %w", err)
	}
	return layouts, nil
}

func linkRunning(ctx context.Context, count int, seed uint64, version string) (*Layouts, error) {
	info, found := debug.ReadBuildInfo()
	if !found {
		return nil, errors.New("it does not record how it was built")
	}
	b := replay(info)
	if err := b.findSource(ctx, info.Path); err != nil {
		return nil, err
	}
	goVersion, err := b.goCommand(ctx, "env", "GOVERSION")
	if err != nil {
		return nil, err
	}
	if firstWord(goVersion) != firstWord(info.GoVersion) {
		return nil, fmt.Errorf("it was built by %s, and the go command here is %s; build it again", info.GoVersion, goVersion)
	}
	if err := b.checkMakesRunning(ctx, *info, version); err != nil {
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

func (b *build) checkMakesRunning(ctx context.Context, info debug.BuildInfo, version string) error {
	self, err := os.Executable()
	if err != nil {
		return err
	}
	dir, err := newFolder()
	if err != nil {
		return err
	}
	defer os.RemoveAll(dir)
	return b.findLdflags(ctx, self, info, version, filepath.Join(dir, "rebuilt.exe"))
}

// releaseLdflags are those of .ci/dist, less the version.
const releaseLdflags = "-s -w -X github.com/needlebench/needlebench/cmd/cli.version="

// findLdflags leaves b with flags that give the program. With -trimpath, Go does not record them, so it tries the likely ones.
func (b *build) findLdflags(ctx context.Context, program string, info debug.BuildInfo, version, scratch string) error {
	isTrimmed := slices.Contains(b.flags, "-trimpath=true")
	likely := []string{b.ldflags}
	if isTrimmed {
		likely = append(likely, releaseLdflags+version)
	}
	for _, b.ldflags = range likely {
		if same, err := b.makes(ctx, program, info, scratch); same || err != nil {
			return err
		}
	}

	if isTrimmed {
		return fmt.Errorf("the source in %s does not build into it. It was built with -trimpath, which hides any -ldflags, "+
			"so the cause is those or a change to the source; build it again without -trimpath", b.dir)
	}
	return fmt.Errorf("the source in %s does not build into it, so it has changed or is another's; build the program again", b.dir)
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
