package function

import (
	"os"
	"os/exec"
	"path/filepath"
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
	f, err := Open(t.Context(), path+suffix)
	if err != nil {
		return strings.ReplaceAll(err.Error(), path, name)
	}
	defer f.Close()
	var lines []string
	for _, s := range f.Searches {
		lines = append(lines, s.Describe()+" "+strings.Join(s.Dialect.Words(), " "))
	}
	for _, table := range f.Tables {
		lines = append(lines, table.Describe())
	}
	return strings.Join(slices.Concat(lines, f.Others), "\n")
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
	got := describe(t, "two.py", []byte(twoSearches), ":other")
	if !strings.Contains(got, "no function named other") || !strings.Contains(got, "first(s, p), many(s, p)") ||
		!strings.Contains(got, "two.py:NAME") {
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
	if _, err := Open(t.Context(), path); err == nil || !strings.Contains(err.Error(), "needs javac") {
		t.Error(err)
	}
}
