// Package memory finds what the system allows a process. Outside Linux it finds only the size of the machine.
package memory

import (
	"fmt"
	"io/fs"
	"math"
	"os"
	"strings"
	"sync"
	"syscall"

	"github.com/KimMachineGun/automemlimit/memlimit"
)

// A System is a tree of files that holds proc.
type System struct{ fs.FS }

// This is the one that the program runs on.
var This = System{os.DirFS("/")}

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
var Limit = sync.OnceValue(func() int {
	limit := uint64(math.MaxInt)
	for _, find := range []memlimit.Provider{memlimit.FromSystem, memlimit.FromCgroup} {
		if bytes, err := find(); err == nil {
			limit = min(limit, bytes)
		}
	}
	return int(limit)
})

// Kills returns how many processes the kernel has killed for memory.
func (s System) Kills() int {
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
