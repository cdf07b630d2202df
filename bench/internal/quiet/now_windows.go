package quiet

import (
	"syscall"
	"time"
	"unsafe"

	"golang.org/x/sys/windows"
)

// On Windows, time.Now moves in steps of 0.5 ms to 15.6 ms. The performance
// counter usually moves in steps of 100 ns.
var (
	kernel32        = windows.NewLazySystemDLL("kernel32.dll")
	queryCounter    = kernel32.NewProc("QueryPerformanceCounter").Addr()
	countsPerSecond = query(kernel32.NewProc("QueryPerformanceFrequency").Addr())
)

// query calls a function that fills in one number. Neither can fail since Windows XP.
func query(function uintptr) int64 {
	var value int64
	syscall.SyscallN(function, uintptr(unsafe.Pointer(&value)))
	return value
}

// Now returns the time since some fixed moment.
func Now() time.Duration { return fromCounts(query(queryCounter), countsPerSecond) }
