package cli

import (
	"encoding/json"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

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
	if err := json.Unmarshal([]byte(output), &result); err != nil || status != exitFinding || *result.Right {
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

func TestLongTheTutorialAndTheRaceOfTheManual(t *testing.T) {
	onlyInTestLong(t)
	needTool(t, "python3")
	needTool(t, "node")
	manual := read(t, "../../docs/check.md")
	output, status := checkIn(t, "tutorial.md", read(t, "../../docs/examples/tutorial.md"), "tutorial.md", "--right-only")
	if _, verdict, _ := strings.Cut(output, "Right?"); status != exitFinding || !strings.Contains(manual, strings.Split(verdict, "\n")[0]) {
		t.Errorf("status %d: %s", status, output)
	}

	output = run(t, "../../docs/examples/race", "needlebench", "run", "--profile", "classic", "--count", "1", "--verify-time", "0", "--out", t.TempDir(),
		"--function", "kmp.py", "--function", "naive.py", "--function", "kmp.go")
	for _, row := range []string{`kmp.py \(yours\)( +[\d.]+ ms ‡){5}`, `naive.py \(yours\)( +[\d.,]+ ms){5}`, `kmp.go \(yours\)( +[\d.]+ ms){5}`} {
		if !regexp.MustCompile(row).MatchString(output) {
			t.Errorf("no row is like %s:\n%s", row, output)
		}
	}
}
