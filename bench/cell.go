package bench

import (
	"context"
	"fmt"
	"strings"
	"time"

	"github.com/needlebench/needlebench/bench/benchfile"
	"github.com/needlebench/needlebench/bench/internal/staging"
	"github.com/needlebench/needlebench/bench/internal/timed"
	"github.com/needlebench/needlebench/bench/internal/worker"
	"github.com/needlebench/needlebench/corpus"
)

// A currentCase is on the stage, with its limits.
type currentCase struct {
	*staging.Case
	suiteAnswers map[corpus.Op]int
	timeout      time.Duration
	memoryLimit  int
	budget       time.Duration // for each search, or 0
	// failedLoads spare a contestant from failing again for each operation.
	failedLoads map[*contestant]worker.Reply
}

// A cell is one contestant's measurement of one operation.
type cell struct {
	benchfile.Cell
	contestant *contestant
	current    *currentCase
	op         corpus.Op

	checkTime time.Duration // of one pass over the first draw
	allocated uint64        // by that pass
	retained  uint64
	eager     bool
	prime     bool
	lifted    bool
}

func newCell(c *contestant, current *currentCase, op corpus.Op) *cell {
	name := benchfile.Name{Op: string(op), CaseID: current.ID, Algorithm: c.Name}
	return &cell{Cell: benchfile.Cell{Name: name.String(), Status: benchfile.OK}, contestant: c, current: current, op: op}
}

func (c *cell) ok() bool { return c.Status == benchfile.OK }

func (c *cell) fail(status benchfile.Status, detail string) {
	c.Status, c.Detail = status, fmt.Sprintf("%.400s", strings.Join(strings.Fields(detail), " "))
}

func (c *cell) request(verb worker.Verb) worker.Request {
	return worker.Request{
		Verb: verb, Algorithm: c.contestant.Name, Command: c.contestant.Command, Habits: c.contestant.habits, Op: c.op,
		Contents: c.current.Contents, MemoryLimit: c.current.memoryLimit, CheckBytes: c.current.CheckBytes, Eager: c.eager, Prime: c.prime,
	}
}

// load compiles the first draw in the worker.
func (c *cell) load(ctx context.Context, p process) (loaded worker.Reply, err error) {
	if c.contestant.isEngine() && !c.suitsEngines() {
		c.fail(benchfile.Unsupported, "engines run count-disjoint on one haystack, and compile")
		return loaded, nil
	}
	if (c.current.Contents.IgnoreCase || c.op == corpus.Which) && !p.Greeting().SamplesDraws {
		c.fail(benchfile.Unsupported, "this release of needlebench has no such operation")
		return loaded, nil
	}
	loaded, failedBefore := c.current.failedLoads[c.contestant]
	if !failedBefore {
		if loaded, err = c.askTwiceIfLate(ctx, p, c.request(worker.Load)); err != nil {
			return loaded, err
		}
	}
	if loaded.Status != benchfile.OK {
		c.current.failedLoads[c.contestant] = loaded
		c.fail(loaded.Status, loaded.Detail)
	}
	return loaded, nil
}

// check runs the first draw once and judges its answer. It leaves that loaded in the worker.
func (c *cell) check(ctx context.Context, p process) error {
	loaded, err := c.load(ctx, p)
	if err != nil || !c.ok() {
		return err
	}
	checked, err := c.askTwiceIfLate(ctx, p, c.request(worker.Check))
	if err != nil {
		return err
	}
	if checked.Status != benchfile.OK {
		c.fail(checked.Status, checked.Detail)
		return nil
	}
	c.checkTime, c.retained, c.Adapted = checked.Elapsed, checked.RetainedBytes, checked.Adapted
	c.eager, c.lifted, c.Derived, c.allocated = checked.Eager, checked.Lifted, checked.Derived, checked.AllocatedBytes
	if c.eager {
		c.Detail = "this text makes it build more than it does at first; that counts in compile"
	}
	c.judge(checked.Answer)
	c.NearLimit = c.ok() && max(checked.Elapsed, loaded.Elapsed) > c.current.timeout/2
	return nil
}

