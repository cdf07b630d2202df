package bench

import (
	"time"

	"github.com/needlebench/needlebench/bench/internal/quiet"
	"github.com/needlebench/needlebench/bench/internal/worker"
)

// A waitBudget rations the time that samples may spend waiting for a quiet
// core. Calm stretches save up for noisy ones, and a machine that is never
// quiet makes a run longer by a bounded share.
type waitBudget struct {
	level quiet.Level
	saved time.Duration
}

const (
	// Each sample adds its set length to the savings, and this share of the time that it measured.
	earnedShare = 4
	// One sample may spend this share of the savings, and at most so many times its set length.
	spentShare, maxWaitInSamples = 4, 40
)

func newWaitBudget() *waitBudget {
	const surveyTime = 30 * time.Millisecond
	return &waitBudget{level: quiet.Survey(surveyTime), saved: time.Second}
}

// allow fills in how long a sample lasts, and how long it may wait.
func (b *waitBudget) allow(request *worker.Request, duration time.Duration) {
	b.saved += duration
	request.Duration, request.Level = duration, b.level
	request.MaxWait = max(0, min(b.saved/spentShare, maxWaitInSamples*duration))
}

func (b *waitBudget) charge(reply worker.Reply) {
	b.saved += reply.Elapsed/earnedShare - reply.Waited
	if reply.Control > 0 {
		b.level = min(b.level, quiet.Level(reply.Control))
	}
}
