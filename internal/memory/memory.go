// Package memory finds what the system allows a process. Outside Linux it finds nothing.
package memory

import (
	"fmt"
	"io/fs"
	"math"
	"os"
	"path"
	"slices"
	"strings"
	"syscall"
)

// A System is a tree of files that holds proc and sys.
type System struct{ fs.FS }

// This is the one that the program runs on.
var This = System{os.DirFS("/")}

// groups returns the folders of the process's memory cgroups, innermost first. A
// container may see its own group at the root, whatever its path says.
func (s System) groups() (folders []string) {
	listed, _ := fs.ReadFile(s, "proc/self/cgroup")
	for line := range strings.Lines(string(listed)) {
		_, rest, _ := strings.Cut(strings.TrimSpace(line), ":")
		controllers, group, _ := strings.Cut(rest, ":")
		root := "sys/fs/cgroup"
		if slices.Contains(strings.Split(controllers, ","), "memory") {
			root += "/memory"
		} else if controllers != "" {
			continue
		}
		for group = path.Clean("/" + group); group != "/"; group = path.Dir(group) {
			folders = append(folders, root+group)
		}
		folders = append(folders, root)
	}
	return folders
}

// number returns the first word after the label at the start of a line.
func (s System) number(file, label string) (value int, found bool) {
	content, _ := fs.ReadFile(s, file)
	for line := range strings.Lines(string(content)) {
		if rest, has := strings.CutPrefix(line, label); has {
			_, err := fmt.Sscan(rest, &value)
			return value, err == nil
		}
	}
	return 0, false
}

// Limit returns the bytes that the process and its children may use together:
// the least of the machine's memory and its containers' limits, or math.MaxInt.
func (s System) Limit() int {
	limit := math.MaxInt
	if kib, found := s.number("proc/meminfo", "MemTotal:"); found {
		limit = kib << 10
	}
	for _, group := range s.groups() {
		for _, file := range []string{"memory.max", "memory.limit_in_bytes"} {
			if bytes, found := s.number(group+"/"+file, ""); found {
				limit = min(limit, bytes)
			}
		}
	}
	return limit
}

// Kills returns how many processes the kernel has killed for memory, in the
// innermost group that counts them, or else on the machine.
func (s System) Kills() int {
	for _, group := range s.groups() {
		for _, file := range []string{"memory.events", "memory.oom_control"} {
			if kills, found := s.number(group+"/"+file, "oom_kill "); found {
				return kills
			}
		}
	}
	kills, _ := s.number("proc/vmstat", "oom_kill ")
	return kills
}

// A Watch tells a kill for memory from any other.
type Watch struct {
	System
	kills int
}

// Watch begins now.
func (s System) Watch() *Watch { return &Watch{System: s, kills: s.Kills()} }

// Explains reports whether the kernel's lack of memory is why a process ended.
// Each kill explains one end.
func (w *Watch) Explains(ended *os.ProcessState) bool {
	status, known := ended.Sys().(syscall.WaitStatus)
	if !known || !status.Signaled() || status.Signal() != syscall.SIGKILL || w.Kills() <= w.kills {
		return false
	}
	w.kills++
	return true
}
