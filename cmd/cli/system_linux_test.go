package cli

import (
	"encoding/json"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/needlebench/needlebench/bench/benchfile"
)

const tinyRun = "needlebench run --corpus prose --n 1KiB --m 4 --op count --algorithms naive,strings-index"

func TestAFullStandardOutputFailsAfterTheFilesAreSaved(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	for _, command := range []string{
		tinyRun + " --count 1 --out out", "needlebench report out --out again", "needlebench explain ab abab", "needlebench list",
	} {
		said := run(t, dir, "sh", "-c", command+" >/dev/full; echo status $?")
		if !strings.Contains(said, "cannot write to standard output") || !strings.Contains(said, "status 2") {
			t.Errorf("%s: %s", command, said)
		}
	}
	read(t, dir, "again", "report.html")
}

func TestLongClassicProfile(t *testing.T) {
	onlyInTestLong(t)
	t.Parallel()
	dir := t.TempDir()
	buildBenchstat(t, dir)
	verdict := run(t, dir, "sh", "-c", `PATH="$PWD:$PATH" needlebench run --profile classic --count 2 --out out`)
	firstTable, _, _ := strings.Cut(read(t, dir, "out", "benchstat.txt"), "geomean")
	for _, name := range []string{"naive", "LPS array", "next array", "failure function", "strings.Index", "Aho-Corasick, ours", "Aho-Corasick, cloudflare's"} {
		if !strings.Contains(verdict, name) || !strings.Contains(firstTable, name) {
			t.Errorf("%s is missing from the verdict or from benchstat's first table:\n%s\n%s", name, verdict, firstTable)
		}
	}
	if strings.Contains(verdict, "adaptive") {
		t.Errorf("the profile has other matchers:\n%s", verdict)
	}
}

func TestLongBenchstatBesideTheProgramReadsManyDraws(t *testing.T) {
	onlyInTestLong(t)
	t.Parallel()
	dir := t.TempDir()
	program, err := exec.LookPath("needlebench")
	if err != nil {
		t.Fatal(err)
	}
	run(t, dir, "cp", program, ".")
	buildBenchstat(t, dir)
	run(t, dir, "env", "PATH=", "/bin/sh", "-c", "./"+tinyRun+" --count 1 --draws 10000 --out out")
	read(t, dir, "out", "benchstat.txt")
	run(t, dir, "./benchstat", filepath.Join("out", "bench.txt"))

	draws := 0
	for line := range strings.Lines(read(t, dir, "out", "bench.txt")) {
		var record benchfile.Record
		if json.Unmarshal([]byte(strings.TrimPrefix(line, benchfile.RecordPrefix)), &record) == nil && record.Draws != nil {
			draws += len(record.Draws.Ns)
		}
		if len(line) > 32<<10 {
			t.Errorf("a line has %d bytes", len(line))
		}
	}
	if draws != 2*10_000 {
		t.Errorf("it holds %d draws", draws)
	}
}

func TestAWorkerWithNoMemoryToStartIsCalledThat(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	const starved = "#!/bin/sh\necho 'fatal error: failed to reserve page summary memory' >&2\nexit 2\n"
	if err := os.WriteFile(filepath.Join(dir, "starved"), []byte(starved), 0o777); err != nil {
		t.Fatal(err)
	}
	said := run(t, dir, "sh", "-c", "needlebench compare --binaries starved starved --corpus prose; echo status $?")
	if !strings.Contains(said, "ran out of memory as it started") || !strings.Contains(said, "status 2") {
		t.Error(said)
	}
}

func TestCompareRefusesAProgramOfAnotherRelease(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	const script = "#!/bin/sh\nprintf '\\000needlebench {\"Status\":\"ok\",\"Protocol\":1}\\n'\ncat\n"
	if err := os.WriteFile(filepath.Join(dir, "old"), []byte(script), 0o777); err != nil {
		t.Fatal(err)
	}
	said := run(t, dir, "sh", "-c", "needlebench compare --binaries ./old ./old --corpus prose; echo status $?")
	if !strings.Contains(said, "another release of needlebench") || !strings.HasSuffix(said, "compare those two folders\nstatus 2\n") {
		t.Error(said)
	}
}
