package bench

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"
	"time"

	"github.com/needlebench/needlebench/bench/benchfile"
	"github.com/needlebench/needlebench/bench/internal/staging"
	"github.com/needlebench/needlebench/bench/internal/timed"
	"github.com/needlebench/needlebench/bench/internal/worker"
	"github.com/needlebench/needlebench/corpus"
	"github.com/needlebench/needlebench/internal/engine"
	"github.com/needlebench/needlebench/internal/operation"
	"github.com/needlebench/needlebench/internal/private"
)

// A currentCase is the one that is being measured, with its limits.
type currentCase struct {
	*staging.Case
	suiteAnswers map[corpus.Op]int
	timeout      time.Duration
	memoryLimit  int
	budget       time.Duration // for each search, or 0
	isUsersOwn   bool
	isBuiltIn    bool
	// isProbed says that single calls are timed, with no way to tell which a busy machine has slowed.
	isProbed bool
	// failedLoads spare a contestant from failing again for each operation.
	failedLoads map[identity]*cell
	// late has the tables that each contestant's searches have built, for its compile to count.
	late map[identity][]corpus.Op
}

func newCurrentCase(staged *staging.Case, timeout time.Duration, memoryLimit int) *currentCase {
	return &currentCase{
		Case: staged, timeout: timeout, memoryLimit: memoryLimit,
		failedLoads: map[identity]*cell{}, late: map[identity][]corpus.Op{},
	}
}

// A cell is one contestant's measurement of one operation.
type cell struct {
	// Its Detail is filled in as it is written.
	benchfile.Cell
	detail     private.Text
	contestant *contestant
	current    *currentCase
	op         corpus.Op

	checked     worker.Reply // to one pass over the first draw
	compileTime time.Duration
}

func newCell(c *contestant, current *currentCase, op corpus.Op) *cell {
	name := benchfile.Name{Op: op, CaseID: current.ID, Algorithm: c.Name}
	return &cell{Cell: benchfile.Cell{Name: name.String(), Status: benchfile.OK}, contestant: c, current: current, op: op}
}

func (c *cell) ok() bool { return c.Status == benchfile.OK }

// fail takes a detail in our own words.
func (c *cell) fail(status benchfile.Status, detail string) {
	c.Status, c.detail = status, private.Plain(fmt.Sprintf("%.400s", strings.Join(strings.Fields(detail), " ")))
}

// failAs keeps private what a matcher said, as that may quote its input or its command.
func (c *cell) failAs(reply worker.Reply) {
	c.fail(reply.Status, reply.Detail)
	const withheld = "; --show-patterns keeps its message"
	switch {
	case reply.Status == benchfile.Crashed:
		c.detail.Public = "it crashed" + withheld
	case c.current.isBuiltIn && !c.contestant.isEngine():
	case reply.Status == benchfile.Unsupported:
		c.detail.Public = "it declined" + withheld
	case reply.Status == benchfile.OutOfMemory:
		c.detail.Public = fmt.Sprintf("it ran out of memory, under a limit of %d MiB", c.current.memoryLimit>>20)
	}
}

// searches returns what the matcher is built for: the cell's own operation, or for
// a compile, the searches of its case, or else the one that checks it.
func (c *cell) searches() []corpus.Op {
	if c.op != operation.Compile {
		return []corpus.Op{c.op}
	}
	if len(c.current.Ops) == 1 {
		return []corpus.Op{operation.CountDisjoint}
	}
	return slices.DeleteFunc(slices.Sorted(maps.Keys(c.current.Ops)), func(op corpus.Op) bool { return op == operation.Compile })
}

func (c *cell) request(verb worker.Verb) worker.Request {
	return worker.Request{
		Searches: c.searches(), Verb: verb, Algorithm: c.contestant.Name, Command: c.contestant.Command, Habits: c.contestant.habits, Op: c.op,
		Contents: c.current.Contents, MemoryLimit: c.current.memoryLimit, CheckBytes: c.current.CheckBytes, Late: c.checked.Late,
		ByCPU: c.current.isProbed && verb != worker.SampleDraws,
	}
}

