package report

import (
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/needlebench/needlebench/bench/benchfile"
)

// A fakeRun writes a bench.txt with made-up times.
type fakeRun struct {
	strings.Builder
	control float64
}

func newRun(cpu, host string) *fakeRun {
	r := &fakeRun{control: 1000}
	r.record(benchfile.Record{Run: &benchfile.Run{Format: 1, Machine: benchfile.Machine{CPU: cpu, Host: host}}})
	return r.workload("adversarial", "hash")
}

func (r *fakeRun) record(record benchfile.Record) *fakeRun {
	encoded, _ := json.Marshal(record)
	fmt.Fprintf(r, "%s%s\n", benchfile.RecordPrefix, encoded)
	return r
}

func (r *fakeRun) workload(kind, hash string) *fakeRun {
	return r.record(benchfile.Record{Case: &benchfile.Case{Kind: kind, Hash: hash}})
}

const fakeN = 1 << 20

func count(corpus string, m int, algorithm string) benchfile.Name {
	return benchfile.Name{Op: "count", CaseID: benchfile.CaseID{Corpus: corpus, N: fakeN, M: m, K: 1}, Algorithm: algorithm}
}

// timed adds six samples, within 3% of nsPerByte.
func (r *fakeRun) timed(name benchfile.Name, nsPerByte float64) *fakeRun {
	return r.timedWith(benchfile.Cell{}, name, nsPerByte)
}

func (r *fakeRun) timedWith(cell benchfile.Cell, name benchfile.Name, nsPerByte float64) *fakeRun {
	cell.Name, cell.Status, cell.Answer, cell.Bytes = name.String(), benchfile.OK, new(1), float64(name.N)
	r.record(benchfile.Record{Cell: &cell})
	for _, jitter := range []float64{1.01, 0.97, 1.03, 0.99, 1.02, 0.98} {
		fmt.Fprintf(r, "Benchmark%s 1 %.0f ns/op %.0f control-ns\n", name, nsPerByte*float64(name.N)*jitter, r.control)
	}
	return r
}

func (r *fakeRun) failed(name benchfile.Name, status benchfile.Status) *fakeRun {
	return r.record(benchfile.Record{Cell: &benchfile.Cell{Name: name.String(), Status: status, Detail: name.Algorithm}})
}

func (r *fakeRun) save(t testing.TB) string {
	return saveText(t, r.record(benchfile.Record{End: true}).String())
}

func saveText(t testing.TB, text string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "bench.txt")
	if err := os.WriteFile(path, []byte(text), 0o666); err != nil {
		t.Fatal(err)
	}
	return path
}

func readFile(t testing.TB, path ...string) string {
	t.Helper()
	content, err := os.ReadFile(filepath.Join(path...))
	if err != nil {
		t.Fatal(err)
	}
	return string(content)
}

func mustRead(t testing.TB, paths ...string) *Report {
	t.Helper()
	r, err := Read(paths...)
	if err != nil {
		t.Fatal(err)
	}
	return r
}

// wantText ignores how the words are spaced.
func wantText(t *testing.T, text string, wanted ...string) {
	t.Helper()
	for _, want := range wanted {
		if !strings.Contains(strings.Join(strings.Fields(text), " "), want) {
			t.Errorf("%q is missing from:\n%.3000s", want, text)
		}
	}
}

func markdownOf(t *testing.T, r *Report) string {
	t.Helper()
	dir := t.TempDir()
	if err := r.Save(dir); err != nil {
		t.Fatal(err)
	}
	return readFile(t, dir, "report.md")
}
