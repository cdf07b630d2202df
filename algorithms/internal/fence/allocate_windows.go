package fence

import (
	"unsafe"

	"golang.org/x/sys/windows"
)

func allocate(size, page int) Plot {
	all, err := windows.VirtualAlloc(0, uintptr(size+2*page), windows.MEM_RESERVE, windows.PAGE_NOACCESS)
	if err != nil {
		return nil
	}
	start, err := windows.VirtualAlloc(all+uintptr(page), uintptr(size), windows.MEM_COMMIT, windows.PAGE_READWRITE)
	if err != nil {
		return nil
	}
	return unsafe.Slice((*byte)(unsafe.Add(nil, start)), size)
}
