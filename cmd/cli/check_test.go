package cli

import (
	"encoding/json"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/txtar"

	"github.com/needlebench/needlebench/judge/check"
)

// checkIn runs check in a folder of its own, in which it must leave nothing new.
func checkIn(t *testing.T, name, source string, arguments ...string) (output string, status int) {
	t.Helper()
	dir := t.TempDir()
	if err := os.WriteFile(filepath.Join(dir, name), []byte(source), 0o666); err != nil {
		t.Fatal(err)
	}
	cmd := exec.Command("needlebench", append([]string{"check"}, arguments...)...)
	cmd.Dir = dir
	printed, _ := cmd.CombinedOutput()
	if left, _ := os.ReadDir(dir); len(left) != 1 {
		t.Errorf("it left %v", left)
	}
	return string(printed), cmd.ProcessState.ExitCode()
}

func TestTheExampleOfTheManual(t *testing.T) {
	t.Parallel()
	needTool(t, "python3")
	output, status := checkIn(t, "kmp.py", read(t, "../../docs/examples/kmp.py"), "kmp.py", "--json")
	var result check.Result
	if err := json.Unmarshal([]byte(output), &result); err != nil || status != exitFinding || result.Right {
		t.Fatalf("status %d, %v: %s", status, err, output)
	}
	example := result.Counterexample
	if example.Text != "ababaababaa" || example.Pattern != "ababaa" || result.Linear != nil && !*result.Linear {
		t.Error(output)
	}
	for _, f := range result.Functions {
		if !strings.Contains(read(t, "../../docs/check.md"), f.Counterexample.Problem) {
			t.Errorf("docs/check.md lacks %s", f.Counterexample.Problem)
		}
	}
}

// Each file of the archive opens with a comment that has the exit status, and then one
// for each thing that check must say.
func TestLongCheck(t *testing.T) {
	onlyInTestLong(t)
	archive, err := txtar.ParseFile("testdata/check.txtar")
	if err != nil {
		t.Fatal(err)
	}
	tools := map[string]string{
		".py": "python3", ".js": "node", ".java": "javac", ".c": "cc", ".cpp": "c++", ".go": "go",
	}
	for _, file := range archive.Files {
		t.Run(file.Name, func(t *testing.T) {
			t.Parallel()
			needTool(t, tools[filepath.Ext(file.Name)])
			output, status := checkIn(t, file.Name, string(file.Data), file.Name)
			for line := range strings.Lines(string(file.Data)) {
				_, wanted, isWanted := strings.Cut(strings.TrimSpace(line), " says: ")
				if isWanted && !strings.Contains(output, wanted) {
					t.Errorf("it does not say %q:\n%s", wanted, output)
				}
			}
			if !strings.Contains(string(file.Data), "exits with "+string(rune('0'+status))) {
				t.Errorf("exit status %d:\n%s", status, output)
			}
		})
	}
}
