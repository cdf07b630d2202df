package engine

import "syscall"

// dieWithParent covers a hung runner whose parent gets no chance to stop it.
func dieWithParent(attributes *syscall.SysProcAttr) { attributes.Pdeathsig = syscall.SIGKILL }
