//go:build !linux

package function

// followAffinity has nothing to do, as only on Linux is a runner held to a core.
func followAffinity(int) {}
