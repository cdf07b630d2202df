// Package function turns a plain function in a user's file into an engine. It builds the
// file with some glue, calls each function to find out what it does, and gives the command
// that runs it. Everything is made in a temporary folder.
package function

import (
	"bytes"
	"context"
	"embed"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"maps"
	"os"
	"os/exec"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/needlebench/needlebench/bench/engines"
	"github.com/needlebench/needlebench/internal/child"
	"github.com/needlebench/needlebench/internal/engine"
	"github.com/needlebench/needlebench/internal/plaintext"
)

//go:embed glue
var glue embed.FS

const (
	maxSource = 1 << 20 // bytes
	// scratch is the compilers' temporary folder, so that an interrupted one leaves nothing behind.
	scratch   = "scratch"
	buildTime = 30 * time.Second
)

// A language knows how to make a file into a runner.
type language struct {
	name string
	// builtin names its own search, and unit is what that counts in.
	builtin string
	unit    engine.Unit
	// build sets the file's copy, signatures and commands.
	build func(ctx context.Context, f *File, source string) error
}

var (
	python     = &language{"Python", "str.find", engine.Characters, buildPython}
	javaScript = &language{"JavaScript", "String.indexOf", engine.UTF16, buildJavaScript}
	java       = &language{"Java", "String.indexOf", engine.UTF16, buildJava}
	plainC     = &language{"C", "strstr", engine.Bytes, buildC}
	cPlusPlus  = &language{"C++", "string::find", engine.Bytes, buildCPlusPlus}
	golang     = &language{"Go", "strings.Index", engine.Bytes, buildGo}

	byExtension = map[string]*language{
		".py": python, ".js": javaScript, ".mjs": javaScript,
		".cjs": javaScript, ".java": java, ".c": plainC, ".go": golang,
		".cpp": cPlusPlus, ".cc": cPlusPlus, ".cxx": cPlusPlus, ".c++": cPlusPlus, ".hpp": cPlusPlus, ".h": cPlusPlus,
	}
)

// A File is a user's source, built and ready to run. It must be closed.
type File struct {
	// Path is as the user gave it, and Wanted the function that they named, or "".
	Path, Wanted string
	Searches     []*Search
	Tables       []*Table
	// Others are the functions that look like searches, but are not checked, each with the reason.
	Others []string

	language   *language
	dir, copy  string
	signatures []signature
	// checked starts a runner with whatever checks the language can add, and fast one without.
	checked, fast []string
}

// A ShownError has several lines, which are to be shown as they are.
type ShownError string

func (e ShownError) Error() string { return string(e) }

// splitName parts FILE[:NAME]. A name may have colons of its own, and so may a path.
func splitName(spec string) (file, name string) {
	for at := range spec {
		if spec[at] == ':' && byExtension[strings.ToLower(filepath.Ext(spec[:at]))] != nil {
			if _, err := os.Stat(spec); err != nil {
				return spec[:at], spec[at+1:]
			}
		}
	}
	return spec, ""
}

// Open builds FILE[:NAME], and finds its searches and tables. That runs the file's code.
func Open(ctx context.Context, spec string) (*File, error) {
	f := new(File)
	f.Path, f.Wanted = splitName(spec)
	source, err := readSource(f.Path)
	if err != nil {
		return nil, err
	}
	if f.language = byExtension[strings.ToLower(filepath.Ext(f.Path))]; f.language == nil {
		return nil, fmt.Errorf("cannot tell the language of %s; its name must end in one of %s",
			f.Path, strings.Join(slices.Sorted(maps.Keys(byExtension)), " "))
	}
	if f.dir, err = os.MkdirTemp("", "needlebench-function-"); err != nil {
		return nil, err
	}

	building, cancel := context.WithTimeoutCause(ctx, buildTime,
		fmt.Errorf("building %s took over %v", f.Path, buildTime))
	defer cancel()
	if err = os.Mkdir(f.in(scratch), 0o777); err == nil {
		err = f.language.build(building, f, source)
	}
	if building.Err() != nil {
		err = context.Cause(building)
	}
	if err == nil {
		err = f.recognize(ctx)
	}
	if err != nil {
		f.Close()
		return nil, err
	}
	return f, nil
}

// Close removes what was built.
func (f *File) Close() { os.RemoveAll(f.dir) }

// Language returns its name.
func (f *File) Language() string { return f.language.name }

