package function

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/needlebench/needlebench/internal/names"
)

func TestJavaIsCompletedWithItsLinesInPlace(t *testing.T) {
	for source, want := range map[string]string{
		"public class A {\n}\n":              "class A {\n}\n",
		"int f() {\n}\nprivate class B {}\n": "class Solution { int f() {\n}\nstatic class B {}\n}\n",
		"int f() {\nclass Local {}\n}\n":     "class Solution { int f() {\nclass Local {}\n}\n}\n",
	} {
		if got := strings.Replace(completeJava(source), usualImports, "", 1); got != want {
			t.Errorf("%q: got %q, want %q", source, got, want)
		}
	}
}

func TestJavaTakesOnlyTheNeighboursThatItUses(t *testing.T) {
	dir := t.TempDir()
	for name, source := range map[string]string{
		"Main.java": "class Main { Table table; }", "Table.java": "class Table { Node first; }", "Shared.java": "class Node {}",
		"Draft.java": "class Table {}", "Unused.java": "class Unused {}", "Elsewhere.java": "package other; class Node {}",
	} {
		if err := os.WriteFile(filepath.Join(dir, name), []byte(source), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	d, err := Read(filepath.Join(dir, "Main.java"))
	if err != nil {
		t.Fatal(err)
	}
	paths, err := (&File{Source: d.Sources[0], dir: t.TempDir()}).javaNeighbours("class Main { Table table; }")
	if got := names.Of(paths, filepath.Base); err != nil || !slices.Equal(got, []string{"Table.java", "Shared.java"}) {
		t.Errorf("got %v, %v", got, err)
	}
}
