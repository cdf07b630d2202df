// Package function calls the plain functions in a user's file. It builds the file with some glue, calls each function
// to find out what it does, and can make an engine of a search. Everything is made in a temporary folder.
package function

import (
	"cmp"
	"context"
	"embed"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"time"

	"github.com/needlebench/needlebench/internal/child"
	"github.com/needlebench/needlebench/judge/problem"
)

//go:embed glue
var glue embed.FS

// A File is a Source, built and ready to run. It must be closed.
type File struct {
	Source
	// Functions are those that can be judged, and Helpers the names of the others that those call. Skipped are all the rest.
	Functions []*Function
	Helpers   []string
	Skipped   []Skipped
	Hints     problem.Hints

	dir, copy  string
	signatures []*signature
	// checked starts a caller with whatever checks the language can add. fast, if set, builds one without.
	checked launcher
	fast    func() (launcher, error)
	// dropped are the functions that did not compile, and lacksLibrary says that an import was missing.
	dropped      []Skipped
	lacksLibrary bool
}

// A ShownError has several lines, which are to be shown as they are.
type ShownError string

func (e ShownError) Error() string { return string(e) }

// A CompileError says that the user's own code is at fault.
type CompileError struct {
	ShownError
	Line int
}

func (e CompileError) Unwrap() error { return e.ShownError }

const (
	// scratch is the compilers' temporary folder, so that an interrupted one leaves nothing behind.
	scratch = "scratch"
	// work holds the copy, and is where it runs. It lies deep enough for a path that starts with ../.. to stay inside.
	work = "work/a/b"
)

// Open builds a source, and finds out what its functions do. That runs its code. If expected is set, that is what they are meant to do.
func Open(ctx context.Context, source Source, expected *problem.Kind) (f *File, err error) {
	f = &File{Source: source}
	if f.dir, err = os.MkdirTemp("", "needlebench-function-"); err != nil {
		return nil, err
	}
	code, quoted := f.language.strip(f.text)
	f.Hints = problem.HintsOf(code, quoted)
	if err = errors.Join(os.Mkdir(f.in(scratch), 0o777), os.MkdirAll(f.in(work), 0o777)); err == nil {
		f.copyData(quoted)
		err = f.language.build(ctx, f, f.text)
	}
	if err == nil {
		err = f.recognize(ctx, expected)
	}
	if err = cmp.Or(ctx.Err(), err); err != nil {
		f.Close()
		return nil, err
	}
	return f, nil
}

// Close removes what was built.
func (f *File) Close() { os.RemoveAll(f.dir) }

// Builtin names the language's own search.
func (f *File) Builtin() string {
	return strings.Replace(f.language.name, typeScript.name, javaScript.name, 1) + "'s " + f.language.builtin
}

func (f *File) in(name string) string { return filepath.Join(f.dir, name) }

// folder is the one that the user's file is in.
func (f *File) folder() string {
	folder, _ := filepath.Abs(filepath.Dir(f.Path)) // it has been read
	return folder
}

func (f *File) write(name, content string) error {
	if err := os.MkdirAll(filepath.Dir(f.in(name)), 0o777); err != nil {
		return err
	}
	return os.WriteFile(f.in(name), []byte(content), 0o666)
}

// writeCopy saves the user's source, whose lines must all be where they were.
func (f *File) writeCopy(name, source string) error {
	f.copy = f.in(name)
	return f.write(name, source)
}

// unpack takes the name of a file of the glue, and then the name to save it under, in turn.
func (f *File) unpack(pairs ...string) error {
	for pair := range slices.Chunk(pairs, 2) {
		content, _ := glue.ReadFile("glue/" + pair[0]) // a test builds every language
		if err := f.write(pair[1], string(content)); err != nil {
			return err
		}
	}
	return nil
}

// copyData copies the files and folders that the source names, as far as there is room. So
// it can read what lies beside it, and whatever it writes is thrown away.
func (f *File) copyData(quoted []string) {
	room := int64(64 << 20)
	for _, name := range slices.Compact(slices.Sorted(slices.Values(quoted))) {
		if strings.Trim(name, "./\\") == "" || filepath.IsAbs(name) || !filepath.IsLocal(filepath.Join(work, name)) {
			continue
		}
		filepath.WalkDir(filepath.Join(f.folder(), name), func(path string, _ fs.DirEntry, _ error) error {
			const perFile = 16 << 10 // bounds their number too
			if info, err := os.Stat(path); err == nil && info.Mode().IsRegular() && !CanRead(path) {
				if room -= perFile + info.Size(); room < 0 {
					return fs.SkipAll
				}
				relative, _ := filepath.Rel(f.folder(), path)
				if content, err := os.ReadFile(path); err == nil {
					f.write(filepath.Join(work, relative), string(content)) // the code that needs it says if it is missing
				}
			}
			return nil
		})
	}
}

// siblings returns the text of each other source of the language in the file's folder, by its name.
func (f *File) siblings() map[string]string {
	all := map[string]string{}
	entries, _ := os.ReadDir(f.folder())
	for _, entry := range entries {
		if name := entry.Name(); f.Block == 0 && name != filepath.Base(f.Path) && languageOf(filepath.Ext(name)) == f.language {
			if text, err := readText(filepath.Join(f.folder(), name)); err == nil {
				all[name] = text
			}
		}
	}
	return all
}

// findTool returns the first of the programs that is installed.
func (f *File) findTool(programs ...string) (string, error) {
	for _, program := range programs {
		if found, err := exec.LookPath(program); err == nil {
			return found, nil
		}
	}
	return "", fmt.Errorf("%s is %s, which needs %s on the PATH", f.Path, f.language.name, strings.Join(programs, " or "))
}

// environment keeps the user's settings for Go from changing what is built. An empty GOFLAGS would let Go's own file count.
func (f *File) environment() []string {
	return []string{
		"GOFLAGS=-mod=mod", "GO111MODULE=on", "GOWORK=off", "GOTOOLCHAIN=local", "GOPROXY=off", "CGO_ENABLED=0",
		"GOOS=" + runtime.GOOS, "GOARCH=" + runtime.GOARCH, "TMPDIR=" + f.in(scratch), "PYTHONHASHSEED=0",
	}
}

// run returns all that a tool prints. It fails with a toolError if the tool ran to its end.
func (f *File) run(ctx context.Context, dir string, command ...string) (string, error) {
	const mostWork, mostMemory = 2 * time.Minute, 4 << 30
	var output strings.Builder
	p := child.New(ctx, command...)
	p.Dir, p.Stdout, p.Stderr, p.Env = dir, &output, &output, append(os.Environ(), f.environment()...)
	if err := p.Start(); err != nil {
		return "", err
	}
	defer p.Watch(mostWork, func() int { return mostMemory })()
	err := p.Wait()
	if _, hasExited := errors.AsType[*exec.ExitError](err); hasExited {
		return output.String(), toolError(cmp.Or(strings.TrimSpace(output.String()), err.Error()))
	} else if err != nil {
		return "", fmt.Errorf("%s cannot build %s: %w", filepath.Base(command[0]), f.Path, err)
	}
	return output.String(), nil
}

// A toolError is what a compiler said.
type toolError string

func (e toolError) Error() string { return string(e) }

// asUsers puts the user's own path in place of the copy's.
func (f *File) asUsers(output string) string {
	return strings.NewReplacer(f.copy, f.Path, f.dir+string(filepath.Separator), "").Replace(output)
}