// readSource returns UTF-8 with plain line ends. A comment in another encoding is no reason to refuse a file.
func readSource(path string) (string, error) {
	file, err := os.Open(path)
	if err != nil {
		return "", err
	}
	defer file.Close()
	content, err := io.ReadAll(io.LimitReader(file, maxSource+1))
	if err != nil {
		return "", err
	}
	if len(content) > maxSource {
		return "", fmt.Errorf("%s is larger than the limit of 1 MiB", path)
	}
	if content, err = plaintext.Clean(content); err != nil {
		return "", fmt.Errorf("%s %w", path, err)
	}
	// A page that code is copied from often has no-break spaces in its indentation.
	plain := strings.ReplaceAll(strings.ToValidUTF8(string(content), "?"), "\u00a0", " ")
	if strings.TrimSpace(plain) == "" {
		return "", fmt.Errorf("%s is empty", path)
	}
	return plain + "\n", nil
}

func (f *File) in(name string) string { return filepath.Join(f.dir, name) }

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

// embedded returns a file of the glue, or else of the protocol's pieces.
func embedded(name string) string {
	content, err := glue.ReadFile("glue/" + name)
	if errors.Is(err, fs.ErrNotExist) {
		content, _ = engines.Pieces.ReadFile(name) // a test builds every language
	}
	return string(content)
}

func (f *File) unpack(names ...string) error {
	for _, name := range names {
		if err := f.write(path.Base(name), embedded(name)); err != nil {
			return err
		}
	}
	return nil
}

// findTool returns the first of the programs that is installed.
func (f *File) findTool(programs ...string) (string, error) {
	for _, program := range programs {
		if found, err := exec.LookPath(program); err == nil {
			return found, nil
		}
	}
	return "", fmt.Errorf("%s is %s, which needs %s on the PATH",
		f.Path, f.language.name, strings.Join(programs, " or "))
}

// run returns all that a command prints.
func (f *File) run(ctx context.Context, command ...string) (string, error) {
	var output strings.Builder
	cmd := child.New(ctx, command...)
	cmd.Dir, cmd.Stdout, cmd.Stderr = f.dir, &output, &output
	cmd.Env = append(os.Environ(), "GOFLAGS=", "GOWORK=off", "GOTOOLCHAIN=local",
		"GOPROXY=off", "CGO_ENABLED=0", "TMPDIR="+f.in(scratch))
	err := cmd.Run()
	return output.String(), err
}

// asUsers puts the user's own path in place of the copy's.
func (f *File) asUsers(output string) string {
	return strings.NewReplacer(f.copy, f.Path, f.dir+string(filepath.Separator), "").Replace(output)
}

// doesNotBuild shows the start of a compiler's complaints.
func (f *File) doesNotBuild(output string, err error) error {
	const mostLines = 20
	lines := strings.Split(strings.TrimSpace(f.asUsers(output)), "\n")
	if strings.TrimSpace(output) == "" {
		lines = []string{err.Error()}
	}
	return ShownError(fmt.Sprintf("%s does not compile:\n%s",
		f.Path, strings.Join(lines[:min(len(lines), mostLines)], "\n")))
}

// command starts a runner for a binding.
func (f *File) command(runner []string, spec string, abilities ...string) []string {
	folder, _ := filepath.Abs(filepath.Dir(f.Path)) // it has been read
	return slices.Concat(runner, []string{f.copy, folder, spec, strings.Join(abilities, " ")})
}

// list asks the glue for the signatures, in a language that can look at itself.
func (f *File) list(ctx context.Context) error {
	output, err := f.run(ctx, f.command(f.checked, "list")...)
	if err != nil {
		return f.doesNotBuild(output, err)
	}
	for line := range bytes.Lines([]byte(output)) {
		var s signature
		if encoded, isOne := bytes.CutPrefix(line, []byte("@function ")); isOne && json.Unmarshal(encoded, &s) == nil {
			f.signatures = append(f.signatures, s)
		}
	}
	return nil
}

var (
	// sanitized are the words in which a C or C++ program's checks say what went wrong.
	sanitized = regexp.MustCompile(`runtime error: .*|Assertion .* failed|(?:AddressSanitizer: )[\w-]+|terminate called.*\n.*|fatal error: .*`)
	exitNote  = regexp.MustCompile(`^exit status \d+: `)
)

// Explain returns what a runner's failure says, in brief, and the user's line that it names, or 0.
func (f *File) Explain(failure string) (problem string, line int) {
	place := regexp.MustCompile(` ?\(?` + regexp.QuoteMeta(f.copy) + `:(\d+)\)?`)
	if found := place.FindStringSubmatch(failure); found != nil {
		line, _ = strconv.Atoi(found[1])
	}
	if words := sanitized.FindString(failure); words != "" {
		failure = strings.TrimPrefix(strings.TrimPrefix(words, "AddressSanitizer: "), "runtime error: ")
	}
	failure = exitNote.ReplaceAllString(place.ReplaceAllString(failure, ""), "")
	return fmt.Sprintf("%.200s", strings.Join(strings.Fields(f.asUsers(failure)), " ")), line
}
