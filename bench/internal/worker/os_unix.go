//go:build unix

package worker

import (
	"encoding/json"
	"os"

	"golang.org/x/sys/unix"
)

const stageDescriptor = 3

func unlinkWhileOpen(file *os.File) { os.Remove(file.Name()) }

func (s *Stage) inherited() []*os.File { return []*os.File{s.file} }

// requests reads ahead, which notices the parent's death while a matcher hangs. It reads through
// the poller. With Go 1.26, a goroutine that enters a blocking read just as another stops the world, as
// every sample does, can leave the process hanging.
func requests(yield func(Request) bool) {
	unix.SetNonblock(0, true)
	input, read := json.NewDecoder(os.NewFile(0, "requests")), make(chan Request)
	go func() {
		for {
			read <- nextRequest(input)
		}
	}()
	for yield(<-read) {
	}
}

func mapStage(c Contents) ([]byte, error) {
	return unix.Mmap(stageDescriptor, 0, c.Size, unix.PROT_READ, unix.MAP_SHARED)
}

func unmapStage(data []byte) { unix.Munmap(data) }

// dropPages takes the mapping out of this process's resident set.
func dropPages(data []byte) { unix.Madvise(data, unix.MADV_DONTNEED) }
