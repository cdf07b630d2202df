package bench

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/needlebench/needlebench/bench/benchfile"
	"github.com/needlebench/needlebench/bench/internal/staging"
	"github.com/needlebench/needlebench/bench/internal/timed"
	"github.com/needlebench/needlebench/bench/internal/worker"
	"github.com/needlebench/needlebench/corpus"
	"github.com/needlebench/needlebench/internal/mode"
	"github.com/needlebench/needlebench/internal/operation"
)

// A currentCase is the one that is being measured, with its limits.
type currentCase struct {
	*staging.Case
	suiteAnswers map[corpus.Op]int
	timeout      time.Duration
	memoryLimit  int
	budget       time.Duration // for each search, or 0
	// failedLoads spare a contestant from failing again for each operation.
	failedLoads map[identity]worker.Reply
	// late has the tables that each contestant's searches have built, for its compile to count.
	late map[identity][]worker.Late
}

func newCurrentCase(staged *staging.Case, timeout time.Duration, memoryLimit int) *currentCase {
	return &currentCase{
		Case: staged, timeout: timeout, memoryLimit: memoryLimit,
		failedLoads: map[identity]worker.Reply{}, late: map[identity][]worker.Late{},
	}
}

// A cell is one contestant's measurement of one operation.
type cell struct {
	benchfile.Cell
	contestant *contestant
	current    *currentCase
	op         corpus.Op

	checked worker.Reply // to one pass over the first draw
}

func newCell(c *contestant, current *currentCase, op corpus.Op) *cell {
	name := benchfile.Name{Op: string(op), CaseID: current.ID, Algorithm: c.Name}
	return &cell{Cell: benchfile.Cell{Name: name.String(), Status: benchfile.OK}, contestant: c, current: current, op: op}
}

func (c *cell) ok() bool { return c.Status == benchfile.OK }

func (c *cell) fail(status benchfile.Status, detail string) {
	c.Status, c.Detail = status, fmt.Sprintf("%.400s", strings.Join(strings.Fields(detail), " "))
	if status == benchfile.Timeout && c.op == corpus.Compile {
		c.TimedOutIn = benchfile.InCompile
	} else if status == benchfile.Timeout {
		c.TimedOutIn = benchfile.InSearch
	}
}

func (c *cell) request(verb worker.Verb) worker.Request {
	return worker.Request{
		Verb: verb, Algorithm: c.contestant.Name, Command: c.contestant.Command, Habits: c.contestant.habits, Op: c.op,
		Contents: c.current.Contents, MemoryLimit: c.current.memoryLimit, CheckBytes: c.current.CheckBytes, Warmup: c.checked.Warmup,
	}
}

// whyUnsupported is "" if the worker can take the cell.
func (c *cell) whyUnsupported(p process) string {
	greeting := p.Greeting()
	switch {
	case c.contestant.isEngine() && (operation.Named(c.op).EngineModel == "" || c.op != corpus.Compile && c.current.Contents.Spans > 0):
		return "engines run count-disjoint on one haystack, and compile"
	case !slices.Contains(greeting.Ops, string(c.op)) || mode.Union(greeting.Modes, c.current.Contents.Mode) != greeting.Modes:
		return "this release of needlebench has no such operation"
	}
	return ""
}

// load compiles the first draw in the worker.
func (c *cell) load(ctx context.Context, p process) (loaded worker.Reply, err error) {
	if why := c.whyUnsupported(p); why != "" {
		c.fail(benchfile.Unsupported, why)
		return loaded, nil
	}

	loaded, failedBefore := c.current.failedLoads[c.contestant.identity()]
	if !failedBefore {
		if loaded, err = c.askTwiceIfLate(ctx, p, c.request(worker.Load)); err != nil {
			return loaded, err
		}
	}
	if loaded.Status != benchfile.OK {
		c.current.failedLoads[c.contestant.identity()] = loaded
		c.fail(loaded.Status, loaded.Detail)
	}
	if loaded.Status == benchfile.Timeout {
		c.TimedOutIn = benchfile.InCompile
	}
	return loaded, nil
}

// check runs the first draw once and judges its answer. It leaves that loaded in the worker.
func (c *cell) check(ctx context.Context, p process) error {
	loaded, err := c.load(ctx, p)
	if err != nil || !c.ok() {
		return err
	}

	request, who := c.request(worker.Check), c.contestant.identity()
	request.Late = c.current.late[who]
	checked, err := c.askTwiceIfLate(ctx, p, request)
	if err != nil {
		return err
	}
	if checked.Status != benchfile.OK {
		c.fail(checked.Status, checked.Detail)
		return nil
	}

	c.checked, c.Adapted, c.Derived = checked, checked.Adapted, checked.Derived
	for _, late := range checked.Late {
		if c.op == corpus.Compile {
			c.Detail = "this includes the tables that its first searches of the text build"
		} else if !c.Adapted && !slices.Contains(c.current.late[who], late) {
			c.current.late[who] = append(c.current.late[who], late)
		}
	}
	c.judge(checked.Answer)
	c.NearLimit = c.ok() && max(checked.Elapsed, loaded.Elapsed) > c.current.timeout/2
	return nil
}

func (c *cell) judge(got timed.Answer) {
	staged := c.current.Ops[c.op]
	want := staged.First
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
		c.Bytes, c.Draws, c.Texts = staged.Bytes(), len(staged.Draws), staged.Texts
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
