//go:build unix && !linux

package cputime

import (
	"os/exec"
	"strconv"
	"strings"
	"time"
)

// Tick is how far behind the CPU time of a running process may be.
const Tick = 10 * time.Millisecond

// Of asks ps, as the system's own call needs cgo. It returns nothing for a process that is gone.
func Of(pid int) Usage {
	listed, _ := exec.Command("ps", "-A", "-o", "pid=", "-o", "ppid=", "-o", "time=").Output()
	spent, children := map[string]time.Duration{}, map[string][]string{}
	for line := range strings.Lines(string(listed)) {
		if fields := strings.Fields(line); len(fields) == 3 && fields[0] != fields[1] {
			spent[fields[0]], _ = time.ParseDuration(strings.Replace(fields[2], ":", "m", 1) + "s")
			children[fields[1]] = append(children[fields[1]], fields[0])
		}
	}
	var usage Usage
	for family := []string{strconv.Itoa(pid)}; len(family) > 0; family = append(family[1:], children[family[0]]...) {
		usage.CPU += spent[family[0]]
	}
	return usage
}
