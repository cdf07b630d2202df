package cli

import (
	"bytes"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"
)

func eventually(t *testing.T, what string, condition func() bool) {
	t.Helper()
	for deadline := time.Now().Add(30 * time.Second); !condition(); time.Sleep(10 * time.Millisecond) {
		if time.Now().After(deadline) {
			t.Fatal("gave up waiting until", what)
		}
	}
}

// startMarked starts a command, and returns a function that lists the command
// lines of it and its descendants, which inherit a mark in their environment.
func startMarked(t *testing.T, dir string, command ...string) (*exec.Cmd, func() string) {
	mark := "NEEDLEBENCH_TEST=" + dir
	cmd := exec.Command(command[0], command[1:]...)
	cmd.Dir, cmd.Env = dir, append(os.Environ(), mark, "TMPDIR="+dir)
	if err := cmd.Start(); err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { cmd.Process.Kill() })
	return cmd, func() (alive string) {
		processes, _ := filepath.Glob("/proc/[0-9]*")
		for _, process := range processes {
			if environment, _ := os.ReadFile(process + "/environ"); bytes.Contains(environment, []byte(mark)) {
				line, _ := os.ReadFile(process + "/cmdline")
				alive += string(line)
			}
		}
		return alive
	}
}

func TestSignals(t *testing.T) {
	t.Parallel()
	for _, signal := range []syscall.Signal{syscall.SIGINT, syscall.SIGHUP, syscall.SIGKILL} {
		t.Run(signal.String(), func(t *testing.T) {
			t.Parallel()
			dir := t.TempDir()
			// The engine sits out count, and then hangs on count-disjoint.
			cmd, alive := startMarked(t, dir, "needlebench", "run", "--verify-time", "0", "--algorithms", "naive", "--engine", "stuck=fake-engine hang",
				"--corpus", "periodic", "--n", "1KiB", "--m", "4", "--op", "count,count-disjoint", "--timeout", "1h", "--out", "out")
			eventually(t, "the engine hangs", func() bool {
				written, _ := os.ReadFile(filepath.Join(dir, "out", "bench.txt"))
				return bytes.Contains(written, []byte("BenchmarkCount/")) && strings.Contains(alive(), "fake-engine\x00hang")
			})
			cmd.Process.Signal(signal)
			cmd.Wait()
			eventually(t, "no process is left", func() bool { return alive() == "" })
			if signal == syscall.SIGKILL {
				run(t, dir, "needlebench", "report", "out/bench.txt", "--out", "out")
			} else if status := cmd.ProcessState.ExitCode(); status != exitInterrupted {
				t.Errorf("exit status %d", status)
			}
			if page := read(t, dir, "out", "report.html"); !strings.Contains(page, "PARTIAL") || !strings.Contains(read(t, dir, "out", "summary.json"), `"samples":6`) {
				t.Error("the report is not marked partial, or lacks what was measured")
			}
			if left, _ := filepath.Glob(filepath.Join(dir, "needlebench-*")); left != nil {
				t.Error("temporary files were left:", left)
			}
		})
	}
}

func TestHuntKeepsItsBestOnInterrupt(t *testing.T) {
	dir := t.TempDir()
	cmd, _ := startMarked(t, dir, "sh", "-c", "exec needlebench hunt --algorithms kmp-length --budget 1h --out out 2>progress")
	eventually(t, "a recipe is measured", func() bool {
		progress, _ := os.ReadFile(filepath.Join(dir, "progress"))
		return bytes.Contains(progress, []byte("tried"))
	})
	cmd.Process.Signal(syscall.SIGINT)
	if cmd.Wait(); cmd.ProcessState.ExitCode() != exitInterrupted {
		t.Errorf("exit status %d", cmd.ProcessState.ExitCode())
	}
	if out := run(t, dir, "needlebench", "run", "--suite", "out/worst.toml", "--algorithms", "naive", "--out", "again"); !strings.Contains(out, "[1/2] worst") {
		t.Error(out)
	}
}

// A limit on file size stands in for a disk that fills during the run.
func TestFullDisk(t *testing.T) {
	dir := t.TempDir()
	cmd := exec.Command("sh", "-c", "ulimit -f 24; exec needlebench run --corpus periodic --n 64 --m 4 --count 20 --out out")
	cmd.Dir = dir
	out, _ := cmd.CombinedOutput()
	if cmd.ProcessState.ExitCode() != exitUsage || !strings.Contains(string(out), "cannot save the results") {
		t.Errorf("exit status %d: %s", cmd.ProcessState.ExitCode(), out)
	}
	if out := run(t, dir, "needlebench", "report", "out", "--out", "again"); !strings.Contains(out, "PARTIAL") {
		t.Error(out)
	}
}

func TestAnInterruptedBuildLeavesNothing(t *testing.T) {
	t.Parallel()
	dir, source := t.TempDir(), t.TempDir()
	os.WriteFile(filepath.Join(source, "go.mod"), []byte("module tiny\n"), 0o666)
	os.WriteFile(filepath.Join(source, "main.go"), []byte("package main\n\nfunc main() {}\n"), 0o666)
	cmd, alive := startMarked(t, dir, "needlebench", "compare", "--binaries", source, source, "--layouts", "100", "--corpus", "periodic")
	eventually(t, "it links", func() bool { return strings.Contains(alive(), "-randlayout") })

	cmd.Process.Signal(syscall.SIGINT)
	cmd.Wait()
	eventually(t, "no process is left", func() bool { return alive() == "" })
	if left, _ := os.ReadDir(dir); len(left) > 0 || cmd.ProcessState.ExitCode() != exitInterrupted {
		t.Errorf("exit status %d, leaving %v", cmd.ProcessState.ExitCode(), left)
	}
}

func TestATextThatDoesNotFitInMemoryIsRefused(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	for _, script := range []string{
		"truncate -s 1900M text; exec needlebench run text a",
		"yes '' | head -c 48M > text; exec needlebench run text a --lines",
		"exec needlebench run --corpus periodic --n 1GiB",
		"truncate -s 900M text; exec needlebench report text",
	} {
		cmd := exec.Command("sh", "-c", "ulimit -d 500000; "+script)
		cmd.Dir = dir
		out, _ := cmd.CombinedOutput()
		if cmd.ProcessState.ExitCode() != exitUsage || !strings.Contains(string(out), "MiB of memory, and the limits here leave") {
			t.Errorf("%s: exit status %d: %.500s", script, cmd.ProcessState.ExitCode(), out)
		}
	}
}

func TestAnInterruptedVerifyLeavesNoRunner(t *testing.T) {
	t.Parallel()
	// The runner hangs in a child of its own, which a kill of the runner alone would leave.
	const hangs = `stuck=sh -c 'echo @needlebench 1 find; read request || exit; case $request in patterns*) sleep 3600;; esac; exit'`
	cmd, alive := startMarked(t, t.TempDir(), "needlebench", "verify", "--engine", hangs)
	eventually(t, "the runner hangs", func() bool { return strings.Contains(alive(), "sleep\x003600") })
	cmd.Process.Signal(syscall.SIGINT)
	if cmd.Wait(); cmd.ProcessState.ExitCode() != exitInterrupted {
		t.Errorf("exit status %d", cmd.ProcessState.ExitCode())
	}
	eventually(t, "no process is left", func() bool { return alive() == "" })
}
