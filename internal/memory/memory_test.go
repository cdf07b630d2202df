package memory

import (
	"os"
	"os/exec"
	"slices"
	"testing"
	"testing/fstest"
)

func system(files map[string]string) System {
	tree := fstest.MapFS{}
	for name, content := range files {
		tree[name] = &fstest.MapFile{Data: []byte(content)}
	}
	return System{tree}
}

func TestLimitIsAtMostTheMachine(t *testing.T) {
	kib, found := This.number("proc/meminfo", "MemTotal:")
	if !found {
		t.Skip("there is no /proc here")
	}
	if Limit() <= 0 || Limit() > kib<<10 {
		t.Errorf("the limit is %d, on a machine of %d KiB", Limit(), kib)
	}
}

func TestOnlyAKillThatTheKernelCountedIsForMemory(t *testing.T) {
	ended := func(script string) *os.ProcessState {
		cmd := exec.Command("sh", "-c", script)
		cmd.Run()
		if cmd.ProcessState == nil {
			t.Skip("there is no shell here")
		}
		return cmd.ProcessState
	}
	killed, exited := ended("kill -9 $$"), ended("exit 9")
	watch := system(map[string]string{"proc/vmstat": "oom_kill 3\n"}).Watch()
	before := watch.Explains(killed)
	watch.System = system(map[string]string{"proc/vmstat": "oom_kill 4\n"})

	got := []bool{before, watch.Explains(exited), watch.Explains(killed), watch.Explains(killed)}
	if want := []bool{false, false, true, false}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestRequire(t *testing.T) {
	const status = "VmPeak: 1 kB\nVmSize:\t 1048576 kB\nVmData:\t 102400 kB\n"
	for name, files := range map[string]map[string]string{
		"ulimit -v": {"proc/self/status": status, "proc/self/limits": "Max data size  unlimited  unlimited  bytes\nMax address space  2147483648  unlimited  bytes\n"},
		"ulimit -d": {"proc/self/status": status, "proc/self/limits": "Max data size  1178599424  unlimited  bytes\n"},
	} {
		if err := system(files).Require(900 << 20); err != nil {
			t.Errorf("%s: %v", name, err)
		}
		const want = "needs about 1096 MiB of memory, and the limits here leave 1024 MiB"
		if err := system(files).Require(1000 << 20); err == nil || err.Error() != want {
			t.Errorf("%s: got %v", name, err)
		}
	}
}
