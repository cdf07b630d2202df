package worker

import (
	"encoding/json"
	"os"
	"time"
	"unsafe"

	"golang.org/x/sys/windows"
)

// unlinkWhileOpen does nothing, as workers open the file by name.
func unlinkWhileOpen(*os.File) {}

func (s *Stage) inherited() []*os.File { return nil }

// requests reads only between them, as a pipe here cannot be polled, and a blocking read
// may hang a sample that stops the world. So the parent is watched apart, with calls that never wait.
func requests(yield func(Request) bool) {
	go watchParent()
	for input := json.NewDecoder(os.Stdin); yield(nextRequest(input)); {
	}
}

func watchParent() {
	parent, err := windows.OpenProcess(windows.SYNCHRONIZE, false, uint32(os.Getppid()))
	if err != nil {
		return
	}
	for range time.Tick(time.Second) {
		if state, _ := windows.WaitForSingleObject(parent, 0); state == windows.WAIT_OBJECT_0 {
			endWithParent()
		}
	}
}

func mapStage(c Contents) ([]byte, error) {
	file, err := os.Open(c.Path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	mapping, err := windows.CreateFileMapping(windows.Handle(file.Fd()), nil, windows.PAGE_READONLY, 0, 0, nil)
	if err != nil {
		return nil, err
	}
	defer windows.CloseHandle(mapping)
	address, err := windows.MapViewOfFile(mapping, windows.FILE_MAP_READ, 0, 0, uintptr(c.Size))
	if err != nil {
		return nil, err
	}
	return unsafe.Slice((*byte)(unsafe.Add(nil, address)), c.Size), nil
}

func unmapStage(data []byte) { windows.UnmapViewOfFile(uintptr(unsafe.Pointer(&data[0]))) }

// dropPages does nothing, as Windows trims working sets itself.
func dropPages([]byte) {}
