package ownfile

import (
	"os"
	"path/filepath"
	"testing"
)

func TestOnlyOurOwnFilesMayBeReplaced(t *testing.T) {
	for content, isOurs := range map[string]bool{"# needlebench report\n": true, "# My notes\n# needlebench report\n": false} {
		dir := t.TempDir()
		if err := WriteNew(dir, "report.md", []byte(content)); err != nil {
			t.Fatal(err)
		}
		if err := Report.Check(dir); (err == nil) != isOurs {
			t.Errorf("%q: got %v", content, err)
		}
		if WriteNew(dir, "report.md", nil) == nil || CheckAbsent(dir, "other", "report.md") == nil || CheckAbsent(dir, "other") != nil {
			t.Error("it takes a file that exists for one that does not, or the reverse")
		}
	}
}

func TestOnlyNewEmptyFoldersAreTidied(t *testing.T) {
	old := t.TempDir()
	used, unused := filepath.Join(old, "used"), filepath.Join(old, "used", "a", "b")
	tidy := WatchFolder(unused)
	os.MkdirAll(unused, 0o777)
	WriteNew(used, "file", nil)
	tidy()
	if left, err := os.ReadDir(used); err != nil || len(left) != 1 || left[0].Name() != "file" {
		t.Errorf("got %v, %v", left, err)
	}
}