// load compiles the first draw in the first worker, and returns how long that took.
func (c *cell) load(request worker.Request) time.Duration {
	who := c.contestant.identity()
	earlier, declined := c.current.failedLoads[who], c.declinedByEngine()
	switch {
	case declined != nil:
		c.fail(benchfile.Unsupported, declined.Error())
	case earlier != nil:
		c.Status, c.detail, c.TimedOutIn = earlier.Status, earlier.detail, earlier.TimedOutIn
	default:
		loaded := c.ask(0, request)
		mayTakeOthers := c.contestant.isEngine() && c.Status == benchfile.Unsupported // it compiles for one operation
		if !c.ok() && !mayTakeOthers {
			c.current.failedLoads[who] = c
		}
		return loaded.Elapsed
	}
	return 0
}

// declinedByEngine says what an engine is known to lack for the cell, or returns nil.
func (c *cell) declinedByEngine() error {
	contents := c.current.Contents
	switch {
	case !c.contestant.isEngine():
		return nil
	case c.contestant.speaksRebar() && c.op != operation.Compile && contents.Spans > 0:
		return errors.New("rebar's protocol carries one haystack")
	case c.matchesToList() > engine.MaxMatches:
		return fmt.Errorf("a runner may list %d matches, and this text has more", engine.MaxMatches)
	}
	return c.contestant.habits.Decline(c.op, contents.Mode, contents.Patterns)
}

// matchesToList returns how many the first draw's answer has, if they are handed over.
func (c *cell) matchesToList() int {
	if !operation.Named(c.op).Visits() {
		return 0
	}
	return c.current.Ops[c.op].First.Value
}

// check runs the first draw once and judges its answer. It leaves that loaded in the first worker.
func (c *cell) check() {
	c.compileTime = c.load(c.request(worker.Load))
	if !c.ok() {
		return
	}
	request, who := c.request(worker.Check), c.contestant.identity()
	request.Late, request.OnePass = c.current.late[who], c.current.Ops[c.op].InParts
	c.checked = c.ask(0, request)
	if !c.ok() {
		return
	}

	c.Adapted, c.Derived, c.StreamBytes = c.checked.Adapted, c.checked.Derived || c.contestant.habits.Derives(c.op), c.checked.StreamBytes
	c.OwnStream = c.checked.OwnStream || c.contestant.isEngine() && c.current.Contents.Chunk > 0
	for _, late := range c.checked.Late {
		if c.op == operation.Compile {
			c.detail = private.Plain("this includes the tables that its first searches of the text build")
		} else if !c.Adapted && !slices.Contains(c.current.late[who], late) {
			c.current.late[who] = append(c.current.late[who], late)
		}
	}
	c.judge(c.checked.Answer)
	if c.Status == benchfile.Wrong && c.contestant.isEngine() &&
		(c.current.Contents.IgnoreCase || c.current.Contents.Unicode) {
		c.excuse()
	}
	c.NearLimit = c.ok() && max(c.checked.Elapsed, c.compileTime) > c.current.timeout/2
}

// watch follows check, and looks for a stall and for growth. It never fails the cell, as the samples decide that.
func (c *cell) watch() {
	// A table that is built late takes about as long as compiling, and is worth building after some multiple of that.
	const (
		compiles          = 30
		shortest, longest = 40 * time.Millisecond, 2 * time.Second
		// A run has a thousand generated cells.
		brief, slowCompile = time.Millisecond, 5 * time.Millisecond
	)
	if !c.ok() || c.op == operation.Compile || c.Adapted || c.contestant.isEngine() {
		return
	}
	request := c.request(worker.Watch)
	request.CallTime, request.Duration = c.checked.Elapsed, min(max(compiles*c.compileTime, shortest), longest)
	switch {
	case c.current.isUsersOwn:
	case c.checked.Late != nil:
		request.Duration = max(brief, c.compileTime+4*c.checked.Elapsed)
	case c.compileTime > slowCompile:
		return
	default:
		request.Duration = brief
	}
	watched := c.contestant.ask(0, request, c.deadline(request))
	c.Stall, c.Growth = watched.Stall, watched.Growth
}

