//go:build !linux

package quiet

// Hop cannot choose a core on this system.
func Hop() (moved bool) { return false }

// Stay runs work.
func Stay(work func()) { work() }

func threadUsage() Usage { return Usage{} }
