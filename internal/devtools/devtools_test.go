// Package devtools is a module of its own, so that nobody who imports a matcher depends on
// a browser driver or a linter. It has the tests that need such things, and pins staticcheck.
package devtools

import (
	"os/exec"
	"testing"
)

func onlyInTestLong(t *testing.T) {
	t.Helper()
	if testing.Short() {
		t.Skip("make test-long runs this")
	}
}

func run(t *testing.T, dir string, command ...string) string {
	t.Helper()
	cmd := exec.Command(command[0], command[1:]...)
	cmd.Dir = dir
	out, err := cmd.CombinedOutput()
	if err != nil {
		t.Fatalf("%v: %v\n%s", command, err, out)
	}
	return string(out)
}
