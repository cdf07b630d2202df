package bench

import (
	"fmt"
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
	// longest is the most that one sample may wait, in times its set length.
	longest time.Duration
	// stalls is how many slices lost time to the system, of so many.
	stalls, slices int
}

const (
	// Each sample adds its set length to the savings, and this share of the time that it measured.
	earnedShare = 4
	// One sample may spend this share of the savings.
	spentShare       = 4
	maxWaitInSamples = 40
)

func newWaitBudget() *waitBudget {
	const surveyTime = 30 * time.Millisecond
	return &waitBudget{level: quiet.Survey(surveyTime), saved: time.Second, longest: maxWaitInSamples}
}

// allow fills in how long a sample lasts, and how long it may wait.
func (b *waitBudget) allow(request *worker.Request, duration time.Duration) {
	b.saved += duration
	request.Duration, request.Level = duration, b.level
	request.MaxWait = max(0, min(b.saved/spentShare, b.longest*duration))
}

// bePatient is for a batch that sharpens ratios. A busy neighbour does not slow all searches alike,
// so it moves a ratio by several percent, and more blocks do not average that away.
func (b *waitBudget) bePatient() {
	const forBatch, longest = 20 * time.Second, 200
	b.saved, b.longest = forBatch, longest
}

func (b *waitBudget) charge(reply worker.Reply) {
	b.saved += reply.Elapsed/earnedShare - reply.Waited
	b.stalls, b.slices = b.stalls+reply.Stalls, b.slices+reply.Slices
	if reply.Control > 0 {
		b.level = min(b.level, quiet.Level(reply.Control))
	}
}

// stallNote is "" unless stalls were common enough to say something about the machine.
func (b *waitBudget) stallNote() string {
	const leastStalls, oneIn = 3, 200
	if b.stalls < leastStalls || oneIn*b.stalls < b.slices {
		return ""
	}
	return fmt.Sprintf("the system paused the program in %.1f%% of its timings; the pauses are not counted", 100*float64(b.stalls)/float64(b.slices))
}