// excuse makes a wrong answer an unsupported case, if the engine folds more of the case's letters than we do.
func (c *cell) excuse() {
	request := c.request(worker.Excuse)
	if reply := c.contestant.ask(0, request, c.deadline(request)); reply.Status == benchfile.Unsupported {
		c.failAs(reply)
		c.Answer = nil
	}
}

func (c *cell) judge(got timed.Answer) {
	staged := c.current.Ops[c.op]
	want := staged.First
	suiteAnswer, inSuite := c.current.suiteAnswers[c.op]
	c.Answer = &got.Value
	switch {
	case got.Value != want.Value && c.op == operation.CountDisjoint &&
		got.Value == c.current.Matches && !c.current.Contents.Words:
		c.fail(benchfile.Wrong, fmt.Sprintf("answered %d, want %d: it counted the matches that overlap too",
			got.Value, want.Value))
	case got.Value != want.Value:
		c.fail(benchfile.Wrong, fmt.Sprintf("answered %d, want %d", got.Value, want.Value))
	case got.Digest != want.Digest:
		c.fail(benchfile.Wrong, "the total is right, but a match's pattern or end, or one haystack's result, is not")
	case inSuite && got.Value != suiteAnswer:
		c.fail(benchfile.Wrong, fmt.Sprintf("answered %d, as the oracle does, but the suite expects %d", got.Value, suiteAnswer))
	default:
		c.Bytes, c.Draws, c.Texts = staged.Bytes(), len(staged.Draws), staged.Texts
		if staged.InParts {
			c.Draws = 1
		}
	}
}

// ask marks the cell as failed unless the reply is OK.
func (c *cell) ask(block int, request worker.Request) worker.Reply {
	reply := c.contestant.ask(block, request, c.deadline(request))
	// One call that finished, but late, is forgiven: the machine may have stalled, or the call was cold.
	isLate := func() bool {
		return (request.Verb == worker.Load || request.Verb == worker.Check) && reply.Elapsed > c.current.timeout
	}
	if isLate() {
		reply = c.contestant.ask(block, request, c.deadline(request))
	}

	if isLate() || reply.Status == benchfile.Timeout {
		what := "one call"
		c.TimedOutIn = benchfile.InSearch
		if request.Verb == worker.Load {
			what = "compiling"
		}
		if request.Verb == worker.Load || c.op == operation.Compile {
			c.TimedOutIn = benchfile.InCompile
		}
		reply = worker.Reply{Status: benchfile.Timeout, Detail: fmt.Sprintf("%s took over %v", what, c.current.timeout)}
	}
	if reply.Status != benchfile.OK {
		c.failAs(reply)
	}
	return reply
}

// deadline allows for a request's calls, and for the work around them.
func (c *cell) deadline(request worker.Request) time.Duration {
	const (
		messageTime = 50 * time.Millisecond
		mapTime     = 2 * time.Nanosecond // for each byte of the stage
		overrun     = 10                  // samples' lengths, for warming and slices that run over
	)
	calls := time.Duration(4) // a sample warms up, and the check of a compile searches and builds again
	if request.Verb == worker.Load || request.Verb == worker.Check && c.op != operation.Compile {
		calls = 1
	}
	limit := calls*c.current.timeout + messageTime + time.Duration(c.current.Contents.Size)*mapTime
	return limit + overrun*request.Duration + request.MaxWait + c.engineAllowance(request)
}

// engineAllowance is the time that an engine may spend outside its calls.
func (c *cell) engineAllowance(request worker.Request) time.Duration {
	const (
		pipeTime = 10 * time.Nanosecond // for each byte of the stage
		itemTime = 5 * time.Microsecond // to take a text or a pattern, or to list a match
		coldTime = 250 * time.Millisecond
		// In rebar's protocol a runner starts, compiles and checks for each call, and may be started again.
		startTime = 2 * time.Second
		overrun   = 100 // samples' lengths
	)
	contents := c.current.Contents
	piping := time.Duration(contents.Size) * pipeTime
	switch {
	case c.contestant.speaksRebar():
		return piping + startTime + 2*c.current.timeout + overrun*request.Duration
	case c.contestant.isEngine():
		items := contents.Patterns + c.current.Ops[c.op].Texts*(1+contents.Spans+c.matchesToList())
		return piping + coldTime + time.Duration(items)*itemTime
	}
	return 0
}
