package cputime

import (
	"time"

	"golang.org/x/sys/windows"
)

// Tick is how far behind the CPU time of a running process may be.
const Tick = 16 * time.Millisecond

// Of returns nothing for a process that is gone.
func Of(pid int) Usage {
	process, err := windows.OpenProcess(windows.PROCESS_QUERY_LIMITED_INFORMATION, false, uint32(pid))
	if err != nil {
		return Usage{}
	}
	defer windows.CloseHandle(process)
	var created, ended, system, user windows.Filetime
	windows.GetProcessTimes(process, &created, &ended, &system, &user)
	length := func(t windows.Filetime) time.Duration {
		return 100 * (time.Duration(t.HighDateTime)<<32 | time.Duration(t.LowDateTime))
	}
	return Usage{CPU: length(system) + length(user)}
}
