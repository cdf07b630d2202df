package child

import (
	"os/exec"
	"strconv"
	"syscall"
)

func attributes(hasOwnGroup, _ bool) *syscall.SysProcAttr {
	if !hasOwnGroup {
		return nil
	}
	return &syscall.SysProcAttr{CreationFlags: syscall.CREATE_NEW_PROCESS_GROUP}
}

// KillGroup kills a process, and all that it started.
func KillGroup(pid int) error {
	return exec.Command("taskkill", "/T", "/F", "/PID", strconv.Itoa(pid)).Run()
}

// killLeftovers does nothing, as the number of a process that has ended may be another's by now.
func killLeftovers(int) {}
