//go:build unix && !linux

package engine

import "syscall"

// dieWithParent does nothing on this system. A runner that is not hung still ends with its input.
func dieWithParent(*syscall.SysProcAttr) {}
