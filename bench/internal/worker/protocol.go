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
)

// Argument is the command-line word that makes a binary serve as a worker.
const Argument = "worker"

// protocolVersion lets one binary drive another's workers.
const protocolVersion = 1

// replyMark sets replies apart from whatever a matcher prints.
const replyMark = "\x00needlebench "

// A Verb is what a request asks for.
type Verb string

// The verbs, in the order in which a case uses them.
const (
	Load    Verb = "load"    // map the workload and compile its patterns
	Check   Verb = "check"   // run the operation once, and give the answer
	Sample  Verb = "sample"  // time it
	Release Verb = "release" // forget the workload
)

// A Request is one step of work.
type Request struct {
	Verb Verb

	// For Load.
	Algorithm   string
	Command     []string // of an engine, in place of Algorithm
	Layout      Layout
	MemoryLimit int

	// For Check.
	Op         corpus.Op
	CheckBytes int // how much of the text checks a compile

	// For Sample.
	Duration time.Duration
	Level    quiet.Level
	Patience time.Duration // how long it may wait for a quiet core
}

// A Reply answers a Request, or greets the parent.
type Reply struct {
	Status benchfile.Status
	Detail string

	Protocol   int                   `json:",omitempty"`
	Algorithms []benchfile.Algorithm `json:",omitempty"`

	Answer  timed.Answer
	Elapsed time.Duration // of one call, or for Sample of all its units
	Units   int
	Control float64       // the control workload's time beside the sample
	Waited  time.Duration // of the request's Patience
	// Per unit. Engines do not report them.
	AllocatedBytes, Allocations, RetainedBytes uint64
}

// NsPerUnit returns a sample's result.
func (r Reply) NsPerUnit() float64 { return float64(r.Elapsed) / float64(r.Units) }

func failure(status benchfile.Status, detail string) Reply {
	return Reply{Status: status, Detail: detail}
}
