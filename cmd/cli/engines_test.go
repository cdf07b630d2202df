package cli

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"runtime"
	"strings"
	"testing"

	"github.com/kballard/go-shellquote"
)

// needTool skips the test without a program, except in CI, which installs them all.
func needTool(t *testing.T, program string) {
	t.Helper()
	_, err := exec.LookPath(program)
	if err != nil && os.Getenv("CI") != "" {
		t.Fatal(err)
	}
	if err != nil {
		t.Skipf("skipped, as there is no %s", program)
	}
}

func onlyInTestLong(t *testing.T) {
	t.Helper()
	if testing.Short() {
		t.Skip("make test-long runs this")
	}
}

// documentedRunner saves the runner of the manual, with each old text changed to a new
// one, and returns its --engine flag.
func documentedRunner(t *testing.T, oldAndNew ...string) string {
	t.Helper()
	needTool(t, "python3")
	_, rest, _ := strings.Cut(read(t, "../../docs/engines.md"), "```python\n")
	source, _, _ := strings.Cut(rest, "```")
	path := filepath.Join(t.TempDir(), "kmp.py")
	if err := os.WriteFile(path, []byte(strings.NewReplacer(oldAndNew...).Replace(source)), 0o666); err != nil {
		t.Fatal(err)
	}
	return "--engine=kmp=" + shellquote.Join("python3", path)
}

func TestTheDocumentedRunnerIsMeasured(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	run(t, dir, "needlebench", "run", documentedRunner(t), "--algorithms", "kmp", "--corpus", "all-match", "--n", "100", "--m", "4",
		"--draws", "1", "--op", "all,compile", "--count", "1", "--verify-time", "500ms", "--out", "out")
	summary := read(t, dir, "out", "summary.json")
	for _, want := range []string{`"op":"all".*"status":"ok","answer":97,`, `"op":"compile".*"status":"ok","answer":25,`} {
		if !regexp.MustCompile(want).MatchString(summary) {
			t.Errorf("no %s in %s", want, summary)
		}
	}
}

func TestVerifySeesAnEnginesPositions(t *testing.T) {
	t.Parallel()
	engine := documentedRunner(t, "i + 1 - k", "i + 2 - k")
	out, _ := exec.Command("needlebench", "verify", engine).Output()
	if want := "got all = [{Pattern:0 Start:1 End:2}], want [{Pattern:0 Start:0 End:1}]"; !strings.Contains(string(out), want) {
		t.Errorf("%s", out)
	}
}

func TestLongVerifyEngines(t *testing.T) {
	onlyInTestLong(t)
	t.Parallel()
	const fallback, step = " k and pattern[i] != pattern[k]:\n            k = table[k - 1]", "k += byte == pattern[k]"
	for name, c := range map[string]struct{ flag, want string }{
		"sound": {documentedRunner(t), `^ok    kmp\n +tried: every small input.*\n +not checked: sets of patterns;`},
		"wrong table": {
			documentedRunner(t, "while"+fallback, "if"+fallback),
			`^FAIL  kmp: got all.*\ntext "[ab]{1,16}", patterns \["[ab]{1,8}"\]`,
		},
		"hangs": {
			documentedRunner(t, step, step+"\n        while byte == 0: pass"),
			`^FAIL  kmp: in all, a call hangs\ntext ".*\\x00`,
		},
		"only counts": {
			"--engine=sound=test-runner escaped",
			`^ok    sound\n.*\n +not checked: positions; overlaps; sets of patterns;`,
		},
		"wrong count": {
			"--engine=narrow=test-runner short-sighted",
			`^FAIL  narrow: got count-disjoint = .*\ntext strings.Repeat`,
		},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			if out, _ := exec.Command("needlebench", "verify", c.flag).Output(); !regexp.MustCompile(c.want).Match(out) {
				t.Errorf("want %s, got:\n%.2000s", c.want, out)
			}
		})
	}
}

const everyOperation = "contains,find,count,count-disjoint,which,all,find-all,compile"

// runEveryOperation fails if any answer is wrong, and returns how many of each engine's cells were measured.
func runEveryOperation(t *testing.T, dir string, arguments ...string) (measured map[string]int) {
	t.Helper()
	out := filepath.Join(t.TempDir(), "out")
	run(t, dir, append([]string{
		"needlebench", "run", "--algorithms", "naive", "--corpus", "log-keywords", "--n", "16KiB", "--k", "1,20",
		"--op", everyOperation, "--count", "1", "--draws", "2", "--timeout", "10s", "--out", out,
	}, arguments...)...)
	measured = map[string]int{}
	for _, cell := range regexp.MustCompile(`"algorithm":"([^"]+)","status":"ok"`).FindAllStringSubmatch(read(t, out, "summary.json"), -1) {
		measured[cell[1]]++
	}
	return measured
}

func TestGoRunnerTakesEveryOperationAndMode(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	run(t, ".", "go", "build", "-o", filepath.Join(dir, "runner.exe"), "../../bench/engines/go")
	for _, options := range []string{"--ignore-case --words --longest", "--unicode --chunk 7"} {
		flags := append(strings.Fields(options), "--engine", "go=./runner.exe aho-corasick", "--verify-time", "300ms")
		if measured := runEveryOperation(t, dir, flags...); measured["go"] != 16 {
			t.Errorf("with %s, got %v cells", options, measured)
		}
	}
}

func TestLongShippedRunners(t *testing.T) {
	onlyInTestLong(t)
	t.Parallel()
	for _, program := range []string{"sh", "g++", "python3", "node", "javac"} {
		needTool(t, program)
	}
	build := exec.Command("sh", "bench/engines/build.sh")
	build.Dir, build.Env = "../..", append(os.Environ(), "CARGO_NET_OFFLINE=true")
	printed, err := build.Output()
	engines, splitErr := shellquote.Split(string(printed))
	if err != nil || splitErr != nil {
		t.Fatal(err, splitErr)
	}
	asCpp := filepath.Join(t.TempDir(), "memmem")
	run(t, "../..", "g++", "-x", "c++", "-Wall", "-Wextra", "-Werror", "-o", asCpp, "bench/engines/c/memmem.c")

	measured := runEveryOperation(t, "../..", append(engines, "--engine", "c++="+asCpp, "--verify-time", "2s")...)
	want := map[string]int{"c-memmem": 7, "c++": 7, "python": 7, "node": 7, "java": 7}
	if os.Getenv("CI") != "" {
		want["rust-memchr"], want["rust-aho-corasick"], want["rust-aho-corasick-dfa"], want["rust-packed"] = 8, 16, 16, 16
	}
	if os.Getenv("CI") != "" && runtime.GOARCH == "amd64" {
		want["hyperscan"] = 16
	}
	for engine, cells := range want {
		if measured[engine] != cells {
			t.Errorf("%s has %d cells, want %d", engine, measured[engine], cells)
		}
	}

	streamed := runEveryOperation(t, "../..", append(engines, "--chunk", "7", "--verify-time", "2s")...)
	if streamed["hyperscan"] != measured["hyperscan"] || streamed["python"] != 0 || (streamed["rust-aho-corasick"] > 0) != (measured["rust-aho-corasick"] > 0) {
		t.Errorf("only Hyperscan and Rust's aho-corasick take a stream, but the cells are %v", streamed)
	}
}
