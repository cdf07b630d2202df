//go:build !linux

package quiet

// Hop cannot choose a core on this system.
func Hop() (moved bool) { return false }

// Stay runs work.
func Stay(work func()) { work() }

// ShareCore cannot choose a core on this system.
func ShareCore(pid int) (core Core, leave func()) { return ThisCore{}, func() {} }

func threadUsage() Usage { return Usage{} }
