package cli

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/rogpeppe/go-internal/testscript"

	"github.com/needlebench/needlebench/algorithms/catalog"
	"github.com/needlebench/needlebench/cmd/cli/internal/planted"
	"github.com/needlebench/needlebench/corpus"
)

func TestMain(m *testing.M) {
	testscript.Main(m, map[string]func(){
		"needlebench": func() { Main() },
		"planted":     func() { Main(planted.All()...) },
		"fake-engine": fakeEngine,
		"test-runner": testRunner,
		"our-runner":  ourRunner,
	})
}

// fakeEngine behaves as its argument says. Any other argument is its output.
func fakeEngine() {
	switch how := os.Args[1]; how {
	case "hang":
		time.Sleep(time.Hour)
	case "die", "decline":
		fmt.Fprintln(os.Stderr, map[string]string{"die": "<oops>", "decline": "only supports one needle"}[how])
		os.Exit(3)
	case "blurt":
		fmt.Fprintln(os.Stderr, "only supports", os.Args)
		os.Exit(3)
	case "flood":
		for {
			fmt.Print(strings.Repeat("1,1\n", 1000))
		}
	default:
		fmt.Println(how)
	}
}

func TestScripts(t *testing.T) {
	t.Parallel()
	bin := t.TempDir()
	buildBenchstat(t, bin)
	testscript.Run(t, testscript.Params{
		Dir: "testdata/script",
		Setup: func(env *testscript.Env) error {
			env.Setenv("BENCHSTAT", bin)
			program, err := exec.LookPath("needlebench") // for a script that empties the PATH
			env.Setenv("NEEDLEBENCH", program)
			return err
		},
		Cmds: map[string]func(*testscript.TestScript, bool, []string){
			// says TEXT checks the last standard output, however that is spaced and wrapped.
			"says": func(ts *testscript.TestScript, _ bool, args []string) {
				if !strings.Contains(strings.Join(strings.Fields(ts.ReadFile("stdout")), " "), args[0]) {
					ts.Fatalf("it does not say %q", args[0])
				}
			},
			// exits STATUS COMMAND... runs a command and checks its exit status.
			"exits": func(ts *testscript.TestScript, _ bool, args []string) {
				status := "exit status 0"
				if err := ts.Exec(args[1], args[2:]...); err != nil {
					status = err.Error()
				}
				if status != "exit status "+args[0] {
					ts.Fatalf("got %s, want %s", status, args[0])
				}
			},
		},
	})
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

func buildBenchstat(t *testing.T, dir string) {
	t.Helper()
	run(t, ".", "go", "build", "-o", dir, "golang.org/x/perf/cmd/benchstat")
}

func read(t *testing.T, path ...string) string {
	t.Helper()
	content, err := os.ReadFile(filepath.Join(path...))
	if err != nil {
		t.Fatal(err)
	}
	return string(content)
}

func TestLongExampleInAnotherModule(t *testing.T) {
	if testing.Short() {
		t.Skip("make test-long runs this")
	}
	t.Parallel()
	const module = "github.com/needlebench/needlebench"
	root, _ := filepath.Abs("../..")
	dir := t.TempDir()
	clone, _ := filepath.Rel(dir, root) // as the docs have it, and as no copy of the module elsewhere could follow
	goMod := strings.Replace(read(t, root, "go.mod"), "module "+module, "module mine", 1) +
		fmt.Sprintf("require %s v0.0.0\nreplace %[1]s => %q\n", module, clone)
	for name, content := range map[string]string{"main.go": read(t, "example/main.go"), "go.mod": goMod, "go.sum": read(t, root, "go.sum")} {
		if err := os.WriteFile(filepath.Join(dir, name), []byte(content), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	run(t, dir, "go", "build", "-o", "mine.exe", ".")
	mine := []string{filepath.Join(dir, "mine.exe"), "run", "--algorithms", "mine", "--corpus", "all-match", "--n", "100", "--m", "4", "--layouts", "2", "--verify-time", "0"}
	run(t, dir, append(mine, "--out", "out")...)
	if page := read(t, dir, "out", "report.md"); !strings.Contains(page, "2 link orders") {
		t.Error(page)
	}
	if summary := read(t, dir, "out", "summary.json"); !strings.Contains(summary, `"algorithm":"mine","status":"ok","answer":97`) {
		t.Error(summary)
	}
	checkRevisions(t, dir)
	changed := strings.Replace(read(t, dir, "main.go"), `"mine"`, `"mind"`, 1)
	if err := os.WriteFile(filepath.Join(dir, "main.go"), []byte(changed), 0o666); err != nil {
		t.Fatal(err)
	}
	out, err := exec.Command(mine[0], append(mine[1:], "--out", filepath.Join(dir, "stale"))...).CombinedOutput()
	if err == nil || !strings.Contains(string(out), "does not build into it") {
		t.Errorf("with changed source: %v: %s", err, out)
	}
}

// checkRevisions takes a module whose matcher the stock program does not know.
func checkRevisions(t *testing.T, dir string) {
	sound := read(t, dir, "main.go")
	commit := func(source string) {
		if err := os.WriteFile(filepath.Join(dir, "main.go"), []byte(source), 0o666); err != nil {
			t.Fatal(err)
		}
		run(t, dir, "git", "add", "main.go", "go.mod", "go.sum")
		run(t, dir, "git", "-c", "user.name=test", "-c", "user.email=test@example.com", "commit", "-m", "change")
	}
	run(t, dir, "git", "init")
	commit(sound)
	commit(regexp.MustCompile(`"mine", \S+\)\)`).ReplaceAllString(sound, `"mine", func(t, p []byte) int { return bytes.Index(t[:0], p) }))`))
	said := run(t, dir, "sh", "-c", "needlebench compare --binaries HEAD~1 HEAD --algorithms MINE --corpus all-match --n 100 --m 4 --layouts 1 --out diff; echo status $?")
	if !regexp.MustCompile(`Broke +mine.*\(wrong\)`).MatchString(said) || !strings.Contains(said, "status 1") {
		t.Error(said)
	}
	commit(sound)
}

func TestSetLibraryExample(t *testing.T) {
	if source := read(t, "example/sets/main.go"); !strings.Contains(read(t, "../../docs/algorithms.md"), source[strings.Index(source, "package main"):]) {
		t.Error("docs/algorithms.md does not show the example as it is")
	}
	dir := t.TempDir()
	run(t, ".", "go", "build", "-o", filepath.Join(dir, "mine.exe"), "./example/sets")
	run(t, dir, filepath.Join(dir, "mine.exe"), "run", "--algorithms", "mine", "--corpus", "all-match", "--n", "100", "--m", "4", "--count", "1", "--verify-time", "300ms", "--out", "out")
	summary := read(t, dir, "out", "summary.json")
	if !regexp.MustCompile(`"algorithm":"mine","status":"ok","answer":97,.*"derived":true`).MatchString(summary) {
		t.Error(summary)
	}
}

func TestDataFlowsOneWay(t *testing.T) {
	for packages, forbidden := range map[string]string{
		"./algorithms/...": `needlebench/(corpus|bench|report|judge|cmd)|gonum|cobra`,
		"./corpus/...":     `needlebench/needlebench/(algorithms|bench|report|judge|cmd)`,
		"./report/...":     `needlebench/needlebench/(algorithms|corpus|judge|cmd)`,
		"./bench/...":      `needlebench/needlebench/(report|judge|cmd)`,
		"./judge/...":      `needlebench/needlebench/cmd|cobra`,
		"./internal/...":   `needlebench/needlebench/(algorithms|corpus|bench|report|judge|cmd)`,
	} {
		if found := regexp.MustCompile(forbidden).FindString(run(t, "../..", "go", "list", "-deps", packages)); found != "" {
			t.Errorf("%s imports %s", packages, found)
		}
	}
}

// go mod tidy records what the tests of each imported package need, too.
func TestImportingAdaptiveBringsInOneModule(t *testing.T) {
	const module = "{{with .Module}}{{if not .Main}}{{.Path}}{{end}}{{end}}"
	ours := strings.Fields(run(t, "../..", "go", "list", "-deps", "-f", "{{if not .Standard}}{{.ImportPath}}{{end}}", "./algorithms/adaptive"))
	for _, needed := range strings.Fields(run(t, "../..", append([]string{"go", "list", "-test", "-deps", "-f", module}, ours...)...)) {
		if needed != "golang.org/x/sys" {
			t.Errorf("it needs %s", needed)
		}
	}
}

func TestEveryAlgorithmHasAWorstCase(t *testing.T) {
	for _, algorithm := range catalog.All() {
		if _, err := corpus.Lookup(algorithm.WorstCase); err != nil {
			t.Errorf("%s: %v", algorithm.Name, err)
		}
	}
}

func TestEveryCommandHasAnExample(t *testing.T) {
	for _, command := range new(app).rootCommand().Commands() {
		if !strings.Contains(command.Example, "needlebench "+command.Name()) {
			t.Errorf("%s has no example", command.Name())
		}
	}
}

func TestAnEnginesCommandKeepsWindowsPaths(t *testing.T) {
	for _, c := range []struct{ system, line, want string }{
		{"windows", `C:\tools\runner.exe "\\host\my files\" 'a b'`, `C:\tools\runner.exe|\\host\my files\|a b`},
		{"linux", `my\ runner "a\"b"`, `my runner|a"b`},
	} {
		if words, err := splitCommand(c.line, c.system); err != nil || strings.Join(words, "|") != c.want {
			t.Errorf("on %s, %s gives %q, %v", c.system, c.line, words, err)
		}
	}
}

func TestTheManualsWorkflowHasATrigger(t *testing.T) {
	if !strings.Contains(read(t, "../../docs/running.md"), "```yaml\non: ") {
		t.Error("GitHub takes no workflow without on:")
	}
}
