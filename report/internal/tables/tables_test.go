package tables

import (
	"cmp"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/needlebench/needlebench/algorithms/catalog"
	"github.com/needlebench/needlebench/bench/benchfile"
	"github.com/needlebench/needlebench/report/internal/results"
)

func TestTablesAreInWordsAndInOrder(t *testing.T) {
	names := []string{`odd "name"-8`}
	for _, algorithm := range catalog.All() {
		names = append(names, algorithm.Name)
	}
	names = append(names, "strings.Index") // a user's own
	var file strings.Builder
	for _, id := range []benchfile.CaseID{
		{Corpus: "source", N: 1 << 29, M: 16, K: 1}, {Corpus: "prose (caseless)", N: 1025, M: 4096, K: 10000}, {Corpus: "source", N: 1 << 29, M: 4, K: 1},
	} {
		for i, algorithm := range names {
			for sample := range 6 {
				fmt.Fprintf(&file, "Benchmark%s 1 %d ns/op\n", benchfile.Name{Op: "count", CaseID: id, Algorithm: algorithm}, (100+sample)<<i)
			}
		}
	}
	path := filepath.Join(t.TempDir(), "bench.txt")
	if err := os.WriteFile(path, []byte(file.String()), 0o666); err != nil {
		t.Fatal(err)
	}
	sets, err := results.Read(path)
	if err != nil {
		t.Fatal(err)
	}
	bin := t.TempDir()
	if out, err := exec.Command("go", "build", "-o", bin, "golang.org/x/perf/cmd/benchstat").CombinedOutput(); err != nil {
		t.Fatalf("%v: %s", err, out)
	}

	text, err := Of(sets[0], nil, "", filepath.Join(bin, "benchstat"))
	opening := regexp.MustCompile(`^== Time: naive and kmp-length\n\noperation: count\n.* naive .* kmp-length .*\n.*\n` +
		`prose \(caseless\), 1,025 B, 10,000 patterns of up to 4,096 B +205.0n .* \+100.00% .*\n` +
		`source, 512 MiB, a pattern of 4 B .*\nsource, 512 MiB, a pattern of 16 B `)
	if err != nil || !opening.MatchString(text) {
		t.Fatalf("%v; the tables open with:\n%.1500s", err, text)
	}
	spelt := map[string]string{"strings-index": "strings.Index", "strings.Index": `"strings.Index"`}
	for _, name := range names {
		if !regexp.MustCompile(`│ +` + regexp.QuoteMeta(cmp.Or(spelt[name], name)) + ` +│`).MatchString(text) {
			t.Errorf("%s has no column", name)
		}
	}
	for line := range strings.SplitSeq(text, "\n") {
		if utf8.RuneCountInString(line) > 160 {
			t.Fatalf("too wide: %s", line)
		}
	}
}
