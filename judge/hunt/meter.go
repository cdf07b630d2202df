package hunt

import (
	"context"
	"time"

	"github.com/needlebench/needlebench/bench"
	"github.com/needlebench/needlebench/bench/benchfile"
	"github.com/needlebench/needlebench/corpus"
	"github.com/needlebench/needlebench/internal/operation"
)

// A meter takes a hunt's measurements.
type meter struct {
	Config
	probe *bench.Probe
	// err is the first failure to measure, such as an interruption of ctx. Every
	// input then seems unsupported, and no time is left, so each step soon ends.
	ctx context.Context
	err error

	tries    int // of recipes, for all operations
	setHabit setHabit
	// With the user's patterns, compiling is added to each limit, and ownN is the size of the texts.
	compiling time.Duration
	ownN      int
}

func (m *meter) hasTime(until time.Time) bool { return m.err == nil && now().Before(until) }

func (m *meter) timeBefore(until time.Time) func(time.Duration) bool {
	return func(needed time.Duration) bool { return m.hasTime(until.Add(-needed)) }
}

func (m *meter) measureWorkload(
	w corpus.Workload, op corpus.Op, samples int, timeout time.Duration,
) (measured bench.Measurement) {
	if m.err == nil {
		measured, m.err = m.probe.Measure(m.ctx, w, op, samples, timeout+m.compiling)
	}
	if m.err != nil {
		measured.Status = benchfile.Unsupported
	}
	return measured
}

// callLimit keeps one slow call from eating the budget.
func (m *meter) callLimit() time.Duration {
	return min(max(m.Budget/300, 25*time.Millisecond), 100*time.Millisecond)
}

// ladderLimit is for the calls that look again at what the search has found.
func (m *meter) ladderLimit() time.Duration { return 2 * m.callLimit() }

// missesExplain reports whether a cost could come from cache misses alone. A
// linear automaton slows down steadily as its table outgrows one cache after
// another, until each byte waits for main memory.
func (m *meter) missesExplain(w corpus.Workload, cost float64) bool {
	const (
		slowestMissNs = 1000 // a search may pass a byte several times
		// Tables of a few words for each byte of the longest pattern stay below this, and are read in order.
		largeTables = 1280 << 10
		// An engine does not report its memory, and a table may take a kilobyte for each byte of a set.
		largeSet = largeTables >> 10
	)
	if m.Op == operation.Compile || cost > slowestMissNs {
		return false
	}
	if _, longest, k := w.Size(); m.Contestant.Command != nil {
		return k > 1 && k*longest > largeSet
	}
	built := m.measureWorkload(w, operation.Compile, 0, 10*m.callLimit())
	return built.RetainedBytes > largeTables || built.Status == benchfile.Timeout
}
