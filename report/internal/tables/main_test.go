package main

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/needlebench/needlebench/algorithms/catalog"
	"github.com/needlebench/needlebench/bench/benchfile"
)

func TestTablesAreNarrowAndLeaveNobodyOut(t *testing.T) {
	names := []string{`odd "name"-8`}
	for _, algorithm := range catalog.All() {
		names = append(names, algorithm.Name)
	}
	var file strings.Builder
	for _, corpus := range []string{"prose", strings.Repeat("long", 20)} {
		for i, algorithm := range names {
			name := benchfile.Name{Op: "count", CaseID: benchfile.CaseID{Corpus: corpus, N: 1 << 30, M: 4096, K: 10000}, Algorithm: algorithm}
			for sample := range 6 {
				fmt.Fprintf(&file, "Benchmark%s 1 %d ns/op\n", name, (100+sample)<<i)
			}
		}
	}
	path := filepath.Join(t.TempDir(), "bench.txt")
	if err := os.WriteFile(path, []byte(file.String()), 0o666); err != nil {
		t.Fatal(err)
	}
	text, err := tables(path)
	if err != nil || width(text) > 160 {
		t.Fatalf("%v; %d columns wide:\n%s", err, width(text), text)
	}
	for _, name := range append(names[1:], `odd%20"name"%2D8`) {
		if !strings.Contains(text, " "+name+" ") {
			t.Errorf("%s has no column", name)
		}
	}
	if !strings.HasPrefix(text, "== ns/op: strings-index, naive, kmp-length\n") {
		t.Errorf("the tables open with %.80q", text)
	}
}
