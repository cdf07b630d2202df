package worker

import (
	"errors"
	"slices"
	"time"

	"github.com/needlebench/needlebench/bench/benchfile"
	"github.com/needlebench/needlebench/bench/internal/quiet"
	"github.com/needlebench/needlebench/bench/internal/sampler"
	"github.com/needlebench/needlebench/bench/internal/timed"
	"github.com/needlebench/needlebench/corpus"
	"github.com/needlebench/needlebench/internal/operation"
)

// A batch has a runner do some units of timing, and returns how long it says that they took.
type batch func(units int) (time.Duration, error)

// A runnerCore lets the sampler time a runner as it times a Go contestant. While a batch
// runs, its clock moves on by just what the runner reports, which leaves out the pipe.
type runnerCore struct {
	quiet.Core
	leftOut time.Duration
	err     error // of the last batch
}

func (c *runnerCore) Now() time.Duration { return c.Core.Now() - c.leftOut }

// Usage is unknown, as it is not our thread that works.
func (c *runnerCore) Usage() quiet.Usage { return quiet.Usage{} }

func (c *runnerCore) loop(run batch) timed.Loop {
	return func(units int) bool {
		start := c.Core.Now()
		var reported time.Duration
		reported, c.err = run(units)
		c.leftOut += c.Core.Now() - start - reported
		return c.err == nil
	}
}

// A batch's first calls are slow for this long, after the system has switched to the runner.
// The sampler makes its slices long enough to hide that, as it does a clock's tick.
const switchTime = 2 * time.Microsecond

func (r runnerWork) sampleDraws() Reply {
	shared, release := quiet.ShareCore(r.runner.Pid())
	defer release()
	clock := &runnerCore{Core: shared}
	return r.sampleEach(r.request, clock, switchTime, func(sample *sampler.Sampler, i int, cursor *timed.Cursor) (float64, Reply) {
		draw := r.request.Draws[i]
		run, err := r.prepareDraw(draw, cursor, i == 0)
		if err == nil {
			r.showProgress()
			timing, failed := sample.Time(sampler.Task{Loop: clock.loop(run), Once: r.request.Precede != nil, NewText: true, Fetch: r.coolWindow})
			if err = clock.err; failed == nil {
				return timing.NsPerUnit(), Reply{Status: benchfile.OK}
			}
		}
		if errors.Is(err, errWrong) {
			return 0, r.excused(r.request, draw.workload(r.mapping), engineFailure(err))
		}
		return 0, engineFailure(err)
	})
}

// coolWindow readies a runner for the one call that times a window. As for a Go
// contestant, the text is then out of the caches, and the matcher is newly built.
func (r runnerWork) coolWindow() {
	r.readPreceding(r.request)
	if r.request.Precede != nil {
		r.runner.Compile(r.search(), r.request.Contents.Mode, 1) // if this fails, so does the call
	}
}

// prepareDraw checks the draw's answers, and warms the runner if it is the sample's first.
func (r runnerWork) prepareDraw(draw Draw, cursor *timed.Cursor, isFirst bool) (batch, error) {
	w, digests := draw.workload(r.mapping), draw.digests(r.mapping)
	if r.request.Op == operation.Compile {
		return r.prepareCompile(w, digests, isFirst)
	}

	if err := r.send(w); err != nil {
		return nil, err
	}
	results, sums, err := r.answer(w)
	if err != nil {
		return nil, err
	}
	if !slices.Equal(results.Units, digests) {
		return nil, errWrong
	}
	callsInUnit := len(timed.Spans(w)) / timed.UnitsPerPass(w)
	if isFirst {
		err = r.warmSearch(w, r.searches(sums, callsInUnit, new(timed.Cursor)))
	}
	return r.searches(sums, callsInUnit, cursor), err
}

func (r runnerWork) prepareCompile(w corpus.Workload, digests []uint64, isFirst bool) (batch, error) {
	results, err := r.countWithBuilt(w.Patterns, timed.Crossed(w))
	if err != nil {
		return nil, err
	}
	if !slices.Equal(results.Units, digests) {
		return nil, errWrong
	}
	run := func(units int) (time.Duration, error) {
		return r.runner.Compile(r.search(), r.request.Contents.Mode, units)
	}
	if patience := r.patience(); isFirst && patience > 0 {
		err = r.settle(run, patience)
	}
	return run, err
}

// searches checks each batch against the sums of the answers, which the oracle has passed.
func (r runnerWork) searches(sums []uint32, callsInUnit int, cursor *timed.Cursor) batch {
	texts := len(sums) - 1
	sumOfFirst := func(calls int) uint32 { return uint32(calls/texts)*sums[texts] + sums[calls%texts] }
	return func(units int) (time.Duration, error) {
		first, calls := cursor.Units*callsInUnit%texts, units*callsInUnit
		cursor.Units += units
		elapsed, sum, err := r.runner.Time(first, calls)
		if err == nil && sum != sumOfFirst(first+calls)-sumOfFirst(first) {
			err = errWrong
		}
		return elapsed, err
	}
}
