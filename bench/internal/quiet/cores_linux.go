package quiet

import (
	"runtime"
	"time"
	"unsafe"

	"golang.org/x/sys/unix"
)

func currentCore() int {
	var core uint32
	unix.RawSyscall(unix.SYS_GETCPU, uintptr(unsafe.Pointer(&core)), 0, 0)
	return int(core)
}

// pin holds the thread on the first allowed core from the given one on, until
// release is called. Where that is forbidden, the thread just stays where it is.
func pin(from int) (allowed unix.CPUSet) {
	runtime.LockOSThread()
	if unix.SchedGetaffinity(0, &allowed) != nil {
		return allowed
	}
	const maxCores = 8 * int(unsafe.Sizeof(allowed))
	for step := range maxCores {
		if core := (from + step) % maxCores; allowed.IsSet(core) {
			var only unix.CPUSet
			only.Set(core)
			unix.SchedSetaffinity(0, &only)
			break
		}
	}
	return allowed
}

func release(allowed *unix.CPUSet) {
	unix.SchedSetaffinity(0, allowed)
	runtime.UnlockOSThread()
}

// Hop moves the thread to the next core, and leaves the scheduler free to move it on.
func Hop() (moved bool) {
	allowed := pin(currentCore() + 1)
	release(&allowed)
	return allowed.Count() > 1
}

// Stay keeps the thread, and any process that it starts, on this core while work runs.
func Stay(work func()) {
	allowed := pin(currentCore())
	defer release(&allowed)
	work()
}

func threadUsage() Usage {
	var ran unix.Timespec
	var usage unix.Rusage
	if unix.ClockGettime(unix.CLOCK_THREAD_CPUTIME_ID, &ran) != nil || unix.Getrusage(unix.RUSAGE_THREAD, &usage) != nil {
		return Usage{}
	}
	return Usage{Thread: unix.Gettid(), Ran: time.Duration(ran.Nano()), Waits: int64(usage.Nvcsw)}
}
