package exam

import (
	"iter"
	"sync/atomic"
)

// An outcome is how a trial ended.
type outcome struct {
	Trial
	fault     *Fault
	supported bool
	// skipped says that it was not made, as it would be too slow.
	skipped bool
}

// inLanes makes up to so many trials at once, and yields their outcomes in order.
// One that needs the cores for itself is made alone.
func inLanes(trials iter.Seq[Trial], run Run, clock Clock, lanes int) iter.Seq[outcome] {
	isTooSlow := foresee(run, clock)
	attempt := func(t Trial) outcome {
		fault, supported := run(t, HangLimit)
		return outcome{Trial: t, fault: fault, supported: supported}
	}
	return func(yield func(outcome) bool) {
		var hasFailed atomic.Bool
		busy := make(chan struct{}, lanes)
		var pending []chan outcome
		// yieldDownTo leaves at most so many pending.
		yieldDownTo := func(most int) bool {
			for ; len(pending) > most; pending = pending[1:] {
				made := <-pending[0]
				if made.fault != nil && !made.fault.Hung {
					for range lanes { // waits for the others
						busy <- struct{}{}
					}
					made = confirmedAlone(made, attempt(made.Trial))
					for range lanes {
						<-busy
					}
				}
				if !yield(made) {
					return false
				}
			}
			return true
		}

		const aheadOfSlowest = 64 // trials, so that one slow one does not idle the other lanes
		for t := range trials {
			// More trials beside a failure would only disturb its shrinking, and might hang too.
			if hasFailed.Swap(false) && !yieldDownTo(0) {
				return
			}
			skipped := isTooSlow(t)
			if skipped || lanes == 1 || t.Shared || t.Raced {
				if !yieldDownTo(0) {
					return
				}
				made := outcome{Trial: t, skipped: true}
				if !skipped {
					made = attempt(t)
				}
				if !yield(made) {
					return
				}
				continue
			}

			done := make(chan outcome, 1)
			pending = append(pending, done)
			busy <- struct{}{}
			go func() {
				made := attempt(t)
				if made.fault != nil {
					hasFailed.Store(true)
				}
				done <- made
				<-busy
			}()
			if !yieldDownTo(aheadOfSlowest) {
				return
			}
		}
		yieldDownTo(0)
	}
}

// confirmedAlone takes a failure beside other trials, and the same trial's outcome alone.
func confirmedAlone(beside, alone outcome) outcome {
	if alone.fault != nil {
		return alone
	}
	beside.fault.Problem = "only while other matchers were compiled and used, " + beside.fault.Problem
	beside.fault.ByChance = true
	return beside
}
