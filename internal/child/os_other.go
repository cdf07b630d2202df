//go:build unix && !linux

package child

import "syscall"

func attributes(hasOwnGroup, _ bool) *syscall.SysProcAttr {
	return &syscall.SysProcAttr{Setpgid: hasOwnGroup}
}
