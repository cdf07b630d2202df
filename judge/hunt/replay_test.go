package hunt

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/needlebench/needlebench/bench"
	"github.com/needlebench/needlebench/bench/benchfile"
)

func TestAFullDiskLeavesNothingToBlockTheNextHunt(t *testing.T) {
	dir := t.TempDir()
	if _, err := os.Stat("/dev/full"); err != nil || os.Symlink("/dev/full", filepath.Join(dir, suiteFile)) != nil {
		t.Skip("no device stands in for a full disk")
	}
	results, err := os.Create(filepath.Join(dir, "bench.txt"))
	if err != nil {
		t.Fatal(err)
	}
	defer results.Close()
	found := &finding{Measurement: bench.Measurement{Status: benchfile.OK}, files: map[string][]byte{textFile: []byte("text")}}
	err = (&summary{Config: Config{Results: results}, findings: []*finding{found}}).save()
	if left, _ := filepath.Glob(filepath.Join(dir, "worst.*")); err == nil || left != nil {
		t.Errorf("got %v, and %v is left", err, left)
	}
}
