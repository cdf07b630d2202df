package engine

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"regexp"
	"strings"
	"time"

	"github.com/needlebench/needlebench/internal/memory"
)

var (
	// ErrUnsupported is wrapped when a runner declines the job.
	ErrUnsupported = errors.New("declined")
	// ErrMemory is returned when a runner passes its memory limit.
	ErrMemory = errors.New("it passed the memory limit")
)

// The protocol has no way to decline, so runners say so in their error message.
var declines = regexp.MustCompile(`(?i)unsupported|only supports|not support|(exactly|expected|must be) (one|1)\b.*pattern|patterns? .*must be (one|1)\b|unrecognized (engine|model|benchmark model)`)

// Run starts the command, with no shell, and waits for it. The caller limits its time.
func Run(command []string, job Job, memoryLimit int) (Result, error) {
	input, err := job.input()
	if err != nil {
		return Result{}, err
	}
	ctx, stop := context.WithCancelCause(context.Background())
	defer stop(nil)
	stdout := &cappedBuffer{limit: maxOutput, full: func() { stop(errFlood) }}
	stderr := &cappedBuffer{limit: 2048, full: func() {}}
	cmd := exec.CommandContext(ctx, command[0], command[1:]...)
	cmd.Stdin, cmd.Stdout, cmd.Stderr = input, stdout, stderr
	cmd.WaitDelay = 100 * time.Millisecond // a child of the runner may hold the pipes open
	kills := memory.This.Watch()
	if err := cmd.Start(); err != nil {
		return Result{}, err
	}
	// Runners hold the haystack twice: as read, and as parsed.
	go watchMemory(ctx, cmd.Process.Pid, memoryLimit+2*len(job.Haystack), stop)
	err = cmd.Wait()
	said := strings.TrimSpace(stderr.content.String())
	switch {
	case context.Cause(ctx) != nil:
		return Result{}, context.Cause(ctx)
	case err == nil || errors.Is(err, exec.ErrWaitDelay):
		return parseOutput(stdout.content.Bytes(), job.Slice)
	case cmd.ProcessState != nil && kills.Explains(cmd.ProcessState):
		return Result{}, ErrMemory
	case declines.MatchString(said) && !strings.Contains(said, "Traceback"):
		return Result{}, fmt.Errorf("%w: %s", ErrUnsupported, said)
	case said == "":
		return Result{}, err
	}
	return Result{}, fmt.Errorf("%v: %s", err, said)
}

// watchMemory does nothing where there is no /proc.
func watchMemory(ctx context.Context, pid, limit int, stop context.CancelCauseFunc) {
	for ticks := time.Tick(50 * time.Millisecond); ; {
		select {
		case <-ctx.Done():
			return
		case <-ticks:
		}
		var size, resident int
		statm, _ := os.ReadFile(fmt.Sprintf("/proc/%d/statm", pid))
		if _, err := fmt.Sscan(string(statm), &size, &resident); err == nil && resident*os.Getpagesize() > limit {
			stop(ErrMemory)
		}
	}
}

// A cappedBuffer keeps the start of what is written to it.
type cappedBuffer struct {
	content bytes.Buffer
	limit   int
	full    func()
}

func (c *cappedBuffer) Write(p []byte) (int, error) {
	room := c.limit - c.content.Len()
	if len(p) > room {
		c.full()
	}
	c.content.Write(p[:min(len(p), room)])
	return len(p), nil
}
