//go:build unix

package fence

import "golang.org/x/sys/unix"

func allocate(size, page int) Plot {
	all, err := unix.Mmap(-1, 0, size+2*page, unix.PROT_NONE, unix.MAP_ANON|unix.MAP_PRIVATE)
	if err != nil || unix.Mprotect(all[page:page+size], unix.PROT_READ|unix.PROT_WRITE) != nil {
		return nil
	}
	return all[page : page+size : page+size]
}
