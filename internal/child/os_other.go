//go:build unix && !linux

package child

import (
	"syscall"
	"time"
)

func ownGroup(bool) *syscall.SysProcAttr { return &syscall.SysProcAttr{Setpgid: true} }

func cpuTime(int) (spent time.Duration, isKnown bool) { return 0, false }
