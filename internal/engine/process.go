package engine

import (
	"context"
	"fmt"
	"os"
	"os/exec"
	"strings"
	"sync/atomic"
	"time"

	"github.com/needlebench/needlebench/internal/memory"
)

// A process is one start of a runner, in either protocol.
type process struct {
	cmd *exec.Cmd
	// kill ends the process, and ctx then has the reason.
	kill   context.CancelCauseFunc
	ctx    context.Context
	stderr lastWords
	kills  *memory.Watch

	memoryLimit int
	textBytes   atomic.Int64 // that it has been sent
}

// newProcess leaves the caller to connect its input and output, and to start it.
func (e *Engine) newProcess(ctx context.Context) *process {
	p := &process{memoryLimit: e.MemoryLimit, kills: memory.This.Watch()}
	p.ctx, p.kill = context.WithCancelCause(ctx)
	p.cmd = exec.CommandContext(p.ctx, e.Command[0], e.Command[1:]...)
	p.cmd.Stderr = &p.stderr
	p.cmd.WaitDelay = 100 * time.Millisecond // a child of the runner may hold the pipes open
	if e.OwnGroup {
		giveOwnGroup(p.cmd)
	}
	return p
}

// Watch kills the process if it passes its memory limit before stop is called,
// or the time limit unless that is 0. A runner that waits for work needs no watching.
func (p *process) Watch(limit time.Duration) (stop func()) {
	const interval = 25 * time.Millisecond
	done := make(chan struct{})
	go func() {
		ticker := time.NewTicker(interval)
		defer ticker.Stop()
		// Counting ticks leaves out any time for which the whole machine stood still.
		for passed := interval; ; passed += interval {
			select {
			case <-done:
				return
			case <-ticker.C:
			}
			// Runners hold a text twice: as read, and as parsed.
			if p.residentBytes() > p.memoryLimit+2*int(p.textBytes.Load()) {
				p.kill(ErrMemory)
			}
			if limit > 0 && passed >= limit {
				p.kill(ErrHang)
			}
		}
	}()
	return func() { close(done) }
}

// Pid returns the system's number for the process.
func (p *process) Pid() int { return p.cmd.Process.Pid }

// residentBytes is 0 where there is no /proc.
func (p *process) residentBytes() int {
	var size, resident int
	statm, _ := os.ReadFile(fmt.Sprintf("/proc/%d/statm", p.Pid()))
	fmt.Sscan(string(statm), &size, &resident)
	return resident * os.Getpagesize()
}

// causeOfEnd is for a process that has been waited for, and that ended with this error.
func (p *process) causeOfEnd(err error) error {
	said := strings.TrimSpace(p.stderr.String())
	switch {
	case context.Cause(p.ctx) != nil:
		return context.Cause(p.ctx)
	case p.cmd.ProcessState != nil && p.kills.Explains(p.cmd.ProcessState):
		return ErrMemory
	case said == "":
		return err
	}
	return fmt.Errorf("%v: %s", err, said)
}

// lastWords keeps the start and the end of a stream. Java and Go give the
// cause of a crash before its trace, and Python gives it after.
type lastWords struct{ start, end []byte }

func (w *lastWords) Write(p []byte) (int, error) {
	const kept = 4000 // bytes of each
	toStart := min(len(p), kept-len(w.start))
	w.start = append(w.start, p[:toStart]...)
	w.end = append(w.end, p[toStart:]...)
	w.end = w.end[max(0, len(w.end)-kept):]
	return len(p), nil
}

func (w *lastWords) String() string { return string(w.start) + string(w.end) }
