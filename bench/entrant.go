package bench

import (
	"context"
	"fmt"
	"strings"
	"time"

	"github.com/needlebench/needlebench/bench/benchfile"
	"github.com/needlebench/needlebench/bench/internal/worker"
	"github.com/needlebench/needlebench/corpus"
)

// An entrant is a contestant with its worker, which is restarted when needed.
type entrant struct {
	Contestant
	executable  string
	stage       *worker.Stage
	memoryLimit int
	patience    *patience
	process     *worker.Process

	loaded *staged
	load   worker.Reply // how loading went; a failure holds for all of a case's operations
	op     corpus.Op
	cell   benchfile.Cell
}

func (e *entrant) start(ctx context.Context) (err error) {
	if e.process == nil || e.process.Stopped() {
		if e.process, err = worker.Start(ctx, e.executable, e.stage); err != nil {
			e.process = nil
		}
	}
	return err
}

func (e *entrant) stop() {
	if e.process != nil {
		e.process.Stop()
	}
}

// ask allows for the given number of calls, and for the work around them.
func (e *entrant) ask(ctx context.Context, request worker.Request, calls int) (worker.Reply, error) {
	s := e.loaded
	limit := time.Duration(calls)*s.timeout + 50*time.Millisecond + time.Duration(2*s.layout.Size) + 10*request.Duration + request.Patience
	if e.Command != nil { // it starts, reads its input and compiles, every time
		limit += 2*time.Second + 2*s.timeout + 100*request.Duration + time.Duration(10*s.layout.Size)
	}
	reply, err := e.process.Ask(ctx, request, limit)
	late := func() bool {
		return err == nil && reply.Status == benchfile.OK && request.Verb != worker.Sample && reply.Elapsed > s.timeout
	}
	if late() { // it did finish, so the machine may have stalled, or the first call was cold
		reply, err = e.process.Ask(ctx, request, limit)
	}
	if late() {
		reply.Status = benchfile.Timeout
	}
	if reply.Status == benchfile.Timeout {
		what := "one call"
		if request.Verb == worker.Load {
			what = "compiling"
		}
		reply.Detail = fmt.Sprintf("%s took over %v", what, s.timeout)
	}
	return reply, err
}

func (e *entrant) ensureLoaded(ctx context.Context, s *staged) (err error) {
	if e.loaded == s && (e.load.Status != benchfile.OK || !e.process.Stopped()) {
		return nil
	}
	if err := e.start(ctx); err != nil {
		return err
	}
	e.loaded = s
	e.load, err = e.ask(ctx, worker.Request{
		Verb: worker.Load, Algorithm: e.Name, Command: e.Command, Layout: s.layout, MemoryLimit: e.memoryLimit,
	}, 1)
	return err
}

// check sets e.cell, by running the operation once and judging the answer.
func (e *entrant) check(ctx context.Context, s *staged, op corpus.Op) (callTime time.Duration, err error) {
	e.op = op
	e.cell = benchfile.Cell{Name: benchfile.Name{Op: string(op), CaseID: s.id, Algorithm: e.Name}.String()}
	if e.Command != nil && (op != corpus.Compile && (op != corpus.CountDisjoint || s.layout.Spans > 0)) {
		e.fail(benchfile.Unsupported, "engines run count-disjoint on one haystack, and compile")
		return 0, nil
	}
	if err := e.ensureLoaded(ctx, s); err != nil {
		return 0, err
	}
	reply := e.load
	if reply.Status == benchfile.OK {
		calls := 1
		if op == corpus.Compile { // a search, and a second build to weigh
			calls = 4
		}
		if reply, err = e.ask(ctx, worker.Request{Verb: worker.Check, Op: op, CheckBytes: s.checkBytes}, calls); err != nil {
			return 0, err
		}
	}
	if reply.Status != benchfile.OK {
		e.fail(reply.Status, reply.Detail)
		return 0, nil
	}
	want, got := s.expected[op], reply.Answer
	e.cell.Answer = &got.Value
	switch vouched, isVouched := s.vouched[op]; {
	case got.Value != want.Value:
		e.fail(benchfile.Wrong, fmt.Sprintf("answered %d, want %d", got.Value, want.Value))
	case got.Digest != want.Digest:
		e.fail(benchfile.Wrong, "the total is right, but a match's pattern or end, or one haystack's result, is not")
	case isVouched && got.Value != vouched:
		e.fail(benchfile.Wrong, fmt.Sprintf("answered %d, as the oracle does, but the suite expects %d", got.Value, vouched))
	default:
		e.cell.Status, e.cell.Bytes = benchfile.OK, want.Bytes
		e.cell.NearLimit = max(reply.Elapsed, e.load.Elapsed) > s.timeout/2
	}
	return reply.Elapsed, nil
}

// sample marks e.cell as failed if the sample fails.
func (e *entrant) sample(ctx context.Context, duration time.Duration) (worker.Reply, error) {
	reply, err := e.ask(ctx, e.patience.request(duration), 4)
	e.patience.settle(reply)
	if err == nil && reply.Status != benchfile.OK {
		e.fail(reply.Status, reply.Detail)
	}
	return reply, err
}

func (e *entrant) ok() bool { return e.cell.Status == benchfile.OK }

func (e *entrant) fail(status benchfile.Status, detail string) {
	e.cell.Status, e.cell.Detail = status, fmt.Sprintf("%.400s", strings.Join(strings.Fields(detail), " "))
}

// release frees the worker's memory and the stage for the next case.
func (e *entrant) release(ctx context.Context) (err error) {
	if e.loaded != nil && !e.process.Stopped() {
		_, err = e.process.Ask(ctx, worker.Request{Verb: worker.Release}, 10*time.Second)
	}
	e.loaded = nil
	return err
}
