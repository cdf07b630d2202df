package results

import (
	"fmt"
	"testing"

	"github.com/needlebench/needlebench/bench/benchfile"
)

func TestOnlyRunsOfOneWorkloadOnOneHostArePooled(t *testing.T) {
	name := benchfile.Name{Op: "count", CaseID: benchfile.CaseID{Corpus: "c", N: 100, M: 4, K: 1}, Algorithm: "a"}
	run := func(host, hash string, ns int) string {
		return fmt.Sprintf(`%[1]s{"run":{"format":1,"blocks":1,"machine":{"host":%[2]q}}}
%[1]s{"case":{"corpus":"c","n":100,"m":4,"k":1,"hash":%[3]q}}
Benchmark%[4]s 1 %[5]d ns/op
`, benchfile.RecordPrefix, host, hash, name, ns)
	}
	for second, want := range map[string][2]int{
		run("h", "x", 2): {1, 2}, run("h", "y", 2): {2, 1}, run("i", "x", 2): {2, 1}, run("h", "x", 1): {1, 1},
	} {
		sets, err := merge([]string{run("h", "x", 1), second}, func(text string) (string, error) { return text, nil })
		if err != nil || [2]int{len(sets), len(sets[0].Cells[0].Ns)} != want {
			t.Errorf("%s: got %d sets and %v, want sets and samples of %v", second, len(sets), err, want)
		}
	}
}
