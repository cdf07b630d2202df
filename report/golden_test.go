package report

import (
	"flag"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

var update = flag.Bool("update", false, "rewrite the golden files in testdata/golden")

// The stored run has every kind of case, both cache levels, a caseless case,
// estimates, both kinds of timeout and a wrong answer.
func TestAStoredRunGivesTheSameReport(t *testing.T) {
	const golden = "testdata/golden"
	r := mustRead(t, golden)
	out := t.TempDir()
	if err := r.Save(out); err != nil {
		t.Fatal(err)
	}

	rebuilt := map[string]string{"verdict.txt": r.Verdict()}
	for _, name := range []string{"summary.json", "summary.csv", "report.md"} {
		rebuilt[name] = readFile(t, out, name)
	}

	for name, got := range rebuilt {
		if *update {
			if err := os.WriteFile(filepath.Join(golden, name), []byte(got), 0o666); err != nil {
				t.Fatal(err)
			}
		}
		gotLines := strings.Split(got+"(end)", "\n")
		wantLines := strings.Split(readFile(t, golden, name)+"(end)", "\n")
		for i := range min(len(gotLines), len(wantLines)) {
			if gotLines[i] != wantLines[i] {
				t.Errorf("%s:%d:\n got %.400s\nwant %.400s\nIf that is meant, run the test with -update.", name, i+1, gotLines[i], wantLines[i])
				break
			}
		}
	}
}