// findFirstUseCost follows check. Each sample compiles anew, so a table that the first search
// builds would count as searching in every sample. A second search gives such a table away.
func (c *cell) findFirstUseCost(ctx context.Context, p process) error {
	const smallestTable, largestCase = 256 << 10, 16 << 20 // in a larger case, the search outweighs the table
	if !c.ok() || c.eager || c.allocated < smallestTable || c.current.Contents.Size > largestCase {
		return nil
	}
	again, err := c.ask(ctx, p, c.request(worker.Check))
	switch {
	case err != nil:
		return err
	case again.Status != benchfile.OK:
		c.fail(again.Status, again.Detail)
	case 2*again.AllocatedBytes < c.allocated && 3*again.Elapsed < 2*c.checkTime:
		c.prime, c.checkTime = true, again.Elapsed
		c.Detail = "its first search of this text also builds a table, which is not counted"
	}
	return nil
}

func (c *cell) suitsEngines() bool {
	return c.op == corpus.Compile || c.op == corpus.CountDisjoint && c.current.Contents.Spans == 0
}

func (c *cell) judge(got timed.Answer) {
	operation := c.current.Ops[c.op]
	want := operation.First
	suiteAnswer, inSuite := c.current.suiteAnswers[c.op]
	c.Answer = &got.Value
	switch {
	case got.Value != want.Value:
		c.fail(benchfile.Wrong, fmt.Sprintf("answered %d, want %d", got.Value, want.Value))
	case got.Digest != want.Digest:
		c.fail(benchfile.Wrong, "the total is right, but a match's pattern or end, or one haystack's result, is not")
	case inSuite && got.Value != suiteAnswer:
		c.fail(benchfile.Wrong, fmt.Sprintf("answered %d, as the oracle does, but the suite expects %d", got.Value, suiteAnswer))
	default:
		c.Bytes, c.Draws, c.Texts = operation.Bytes(), len(operation.Draws), operation.Texts
	}
}

// askTwiceIfLate forgives one call that finished, but late: the machine may
// have stalled, or the call was cold.
func (c *cell) askTwiceIfLate(ctx context.Context, p process, request worker.Request) (reply worker.Reply, err error) {
	for range 2 {
		reply, err = c.ask(ctx, p, request)
		if err != nil || reply.Status != benchfile.OK || reply.Elapsed <= c.current.timeout {
			return reply, err
		}
	}
	return c.timedOut(request), nil
}

func (c *cell) ask(ctx context.Context, p process, request worker.Request) (worker.Reply, error) {
	reply, err := p.Ask(ctx, request, c.deadline(request))
	if reply.Status == benchfile.Timeout {
		reply = c.timedOut(request)
	}
	return reply, err
}

func (c *cell) timedOut(request worker.Request) worker.Reply {
	what := "one call"
	if request.Verb == worker.Load {
		what = "compiling"
	}
	return worker.Reply{Status: benchfile.Timeout, Detail: fmt.Sprintf("%s took over %v", what, c.current.timeout)}
}

// deadline allows for a request's calls, and for the work around them.
func (c *cell) deadline(request worker.Request) time.Duration {
	const (
		messageTime, engineStartTime = 50 * time.Millisecond, 2 * time.Second
		// To map a byte of the stage, and to pipe it to an engine.
		mapTime, pipeTime = 2 * time.Nanosecond, 10 * time.Nanosecond
		// Warming and slices that run over, in samples' lengths. An engine may be restarted.
		overrun, engineOverrun = 10, 100
	)
	calls := time.Duration(4) // a sample warms up, and the check of a compile searches and builds again
	if request.Verb == worker.Load || request.Verb == worker.Check && c.op != corpus.Compile {
		calls = 1
	}
	timeout, size := c.current.timeout, time.Duration(c.current.Contents.Size)
	limit := calls*timeout + messageTime + size*mapTime + overrun*request.Duration + request.MaxWait
	if c.contestant.isEngine() { // it compiles and checks on every start
		limit += engineStartTime + 2*timeout + size*pipeTime + engineOverrun*request.Duration
	}
	return limit
}

// release frees the worker's memory, and the stage for the next case.
func release(ctx context.Context, p process) error {
	if p.Stopped() {
		return nil
	}
	const limit = 10 * time.Second
	_, err := p.Ask(ctx, worker.Request{Verb: worker.Release}, limit)
	return err
}
