package check

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/txtar"

	"github.com/needlebench/needlebench/judge/problem"
)

var (
	tools = map[string]string{
		".py": "python3", ".md": "python3", ".js": "node", ".mjs": "node", ".ts": "node", ".java": "javac", ".c": "cc", ".cpp": "c++", ".go": "go",
	}
	header = regexp.MustCompile(`exits with (\d)(, timed)?(?:, expecting (\S+))?`)
	wanted = regexp.MustCompile(` says: (.*?)( -->)?\n`)
)

func unpack(t *testing.T) (dir string, archive *txtar.Archive) {
	archive, err := txtar.ParseFile("testdata/cases.txtar")
	if dir = t.TempDir(); err == nil {
		err = txtar.Write(archive, dir)
	}
	if err != nil {
		t.Fatal(err)
	}
	return dir, archive
}

// checkCases takes each file that opens with its exit status, and then has a comment for each thing that check must say.
func checkCases(t *testing.T, isChosen func(name, status string) bool) {
	dir, archive := unpack(t)
	for _, file := range archive.Files {
		head := header.FindStringSubmatch(string(file.Data))
		if head == nil || !isChosen(file.Name, head[0]) {
			continue
		}
		t.Run(file.Name, func(t *testing.T) {
			t.Parallel()
			if _, err := exec.LookPath(tools[filepath.Ext(file.Name)]); err != nil && os.Getenv("CI") == "" {
				t.Skip(err)
			}
			o := Options{RightOnly: head[2] == ""}
			o.Expected, _ = problem.Named(head[3])
			r, _ := o.File(t.Context(), filepath.Join(dir, file.Name))
			said := r.Error
			if len(r.Functions) > 0 {
				said = r.Text()
			}
			isRight := fmt.Sprint(map[Verdict]int{No: 1, CannotTell: 2}[r.Verdict()]) == head[1]
			for _, sentence := range wanted.FindAllStringSubmatch(string(file.Data), -1) {
				isRight = isRight && strings.Contains(said, sentence[1])
			}
			if !isRight {
				t.Errorf("it should exit with %s, and say %q:\n%s", head[1], wanted.FindAllString(string(file.Data), -1), said)
			}
		})
	}
	t.Cleanup(func() {
		for _, file := range archive.Files {
			if now, _ := os.ReadFile(filepath.Join(dir, file.Name)); !slices.Equal(now, file.Data) {
				t.Errorf("%s has been changed", file.Name)
			}
		}
	})
}

// isQuick picks scripts that fail, as a yes takes all of the inputs, and one file for a compiler.
func isQuick(name, status string) bool {
	isScript := tools[filepath.Ext(name)] == "python3" || tools[filepath.Ext(name)] == "node"
	return name == "private.cpp" || isScript && status != "exits with 0" && !strings.Contains(status, "timed") && !slices.Contains([]string{"letters.py", "fromone.js", "separator.js", "lesson.md", "hash.js"}, name)
}

func TestCases(t *testing.T) { checkCases(t, isQuick) }

func TestLongCases(t *testing.T) {
	if testing.Short() {
		t.Skip("make test-long runs this")
	}
	checkCases(t, func(name, status string) bool { return !isQuick(name, status) })
}

func TestCannotTellNamesTheFunctionAndTheCause(t *testing.T) {
	r := Result{Functions: []*Function{{Name: "table", Right: new(true), Linear: new(true)}, {Name: "search", rightDoubt: "waits without end."}}}
	if r.sumUp(""); r.Verdict() != CannotTell || r.Error != "search waits without end." {
		t.Errorf("got %v, %q", r.Verdict(), r.Error)
	}
}

func TestAFolderHasTheWorstVerdict(t *testing.T) {
	if _, err := exec.LookPath("python3"); err != nil && os.Getenv("CI") == "" {
		t.Skip(err)
	}
	files := map[string]string{
		"README.md": "# Solutions\n", "mirror.py": "def mirror(word):\n    return word[::-1]\n", "test_all.py": "broken(", ".hidden/a.py": "broken(",
		"right.py": "from mirror import mirror\ndef repeats(word):\n    return word in mirror(mirror(word + word))[1:-1]\n",
	}
	for _, next := range []struct {
		name, source, row string
		want              Verdict
	}{
		{"notes.txt", "", "mirror.py nothing to judge", Yes},
		{"syntax.py", "def search(", "syntax.py nothing cannot tell – – (does not compile", CannotTell},
		{"deep/wrong.py", "def kmp(text, pattern):\n    return -1\n", `wrong.py find NO – – "a", "a"`, No},
	} {
		files[next.name] = next.source
		archive, dir := new(txtar.Archive), t.TempDir()
		for name, source := range files {
			archive.Files = append(archive.Files, txtar.File{Name: name, Data: []byte(source)})
		}
		txtar.Write(archive, dir)
		entries, _ := Expand([]string{dir})
		results, err := Options{RightOnly: true}.Files(t.Context(), entries, func(*Result) {})
		table := strings.Join(strings.Fields(Table(results)), " ")
		if err != nil || Worst(results) != next.want || !strings.Contains(table, next.row) || !strings.Contains(table, "right.py repetition yes") {
			t.Errorf("with %s it gives %v, and verdict %d:\n%s", next.name, err, Worst(results), Table(results))
		}
	}
}
