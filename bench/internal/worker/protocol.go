// Package worker measures one contestant in a process of its own, which can be
// killed when it hangs, eats memory or crashes. Requests and replies are JSON
// lines on the worker's standard input and output. The workload travels in a
// file that all workers map, so a large text is in memory once.
package worker

import (
	"time"

	"github.com/needlebench/needlebench/bench/benchfile"
	"github.com/needlebench/needlebench/bench/internal/quiet"
	"github.com/needlebench/needlebench/bench/internal/timed"
	"github.com/needlebench/needlebench/corpus"
	"github.com/needlebench/needlebench/internal/engine"
)

// Argument is the command-line word that makes a binary serve as a worker.
const Argument = "worker"

// protocolVersion lets one binary drive another's workers. Raise it with any change to a
// request or a reply, and for a new operation or option.
const protocolVersion = 2

// replyMark sets replies apart from whatever a matcher prints.
const replyMark = "\x00needlebench "

// A Verb is what a request asks for.
type Verb string

// The verbs. All but the last two work on a workload's first draw.
const (
	Load    Verb = "load"    // map the workload and compile its patterns
	Check   Verb = "check"   // run the operation once, and give the answer
	Release Verb = "release" // forget the workload
	// Watch, after Check, follows a fresh matcher's searches for a stall and for growth.
	Watch Verb = "watch"
	// Try, after Load, times the start of the text. Its units are bytes.
	Try Verb = "try"
	// Excuse follows an engine's wrong answer. It fails as unsupported if that comes of folding more than ASCII.
	Excuse Verb = "excuse"
	// FindHabits asks what an engine can do. It needs no workload.
	FindHabits Verb = "find-habits"
	// SampleDraws compiles, checks and times each of the given draws, and then
	// releases the workload. Where the first draw is loaded, all are taken for that one.
	SampleDraws Verb = "sample-draws"
)

// A Request is one step of work.
type Request struct {
	Verb Verb

	// For Load and SampleDraws.
	Algorithm string
	Command   []string // of an engine, in place of Algorithm
	Habits    engine.Habits
	// ByCPU keeps the reply's Elapsed within the CPU time that the request took.
	ByCPU       bool `json:"-"`
	Contents    Contents
	MemoryLimit int
	// Searches are those that the matcher is built for.
	Searches []corpus.Op

	// For Check and SampleDraws.
	Op         corpus.Op
	CheckBytes int // how much of the text checks a compile
	// OnePass says that the text is too long to search again, just to count allocations exactly.
	OnePass bool `json:",omitempty"`
	// Late is as in the reply to Check.
	Late []corpus.Op

	// For SampleDraws. Watch takes the two times.
	Duration  time.Duration
	Level     quiet.Level
	MaxWait   time.Duration // for a quiet core
	Draws     []Draw
	CallTime  time.Duration // as Check found it
	FirstUnit int           // where to start among many haystacks
	OnlyRead  bool          // in place of Algorithm
	FindHot   bool          `json:",omitempty"`
	// AllocatesNothing says that Check found so of the search.
	AllocatesNothing bool `json:",omitempty"`
	// Precede, if set, is read first, and each draw is then timed on one call. So
	// the caches hold what they would hold in the middle of a long text.
	Precede []Region
}

// A Reply answers a Request, or greets the parent.
type Reply struct {
	Status benchfile.Status
	Detail string
	// Working says only that a long request is making progress.
	Working bool `json:",omitempty"`

	Protocol   int                   `json:",omitempty"`
	Algorithms []benchfile.Algorithm `json:",omitempty"`
	Habits     engine.Habits         `json:",omitzero"`

	Answer timed.Answer
	// Late has the operations whose first searches of the text build a table.
	Late []corpus.Op `json:",omitempty"`
	// Derived says that the library has no call for the operation, so ours makes it of the library's matches.
	Derived bool `json:",omitempty"`
	// Lifted says that the matcher makes a pass for each pattern.
	Lifted bool `json:",omitempty"`
	// Adapted says that the operation is our adapter's work, and not the library's.
	Adapted bool          `json:",omitempty"`
	Elapsed time.Duration // of one call, or for a sample of all its units
	Units   int
	Control float64       // the control workload's time beside the sample
	Waited  time.Duration // of the request's MaxWait
	// Stalls is how many slices of a sample lost time to the system, of so many.
	Stalls, Slices int `json:",omitempty"`
	// HotOffset answers FindHot: where in a cache line the search's hot function starts, if it has one.
	HotOffset *int `json:",omitempty"`
	// DrawNs is the time of one unit in each draw. After a failure it ends before the draw at fault.
	DrawNs []float64 `json:",omitempty"`
	// Per unit. Engines do not report them.
	AllocatedBytes, Allocations uint64
	// Exact says that Check has counted those for a search, so that the samples do not.
	Exact bool `json:",omitempty"`
	Footprint

	// These are as in a benchfile.Cell.
	OwnStream   bool              `json:",omitempty"`
	StreamBytes uint64            `json:",omitempty"`
	Stall       *benchfile.Stall  `json:",omitempty"`
	Growth      *benchfile.Growth `json:",omitempty"`
}

// NsPerUnit returns the mean time of a unit.
func (r Reply) NsPerUnit() float64 { return float64(r.Elapsed) / float64(r.Units) }

func failure(status benchfile.Status, detail string) Reply {
	return Reply{Status: status, Detail: detail}
}
