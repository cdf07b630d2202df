package engine

import (
	"context"
	"sync/atomic"
	"time"

	"github.com/needlebench/needlebench/internal/child"
)

// A process is one start of a runner, in either protocol.
type process struct {
	*child.Process
	memoryLimit int
	textBytes   atomic.Int64 // that it has been sent
}

// newProcess leaves the caller to connect its input and output, and to start it.
func (e *Engine) newProcess(ctx context.Context) *process {
	p := &process{Process: child.New(ctx, e.Command...), memoryLimit: e.MemoryLimit}
	p.SharesGroup, p.MaySleep = e.SharesGroup, e.MaySleep
	e.latest, e.spent = p, e.CPUTime()
	return p
}

// Watch is that of a child.Process. It allows for a runner to hold a text twice: as read, and as parsed.
func (p *process) Watch(limit time.Duration) (stop func()) {
	return p.Process.Watch(limit, func() int { return p.memoryLimit + 2*int(p.textBytes.Load()) })
}
