package worker

import (
	"runtime"
	"time"

	"github.com/needlebench/needlebench/bench/internal/timed"
	"github.com/needlebench/needlebench/corpus"
)

// A matcher may put off building a table until an operation is first used, or
// until a text calls for it. For every contestant alike, that work is kept out
// of the search's time and counts in the compile of the same case. Nobody has to
// declare it: a search that allocates more than the others of its kind has built something.

// A Late is an operation whose first searches build a table.
type Late struct {
	Op corpus.Op
	// AtOnce says that any text makes it do so. Otherwise the case's text does.
	AtOnce bool
}

const (
	smallestTable = 2 << 10
	// A table that so much of a text does not call for is not looked for.
	settlingBytes = 4 << 20
	// Some matchers bear with slow searches for about as long as building takes. So searching
	// goes on for as long as compiling did, up to this limit.
	longestSettling = 50 * time.Millisecond
)

// anyText is just enough for an operation to have been used.
func anyText(w corpus.Workload) corpus.Workload {
	const size = 32
	return corpus.Workload{Text: w.Text[:min(len(w.Text), size)]}
}

// A pass is one search of a workload.
type pass struct {
	timed.Results
	elapsed   time.Duration
	allocated uint64
}

func (s *goSubject) search(op corpus.Op, w corpus.Workload) (p pass) {
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	start := core.Now()
	p.Results = timed.Ask(s.matcher, op, w)
	p.elapsed = core.Now() - start
	runtime.ReadMemStats(&after)
	p.allocated = after.TotalAlloc - before.TotalAlloc

	s.showProgress()
	return p
}

// settle searches until the matcher has built what it is going to. It returns
// the first search's results with the last one's time, and how long the building took.
func (s *goSubject) settle(late Late) (settled pass, building time.Duration) {
	w, patience := prefixOf(s.workload, settlingBytes), min(s.compileTime, longestSettling)
	if late.AtOnce {
		w, patience = anyText(w), 0
	}

	start := core.Now()
	passes := []pass{s.search(late.Op, w)}
	for core.Now()-start < patience {
		passes = append(passes, s.search(late.Op, w))
	}
	if passes[len(passes)-1].allocated >= smallestTable { // only another can show whether that is usual
		passes = append(passes, s.search(late.Op, w))
	}

	last := passes[len(passes)-1]
	for _, p := range passes {
		if p.allocated >= last.allocated+max(smallestTable, last.allocated/8) {
			building += max(1, p.elapsed-last.elapsed)
		}
	}
	last.Results = passes[0].Results
	return last, building
}

// settleAll returns how long the building took.
func (s *goSubject) settleAll(all []Late) (building time.Duration) {
	for _, late := range all {
		_, took := s.settle(late)
		building += took
	}
	return building
}
