package function

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"
	"unicode/utf16"

	"github.com/rogpeppe/go-internal/txtar"
)

// describe returns what Open finds in a source, or its error.
func describe(t *testing.T, name string, source []byte, suffix string) string {
	t.Helper()
	tool := map[string]string{".py": "python3", ".js": "node", ".java": "javac", ".c": "cc", ".cpp": "c++", ".go": "go"}[filepath.Ext(name)]
	if _, err := exec.LookPath(tool); err != nil && os.Getenv("CI") == "" {
		t.Skipf("skipped, as there is no %s", tool)
	}
	path := filepath.Join(t.TempDir(), name)
	if err := os.WriteFile(path, source, 0o666); err != nil {
		t.Fatal(err)
	}
	return strings.ReplaceAll(describePath(t, path+suffix), path, name)
}

func describePath(t *testing.T, spec string) string {
	d, err := Read(spec)
	if err != nil {
		return err.Error()
	}
	f, err := Open(t.Context(), d.Sources[0], nil)
	if err != nil {
		return err.Error()
	}
	defer f.Close()
	var lines []string
	for _, found := range f.Functions {
		lines = append(lines, strings.Join(strings.Fields(fmt.Sprint(found.Describe(), " ", found.Dialect.Unit, " ", strings.Join(found.Dialect.Limits(), " "))), " "))
	}
	for _, s := range f.Skipped {
		lines = append(lines, s.Name+" "+s.Why)
	}
	return strings.Join(lines, "\n")
}

// Each file of the archive has a comment for each thing that must be said of it.
func testShapes(t *testing.T, extensions ...string) {
	archive, err := txtar.ParseFile("testdata/shapes.txtar")
	if err != nil {
		t.Fatal(err)
	}
	for _, file := range archive.Files {
		if !slices.Contains(extensions, filepath.Ext(file.Name)) {
			continue
		}
		t.Run(file.Name, func(t *testing.T) {
			t.Parallel()
			got := describe(t, file.Name, file.Data, "")
			for line := range strings.Lines(string(file.Data)) {
				if _, wanted, isWanted := strings.Cut(strings.TrimSpace(line), " says: "); isWanted &&
					!strings.Contains(got, wanted) {
					t.Errorf("it does not say %q:\n%s", wanted, got)
				}
			}
		})
	}
}

func TestShapesOfScripts(t *testing.T) { testShapes(t, ".py", ".js") }

func TestLongShapesOfCompiledCode(t *testing.T) {
	if testing.Short() {
		t.Skip("make test-long runs this")
	}
	testShapes(t, ".java", ".c", ".cpp", ".go")
}

const twoSearches = "def first(s, p):\n    return s.find(p)\n\ndef many(s, p):\n    return s.count(p)\n"

func TestANamePicksOneFunction(t *testing.T) {
	if got := describe(t, "two.py", []byte(twoSearches), ":many"); !strings.HasPrefix(got, "many(s, p), which returns a count, with no") {
		t.Error(got)
	}
	if got := describe(t, "two.py", []byte(twoSearches), ":other"); got != "" {
		t.Error(got)
	}
}

func TestAFileAsEditorsSaveIt(t *testing.T) {
	want := describe(t, "two.py", []byte(twoSearches), "")
	wide := []byte("\xff\xfe")
	for _, unit := range utf16.Encode([]rune(twoSearches)) {
		wide = append(wide, byte(unit), byte(unit>>8))
	}
	for _, source := range []string{"\ufeff" + strings.ReplaceAll(twoSearches, "\n", "\r\n"), string(wide), "# \xd6\xd0\n" + twoSearches} {
		if got := describe(t, "two.py", []byte(source), ""); got != want ||
			!strings.Contains(got, "the first position") {
			t.Errorf("%q gives %s", source, got)
		}
	}
}

func TestAMissingToolchainIsNamed(t *testing.T) {
	path := filepath.Join(t.TempDir(), "A.java")
	if err := os.WriteFile(path, []byte("class A {}"), 0o666); err != nil {
		t.Fatal(err)
	}
	t.Setenv("PATH", "")
	if got := describePath(t, path); !strings.Contains(got, "needs javac") {
		t.Error(got)
	}
}

func TestPythonAsPeopleHaveIt(t *testing.T) {
	real, err := exec.Command("python3", "-c", "import sys; print(sys.executable, end='')").Output()
	if err != nil || runtime.GOOS == "windows" {
		t.Skip("this needs python3 and a shell")
	}
	dir := t.TempDir()
	for name, content := range map[string]string{
		"two.py": twoSearches, ".python-version": "",
		// The first is Windows' stub. The second is a shim that warns, and finds a version only beside the file.
		"python3": "#!/bin/sh\necho 'Python was not found' >&2; exit 49\n",
		"python":  "#!/bin/sh\necho 'pyenv: a warning' >&2; [ -f .python-version ] && exec '" + string(real) + `' "$@"` + "\n",
	} {
		if err := os.WriteFile(filepath.Join(dir, name), []byte(content), 0o777); err != nil {
			t.Fatal(err)
		}
	}
	t.Setenv("PATH", dir)
	t.Setenv("PYTHONSAFEPATH", "1")
	if got := describePath(t, filepath.Join(dir, "two.py")); !strings.Contains(got, "the first position") {
		t.Error(got)
	}
}

func TestLongGoAsPeopleHaveIt(t *testing.T) {
	if testing.Short() {
		t.Skip("make test-long runs this")
	}
	settings := filepath.Join(t.TempDir(), "env")
	if err := os.WriteFile(settings, []byte("GOFLAGS=-race\nGO111MODULE=off\n"), 0o666); err != nil {
		t.Fatal(err)
	}
	t.Setenv("GOENV", settings)
	t.Setenv("GO111MODULE", "off")
	if got := describe(t, "a.go", []byte("func first(s, p string) int { return strings.Index(s, p) }"), ""); !strings.Contains(got, "the first position") {
		t.Error(got)
	}
}
