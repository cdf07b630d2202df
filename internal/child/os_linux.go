package child

import "syscall"

func attributes(hasOwnGroup, diesWithParent bool) *syscall.SysProcAttr {
	if diesWithParent {
		return &syscall.SysProcAttr{Setpgid: hasOwnGroup, Pdeathsig: syscall.SIGKILL}
	}
	return &syscall.SysProcAttr{Setpgid: hasOwnGroup}
}
