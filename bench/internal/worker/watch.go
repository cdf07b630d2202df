package worker

import (
	"math"
	"runtime"
	"runtime/debug"
	"slices"
	"time"

	"github.com/needlebench/needlebench/algorithms"
	"github.com/needlebench/needlebench/bench/benchfile"
	"github.com/needlebench/needlebench/bench/internal/timed"
	"github.com/needlebench/needlebench/corpus"
)

// The samples time a matcher that has settled. A watch sees what it does on the way there: it
// follows a fresh matcher from its first call, through the case's haystacks and then through many
// tiny ones. So it meets a table that is built after some work, and one built after some calls.

const (
	// A stall adds at least leastStall to a call, and makes it stallFactor times as long.
	leastStall  = 250 * time.Microsecond
	stallFactor = 4
	// Cold caches can do that much too. So it must also allocate leastBuilt bytes, or reach plainFactor.
	leastBuilt  = 16 << 10
	plainFactor = 25
	// confirmations is on how many more fresh matchers the same call must stall. A pause of the machine does not.
	confirmations = 2

	tinyText, leastTinyCalls = 16, 2048
)

// buildOnFirstUse are the libraries whose adapters compile for an operation when it is first asked
// for, which spares them the others' tables. That is our doing, so their watch starts after it.
var buildOnFirstUse = []string{"regexp", "petar", "petar-nfa"}

// A watch is the calls that each fresh matcher gets, in order.
type watch struct {
	*goSubject
	search    func(m algorithms.Matcher, text []byte)
	haystacks corpus.Workload
	tiny      []byte
	// longCalls is how many of the calls take a haystack.
	longCalls int
	primes    bool
}

// A slowCall is one that may be a stall. Calls are numbered from 0.
type slowCall struct {
	number int
	took   time.Duration
}

// watch takes about the request's Duration, unless it finds something. Its CallTime is that of a whole pass.
func (s *goSubject) watch(request Request) Reply {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1)) // as in check
	const leastBytes = 4 << 10
	affordable := float64(len(s.workload.Text)) * float64(request.Duration/4) / float64(max(1, request.CallTime))
	w := &watch{
		goSubject: s, search: timed.Call(request.Op), primes: slices.Contains(buildOnFirstUse, request.Algorithm),
		haystacks: prefixOf(s.workload, max(leastBytes, int(min(affordable, settlingBytes)))),
	}
	w.tiny = w.haystacks.Text[:min(len(w.haystacks.Text), tinyText)]
	touchPages(w.haystacks.Text)

	s.matcher = nil // two at once might pass the memory limit
	s.matcher = w.fresh()
	before := allocatedSoFar()
	suspects := w.follow(request.Duration)
	hasAllocated := allocatedSoFar()-before >= leastBuilt

	later := make([]time.Duration, len(suspects))
	for i, call := range suspects {
		later[i] = w.timeLater(call)
	}
	reply := Reply{Status: benchfile.OK}
	if hasAllocated {
		reply.Growth = w.growth()
	}
	for i, call := range suspects {
		if reply.Stall == nil && isStall(call.took, later[i]) {
			reply.Stall = w.confirm(call, later[i])
		}
	}
	return reply
}

func isStall(took, later time.Duration) bool {
	return took >= later+leastStall && took >= stallFactor*later
}

func (w *watch) fresh() algorithms.Matcher {
	m, _ := w.algorithm.Compile(w.workload.Patterns) // the same call has succeeded
	w.showProgress()
	if w.primes {
		w.search(m, w.haystacks.Text)
		w.showProgress()
	}
	return m
}

func (w *watch) textOf(call int) []byte {
	if call >= w.longCalls {
		return w.tiny
	}
	spans := timed.Spans(w.haystacks)
	span := spans[call%len(spans)]
	return w.haystacks.Text[span.Start:span.End:span.End]
}

// follow decides the number of calls by the clock. It returns the slowest few of each kind.
func (w *watch) follow(patience time.Duration) []slowCall {
	const longestTiny = 10 // times the patience, to make the least number of calls
	call := 0
	callUntil := func(isDone func(spent time.Duration) bool) (slowest []slowCall) {
		const mostSuspects = 3
		start := core.Now()
		for began := start; !isDone(began - start); call++ {
			text := w.textOf(call)
			w.search(w.matcher, text)
			ended := core.Now()
			if took := ended - began; took >= leastStall {
				slowest = append(slowest, slowCall{number: call, took: took})
				slices.SortFunc(slowest, func(a, b slowCall) int { return int(b.took - a.took) })
				slowest = slowest[:min(len(slowest), mostSuspects)]
			}
			if began = ended; ended-start > leastStall && (len(text) > tinyText || call%leastTinyCalls == 0) {
				w.showProgress()
				began = core.Now()
			}
		}
		return slowest
	}

	w.longCalls = math.MaxInt
	suspects := callUntil(func(spent time.Duration) bool { return spent > patience*3/4 })
	w.longCalls = call
	return append(suspects, callUntil(func(spent time.Duration) bool {
		return spent > longestTiny*patience || spent > patience/4 && call >= w.longCalls+leastTinyCalls
	})...)
}

// timeLater makes a call again. It gives the quicker of two, unless the first already shows no stall to speak of.
func (w *watch) timeLater(call slowCall) time.Duration {
	once := func() time.Duration {
		defer w.showProgress()
		start := core.Now()
		w.search(w.matcher, w.textOf(call.number))
		return core.Now() - start
	}
	later := once()
	if call.took < stallFactor/2*later {
		return later
	}
	return max(1, min(later, once()))
}

// confirm returns nil unless the call stalls on other fresh matchers too. It gives the least of the times.
func (w *watch) confirm(call slowCall, later time.Duration) *benchfile.Stall {
	for range confirmations {
		w.matcher = nil
		debug.FreeOSMemory() // a service that grows takes new pages too
		w.matcher = w.fresh()
		for earlier := range call.number {
			w.search(w.matcher, w.textOf(earlier))
			w.showProgress()
		}
		took, allocated := w.measure(call.number)
		_, usual := w.measure(call.number)
		call.took = min(call.took, took)
		if !isStall(took, later) || allocated < usual+leastBuilt && took < plainFactor*later {
			return nil
		}
	}
	return &benchfile.Stall{Call: call.number + 1, Ns: int64(call.took), LaterNs: int64(later)}
}

// measure makes one call with no garbage collection, which could come at the same call each time.
func (w *watch) measure(call int) (took time.Duration, allocated uint64) {
	defer w.showProgress()
	defer debug.SetGCPercent(debug.SetGCPercent(-1))
	before := allocatedSoFar()
	start := core.Now()
	w.search(w.matcher, w.textOf(call))
	took = core.Now() - start
	return took, allocatedSoFar() - before
}

// growth weighs the matcher that has searched, and then a fresh one. It returns nil if they are about the same.
func (w *watch) growth() *benchfile.Growth {
	with, _ := collect()
	w.matcher = nil
	without, _ := collect()
	searched := max(with, without) - without
	if searched < leastBuilt {
		return nil
	}

	w.matcher = w.fresh()
	with, _ = collect()
	compiled := max(with, without) - without
	const leastShare = 16 // a sixteenth
	if searched < compiled+max(leastBuilt, compiled/leastShare) {
		return nil
	}
	return &benchfile.Growth{CompiledBytes: compiled, SearchedBytes: searched}
}
