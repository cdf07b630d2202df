//go:build !unix && !windows

package fence

func allocate(int, int) Plot { return nil }
