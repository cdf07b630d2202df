package bench

import (
	"context"
	"os"
	"slices"
	"time"

	"github.com/needlebench/needlebench/bench/benchfile"
	"github.com/needlebench/needlebench/bench/internal/quiet"
	"github.com/needlebench/needlebench/bench/internal/sampler"
	"github.com/needlebench/needlebench/bench/internal/staging"
	"github.com/needlebench/needlebench/bench/internal/worker"
	"github.com/needlebench/needlebench/corpus"
)

// A Probe takes single, quick measurements of one contestant, with the same
// isolation and checking as Run. It is not safe for concurrent use.
type Probe struct {
	stage      *worker.Stage
	contestant *contestant
	waiting    *waitBudget
}

// NewProbe prepares a Probe, which must be closed.
func NewProbe(contestant Contestant) (*Probe, error) {
	if _, err := sampler.CheckClock(quiet.ThisCore{}); err != nil {
		return nil, err
	}
	self, err := os.Executable()
	if err != nil {
		return nil, err
	}
	stage, err := worker.NewStage()
	if err != nil {
		return nil, err
	}
	this := &program{layouts: []string{self}}
	this.connect(&session{ctx: context.Background()}, stage)
	this.twin.Contestant = contestant
	return &Probe{stage: stage, contestant: this.twin, waiting: newWaitBudget()}, nil
}

// Close stops the worker.
func (p *Probe) Close() {
	p.contestant.stopFrom(0)
	p.stage.Close()
}

// A Measurement has a time only if its Status is OK.
type Measurement struct {
	Status benchfile.Status
	Detail string
	Ns     float64 // the fastest of the samples
	Bytes  float64 // that the operation had to pass
	// Answer is what the contestant said, right or wrong, or nil.
	Answer *int
	// Matches is how many the text has, overlapping ones too. It is 0 for compile.
	Matches int
	// RetainedBytes is the heap that a compile keeps. It is 0 for searches and for engines.
	RetainedBytes uint64
	// Lifted says that a search went through the adapter that makes one pass for each pattern.
	Lifted bool
}

// Measure checks the answer and then takes the given number of short samples.
// Once it has returned the context's error, the Probe can only be closed.
func (p *Probe) Measure(ctx context.Context, w corpus.Workload, op corpus.Op, samples int, timeout time.Duration) (Measurement, error) {
	source := corpus.Case{Ops: []corpus.Op{op}, Load: func() (corpus.Workload, error) { return w, nil }}
	staged, err := staging.Put(ctx, p.stage, source, staging.Settings{Rounds: 1, Draws: 1})
	if err != nil {
		return Measurement{}, err
	}
	p.contestant.ctx = ctx
	p.contestant.findHabits()
	defer p.contestant.release()

	c := newCell(p.contestant, newCurrentCase(staged, timeout, defaultMemoryLimit), op)
	c.current.isProbed = true
	c.check()
	var taken sample
	if c.ok() && samples > 0 {
		const timeForEach = 200 * time.Microsecond
		round := staging.Round{Draws: slices.Repeat(staged.Ops[op].Draws, samples)}
		quick := sampling{duration: time.Duration(samples) * timeForEach, waiting: p.waiting}
		taken = quick.take(c, 0, round, false)
	}

	return Measurement{
		Status: c.Status, Detail: c.detail.Full, Ns: slices.Min(append(taken.DrawNs, float64(c.checked.Elapsed))), Bytes: c.Bytes,
		Answer: c.Answer, Matches: staged.Matches, RetainedBytes: c.checked.RetainedBytes, Lifted: c.checked.Lifted,
	}, p.contestant.err
}
