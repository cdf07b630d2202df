// Package cputime tells how long processes have worked and slept. A limit in those terms is the
// same on a busy machine, as the time spent waiting for a core counts as neither.
package cputime

import (
	"os"
	"time"
)

// A Usage is that of a process, together with its descendants where the system can list those.
type Usage struct {
	CPU time.Duration
	// Only Linux tells the rest. Queued is the time spent waiting for a core, and
	// IsRunnable says that some thread has work to do, or waits only for the disk.
	Queued        time.Duration
	IsRunnable    bool
	ResidentBytes int
}

// A Meter follows one process. It is not safe for concurrent use.
type Meter struct {
	// Worked is CPU time, but no more than has passed, so that threads do not count twice.
	Worked, Slept time.Duration
	Usage

	pid         int
	firstCPU    time.Duration
	began, read time.Time
}

// Start begins to follow a process.
func Start(pid int) *Meter {
	usage, now := Of(pid), time.Now()
	return &Meter{Usage: usage, pid: pid, firstCPU: usage.CPU, began: now, read: now}
}

// StartOwn begins to follow this process.
func StartOwn() *Meter { return Start(os.Getpid()) }

// Read brings the meter up to date, and returns the time worked and slept. It sees
// sleep only where the process did next to nothing since the last reading.
func (m *Meter) Read() time.Duration {
	const (
		idleShare = 20 // one part in so many
		// A longer gap may be the whole machine standing still.
		longestGap = 2 * time.Second
	)
	usage, now := Of(m.pid), time.Now()
	if passed := now.Sub(m.read); !usage.IsRunnable && usage.CPU-m.CPU+usage.Queued-m.Queued < passed/idleShare {
		m.Slept += min(passed, longestGap)
	}
	m.Usage, m.read = usage, now
	m.Worked = max(m.Worked, min(usage.CPU-m.firstCPU, now.Sub(m.began)))
	return m.Worked + m.Slept
}

// Own returns the CPU time of this process.
func Own() time.Duration { return Of(os.Getpid()).CPU }
