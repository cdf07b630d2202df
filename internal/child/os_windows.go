package child

import (
	"os/exec"
	"strconv"
	"syscall"
	"time"
)

func ownGroup(bool) *syscall.SysProcAttr {
	return &syscall.SysProcAttr{CreationFlags: syscall.CREATE_NEW_PROCESS_GROUP}
}

// KillGroup kills a process, and all that it started.
func KillGroup(pid int) error {
	return exec.Command("taskkill", "/T", "/F", "/PID", strconv.Itoa(pid)).Run()
}

// killLeftovers does nothing, as the number of a process that has ended may be another's by now.
func killLeftovers(int) {}

func cpuTime(int) (spent time.Duration, isKnown bool) { return 0, false }
