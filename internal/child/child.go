// Package child supervises every process that needlebench starts: workers, runners,
// compilers and checks. It holds one to its limits, says why it ended, and ends all that it started.
package child

import (
	"context"
	"errors"
	"fmt"
	"os/exec"
	"strings"
	"time"

	"github.com/needlebench/needlebench/internal/cputime"
	"github.com/needlebench/needlebench/internal/memory"
)

var (
	// ErrMemory is why a process ends that passes its limit, or that the system kills for lack of memory.
	ErrMemory = errors.New("it passed the memory limit")
	// ErrHang is why one ends that passes its time limit.
	ErrHang = errors.New("it hangs")
	// ErrAsleep is why one ends that has slept for longer than it may.
	ErrAsleep = errors.New("it sleeps, or waits for something")
	// errStopped is why one ends that has done nothing wrong.
	errStopped = errors.New("it was stopped")
)

// A Process is a command that can be given limits. Connect its input and output, and then call Start.
type Process struct {
	*exec.Cmd
	// SharesGroup leaves it in our process group, so that it dies when that is killed. Otherwise it
	// gets a group of its own, which Ctrl-C does not reach, and which is killed whole when it ends.
	SharesGroup bool
	// WatchesParent says that it kills its own group if we are killed, and must be left alive to do so.
	WatchesParent bool
	// MaySleep is for how long it may sleep in all, while it is watched. If that is 0, sleep counts towards each time limit.
	MaySleep time.Duration

	// Kill ends the process, and Wait then returns the cause.
	Kill   context.CancelCauseFunc
	ctx    context.Context
	stderr lastWords
	kills  *memory.Watch
	slept  time.Duration
}

// New returns a process that ends with ctx.
func New(ctx context.Context, command ...string) *Process {
	p := new(Process)
	p.ctx, p.Kill = context.WithCancelCause(ctx)
	p.Cmd = exec.CommandContext(p.ctx, command[0], command[1:]...)
	p.Stderr = &p.stderr
	p.WaitDelay = 100 * time.Millisecond // what it started may hold the pipes open
	return p
}

// Start starts the process, which must then be waited for or stopped.
func (p *Process) Start() error {
	if !p.SharesGroup {
		p.Cancel = func() error { return KillGroup(p.Pid()) }
	}
	p.SysProcAttr, p.kills = attributes(!p.SharesGroup, !p.WatchesParent), memory.This.Watch()
	return p.Cmd.Start()
}

// Wait returns nil if the process succeeded. Any other error says why it ended, with its last words.
func (p *Process) Wait() error {
	err := p.Cmd.Wait()
	if !p.SharesGroup {
		killLeftovers(p.Pid())
	}
	defer p.Kill(errStopped)
	switch {
	case context.Cause(p.ctx) != nil:
		return context.Cause(p.ctx)
	case err == nil || errors.Is(err, exec.ErrWaitDelay):
		return nil
	case p.ProcessState != nil && p.kills.Explains(p.ProcessState):
		return ErrMemory
	case p.LastWords() == "":
		return err
	}
	return fmt.Errorf("%w: %s", err, p.LastWords())
}

// Run starts the process, and waits for it.
func (p *Process) Run() error {
	if err := p.Start(); err != nil {
		return err
	}
	return p.Wait()
}

// Stop ends the process, unless it has been waited for.
func (p *Process) Stop() {
	if !p.Stopped() {
		p.Kill(errStopped)
		p.Wait()
	}
}

// Stopped reports whether the process has been waited for.
func (p *Process) Stopped() bool { return p.ProcessState != nil }

// Pid returns the system's number for the process.
func (p *Process) Pid() int { return p.Process.Pid }

// OnEnd calls f once the process has been told to end.
func (p *Process) OnEnd(f func()) { context.AfterFunc(p.ctx, f) }

// CauseOfEnd is for a process whose output has ended too soon. It is most likely on its way out, and its exit status says why.
func (p *Process) CauseOfEnd() error {
	const timeToExit = time.Second
	defer p.meter(func(m *cputime.Meter) {
		if m.Worked+m.Slept > timeToExit {
			p.Kill(errors.New("it closed its output"))
		}
	})()
	if err := p.Wait(); err != nil {
		return err
	}
	return errors.New("it exited without a reply")
}

// CPUTime returns how long the process has computed.
func (p *Process) CPUTime() time.Duration {
	if p.Stopped() {
		return p.ProcessState.UserTime() + p.ProcessState.SystemTime()
	}
	return cputime.Of(p.Pid()).CPU
}

// LastWords returns the start and the end of its standard error. Java and Go give the cause of a crash before its trace, and Python after.
func (p *Process) LastWords() string {
	return strings.TrimSpace(string(p.stderr.start) + string(p.stderr.end))
}

type lastWords struct{ start, end []byte }

func (w *lastWords) Write(p []byte) (int, error) {
	const kept = 4000 // bytes of each
	toStart := min(len(p), kept-len(w.start))
	w.start = append(w.start, p[:toStart]...)
	w.end = append(w.end, p[toStart:]...)
	w.end = w.end[max(0, len(w.end)-kept):]
	return len(p), nil
}
