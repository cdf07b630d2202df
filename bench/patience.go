package bench

import (
	"time"

	"github.com/needlebench/needlebench/bench/internal/quiet"
	"github.com/needlebench/needlebench/bench/internal/worker"
)

// A patience rations the time that samples may spend waiting for a quiet core.
// Calm stretches save up for noisy ones, and a machine that is never quiet
// makes a run longer by a bounded share.
type patience struct {
	level quiet.Level
	saved time.Duration
}

func newPatience() *patience {
	return &patience{quiet.Survey(30 * time.Millisecond), time.Second}
}

func (p *patience) request(duration time.Duration) worker.Request {
	p.saved += duration
	return worker.Request{Verb: worker.Sample, Duration: duration, Level: p.level, Patience: max(0, min(p.saved/4, 40*duration))}
}

func (p *patience) settle(reply worker.Reply) {
	if p.saved -= reply.Waited; reply.Control > 0 {
		p.level = min(p.level, quiet.Level(reply.Control))
	}
}
