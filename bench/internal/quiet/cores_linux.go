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
	unix.SchedSetaffinity(0, firstOf(&allowed, from))
	return allowed
}

// firstOf returns a set of just the first allowed core from the given one on.
func firstOf(allowed *unix.CPUSet, from int) *unix.CPUSet {
	const maxCores = 8 * int(unsafe.Sizeof(*allowed))
	var only unix.CPUSet
	for step := range maxCores {
		if core := (from + step) % maxCores; allowed.IsSet(core) {
			only.Set(core)
			break
		}
	}
	return &only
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

// ShareCore holds the thread, and the first thread of another process, on one core until leave
// is called. The two take turns there, so the control speaks for the other's work too.
func ShareCore(pid int) (core Core, leave func()) {
	shared := sharedCore{pid: pid, allowed: pin(currentCore())}
	shared.moveTo(currentCore())
	return shared, func() {
		unix.SchedSetaffinity(pid, &shared.allowed)
		release(&shared.allowed)
	}
}

type sharedCore struct {
	ThisCore
	pid     int
	allowed unix.CPUSet
}

func (c sharedCore) moveTo(core int) {
	only := firstOf(&c.allowed, core)
	unix.SchedSetaffinity(0, only)
	unix.SchedSetaffinity(c.pid, only)
}

func (c sharedCore) Hop() (moved bool) {
	c.moveTo(currentCore() + 1)
	return c.allowed.Count() > 1
}

func threadUsage() Usage {
	var ran unix.Timespec
	var usage unix.Rusage
	if unix.ClockGettime(unix.CLOCK_THREAD_CPUTIME_ID, &ran) != nil || unix.Getrusage(unix.RUSAGE_THREAD, &usage) != nil {
		return Usage{}
	}
	return Usage{Thread: unix.Gettid(), Ran: time.Duration(ran.Nano()), Waits: int64(usage.Nvcsw)}
}
