package cputime

import (
	"bytes"
	"fmt"
	"os"
	"runtime"
	"strconv"
	"strings"
	"time"

	"golang.org/x/sys/unix"
)

// Tick is how far behind the CPU time of a running process may be.
const Tick = 4 * time.Millisecond

// Of returns nothing for a process that is gone.
func Of(pid int) (usage Usage) {
	const (
		schedulerClock = 2 // this makes the number that clock_getcpuclockid(3) returns
		clockTick      = 10 * time.Millisecond
		// These are places in proc_pid_stat(5), counted from the state.
		state, childrenUser, childrenSystem, residentPages = 0, 13, 14, 21
	)
	runtime.LockOSThread()
	defer runtime.UnlockOSThread()
	var own unix.Timespec
	unix.ClockGettime(int32(^pid<<3|schedulerClock), &own)
	usage.CPU = time.Duration(own.Nano())

	threads, _ := os.ReadDir(fmt.Sprintf("/proc/%d/task", pid))
	for i, thread := range threads {
		folder := fmt.Sprintf("/proc/%d/task/%s/", pid, thread.Name())
		stat, _ := os.ReadFile(folder + "stat")
		fields := strings.Fields(string(stat[bytes.LastIndexByte(stat, ')')+1:]))
		if len(fields) <= residentPages {
			continue
		}
		if i == 0 {
			usage.CPU += time.Duration(number(fields[childrenUser])+number(fields[childrenSystem])) * clockTick
			usage.ResidentBytes += number(fields[residentPages]) * os.Getpagesize()
		}
		usage.IsRunnable = usage.IsRunnable || (fields[state] == "R" || fields[state] == "D") && number(thread.Name()) != unix.Gettid()
		var ran, queued time.Duration
		schedule, _ := os.ReadFile(folder + "schedstat")
		fmt.Sscan(string(schedule), &ran, &queued)
		usage.Queued += queued

		children, _ := os.ReadFile(folder + "children")
		for child := range strings.FieldsSeq(string(children)) {
			more := Of(number(child))
			usage = Usage{usage.CPU + more.CPU, usage.Queued + more.Queued, usage.IsRunnable || more.IsRunnable, usage.ResidentBytes + more.ResidentBytes}
		}
	}
	return usage
}

func number(digits string) int {
	parsed, _ := strconv.Atoi(digits) // the kernel wrote it
	return parsed
}
