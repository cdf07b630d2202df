package child

import (
	"syscall"
	"time"

	"golang.org/x/sys/unix"
)

func ownGroup(diesWithParent bool) *syscall.SysProcAttr {
	attributes := &syscall.SysProcAttr{Setpgid: true}
	if diesWithParent {
		attributes.Pdeathsig = syscall.SIGKILL
	}
	return attributes
}

func cpuTime(pid int) (spent time.Duration, isKnown bool) {
	const schedulerClock = 2 // this makes the number that clock_getcpuclockid(3) returns
	var reading unix.Timespec
	err := unix.ClockGettime(int32(^pid<<3|schedulerClock), &reading)
	return time.Duration(reading.Nano()), err == nil
}
