//go:build unix

package engine

import (
	"os/exec"
	"syscall"
)

// giveOwnGroup makes a kill reach all that the command starts. Ctrl-C then reaches only us.
func giveOwnGroup(cmd *exec.Cmd) {
	cmd.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
	dieWithParent(cmd.SysProcAttr)
	cmd.Cancel = func() error { return syscall.Kill(-cmd.Process.Pid, syscall.SIGKILL) }
}
