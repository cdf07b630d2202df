package worker

import (
	"bytes"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/needlebench/needlebench/bench/internal/quiet"
	"github.com/needlebench/needlebench/bench/internal/timed"
	"github.com/needlebench/needlebench/corpus"
	"github.com/needlebench/needlebench/internal/engine"
)

// A warmth is what warming has shown of one process.
type warmth struct {
	runner *engine.Runner
	ops    []corpus.Op // that it has been warmed on
	// speedsUp says that it compiles as it runs, as a JVM does. New input can undo that work.
	speedsUp bool
}

// patience returns for how long a runner's times must stop falling before its sample.
// It is 0 for a runner that has shown no need of more than the sampler's own warming.
func (r runnerWork) patience() time.Duration {
	const (
		forNewCode = 100 * time.Millisecond
		inSamples  = 8 // for code that it has run before
	)
	switch {
	case r.warmth.ops == nil, r.warmth.speedsUp && !slices.Contains(r.warmth.ops, r.request.Op):
		return forNewCode
	case r.warmth.speedsUp:
		return min(forNewCode, inSamples*r.request.Duration)
	}
	return 0
}

// warmSearch starts with short texts. A JVM compiles a function well only after
// thousands of calls, and long calls would seem settled for seconds before that.
func (r runnerWork) warmSearch(w corpus.Workload, run batch) error {
	patience := r.patience()
	if patience == 0 {
		return nil
	}
	if err := r.runner.SendTexts(slices.Values(shortTexts(w))); err != nil {
		return err
	}
	searchShort := func(calls int) (time.Duration, error) {
		elapsed, _, err := r.runner.Time(0, calls)
		return elapsed, err
	}
	if err := r.settle(searchShort, patience); err != nil {
		return err
	}
	if err := r.runner.SendTexts(haystacks(w)); err != nil || !r.warmth.speedsUp {
		return err
	}
	return r.settle(run, patience)
}

// shortTexts are pieces of the text, with no match put between them, or one, or two. Code that
// was compiled without seeing a match is thrown away at the first one.
func shortTexts(w corpus.Workload) (texts [][]byte) {
	const count, pieceSize = 48, 64
	text := timed.Crossed(w)
	for i := range count {
		start := len(text) / count * i
		piece := bytes.ToValidUTF8(text[start:min(len(text), start+pieceSize)], nil) // some libraries take only that
		pattern := w.Patterns[i%len(w.Patterns)]
		texts = append(texts, bytes.Join(slices.Repeat([][]byte{piece}, 1+i%3), pattern))
	}
	return texts
}

func (r runnerWork) settle(run batch, patience time.Duration) error {
	if !slices.Contains(r.warmth.ops, r.request.Op) {
		r.warmth.ops = append(r.warmth.ops, r.request.Op)
	}
	speedUp, err := runUntilSettled(core, patience, func(units int) (time.Duration, error) {
		r.showProgress()
		return run(units)
	})
	const leastSpeedUp = 1.5
	r.warmth.speedsUp = r.warmth.speedsUp || speedUp >= leastSpeedUp
	return err
}

// runUntilSettled runs batches until none has been clearly faster for the given time, nor for
// half of the time that the gains took. It returns how many times as fast the runner became.
func runUntilSettled(clock quiet.Core, patience time.Duration, run batch) (speedUp float64, err error) {
	const (
		batchTime = 500 * time.Microsecond
		longest   = 3 * time.Second
		clearGain = 1.05
		mostUnits = 1 << 24 // that could fit in a batch, at many calls a cycle
		// A clock that never shows this share of a batch counts in another unit, or not at all.
		leastShare, leastBatches = 0.05, 20
	)
	start := clock.Now()
	first, best, bestShare := 0.0, math.Inf(1), 0.0
	lastGain := time.Duration(0)
	for units, batches := 1, 0; ; {
		began := clock.Now()
		reported, err := run(units)
		if err != nil {
			return 0, err
		}
		took, spent := clock.Now()-began, clock.Now()-start
		if took < batchTime && units >= mostUnits {
			return 0, fmt.Errorf("it cannot have made %d calls in %v", units, took)
		}
		if took < batchTime {
			units *= 2
			continue
		}

		batches++
		bestShare = max(bestShare, float64(reported)/float64(took))
		perUnit := float64(max(1, reported)) / float64(units)
		if batches == 1 {
			first = perUnit
		}
		if perUnit*clearGain < best {
			best, lastGain = perUnit, spent
		}
		if spent-lastGain < max(patience, lastGain/2) && spent < longest {
			continue
		}
		if batches >= leastBatches && bestShare < leastShare {
			return 0, fmt.Errorf("it reports %v for calls that took %v; its times must be nanoseconds", reported, took)
		}
		return first / best, nil
	}
}
