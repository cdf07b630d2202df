package function

import (
	"os"

	"golang.org/x/sys/unix"
)

// followAffinity holds the caller to the core that its runner is held to, which is the one that is watched for noise.
func followAffinity(pid int) {
	var cores unix.CPUSet
	if unix.SchedGetaffinity(os.Getpid(), &cores) == nil {
		unix.SchedSetaffinity(pid, &cores)
	}
}
