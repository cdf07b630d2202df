package memory

import (
	"math"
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

func TestLimitsAndKills(t *testing.T) {
	for name, c := range map[string]struct {
		files        map[string]string
		limit, kills int
	}{
		"no such files": {limit: math.MaxInt},
		"no container": {limit: 2 << 20, kills: 7, files: map[string]string{
			"proc/meminfo": "MemTotal:  2048 kB\n", "proc/vmstat": "pgfault 1\noom_kill 7\n", "proc/self/cgroup": "0::/\n",
		}},
		"version 2, with the limit on a parent": {limit: 5000, kills: 2, files: map[string]string{
			"proc/meminfo": "MemTotal:  2048 kB\n", "proc/vmstat": "oom_kill 7\n", "proc/self/cgroup": "0::/pod/job\n",
			"sys/fs/cgroup/pod/memory.max": "5000\n", "sys/fs/cgroup/pod/job/memory.max": "max\n",
			"sys/fs/cgroup/pod/job/memory.events": "oom 9\noom_kill 2\n",
		}},
		"version 1, seen at the root": {limit: 6000, kills: 1, files: map[string]string{
			"proc/self/cgroup":                           "5:cpu:/other\n4:memory:/docker/abc\n",
			"sys/fs/cgroup/memory/memory.limit_in_bytes": "6000\n", "sys/fs/cgroup/other/memory.max": "1\n",
			"sys/fs/cgroup/memory/memory.oom_control": "oom_kill_disable 0\noom_kill 1\n",
		}},
	} {
		if s := system(c.files); s.Limit() != c.limit || s.Kills() != c.kills {
			t.Errorf("%s: the limit is %d, with %d kills", name, s.Limit(), s.Kills())
		}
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
		"a container": {"proc/self/cgroup": "0::/\n", "sys/fs/cgroup/memory.max": "1073741824\n"},
		"ulimit -v":   {"proc/self/status": status, "proc/self/limits": "Max data size  unlimited  unlimited  bytes\nMax address space  2147483648  unlimited  bytes\n"},
		"ulimit -d":   {"proc/self/status": status, "proc/self/limits": "Max data size  1178599424  unlimited  bytes\n"},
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
