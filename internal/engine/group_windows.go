package engine

import (
	"os/exec"
	"strconv"
	"syscall"
)

// giveOwnGroup makes a kill reach all that the command starts. Ctrl-C then reaches only us.
func giveOwnGroup(cmd *exec.Cmd) {
	cmd.SysProcAttr = &syscall.SysProcAttr{CreationFlags: syscall.CREATE_NEW_PROCESS_GROUP}
	cmd.Cancel = func() error {
		return exec.Command("taskkill", "/T", "/F", "/PID", strconv.Itoa(cmd.Process.Pid)).Run()
	}
}
