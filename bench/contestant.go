package bench

import (
	"cmp"
	"context"
	"time"

	"github.com/needlebench/needlebench/bench/internal/worker"
	"github.com/needlebench/needlebench/corpus"
	"github.com/needlebench/needlebench/internal/engine"
	"github.com/needlebench/needlebench/internal/mode"
	"github.com/needlebench/needlebench/internal/operation"
	"github.com/needlebench/needlebench/internal/trait"
)

// A session holds what ends a run early: an interruption, a worker that cannot
// start, or results that cannot be saved. After the first of those, no request
// is sent and no line is written, so the steps of a run need not check for it.
type session struct {
	ctx context.Context
	err error
}

func (s *session) fail(err error) { s.err = cmp.Or(s.err, err) }

// A process is a running worker. Tests supply a fake one.
type process interface {
	Greeting() worker.Reply
	Ask(ctx context.Context, request worker.Request, limit time.Duration) (worker.Reply, error)
	Stopped() bool
	Stop()
}

// A contestant has a worker for each block, which is started when needed.
type contestant struct {
	Contestant
	*program
	workers map[int]process
	scope   trait.Scope
	habits  engine.Habits // of an engine, once it has been asked
}

func (p *program) newContestant(c Contestant) *contestant {
	return &contestant{Contestant: c, program: p, workers: map[int]process{}}
}

// An identity is the same for a contestant and its twin.
type identity struct {
	program *program
	name    string
}

func (c *contestant) identity() identity { return identity{program: c.program, name: c.Name} }

func (c *contestant) isEngine() bool { return c.Command != nil }

func (c *contestant) speaksRebar() bool { return c.isEngine() && c.habits.IsRebar() }

// takesPart is false for a variant outside its scope.
func (c *contestant) takesPart(current *currentCase, op corpus.Op) bool {
	isOwnOp := op == c.scope.Op || op == operation.Compile && current.Ops[c.scope.Op] != nil
	switch {
	case c.scope.Op != "":
		return isOwnOp
	case c.scope.Unicode:
		return current.Contents.Unicode
	case c.scope.Aside:
		return current.ID.K == 1 && op != operation.Compile && current.Contents.Mode == mode.Mode{}
	}
	return current.ID.K > 1 || !c.scope.Sets
}

// worker returns nil once the session has failed.
func (c *contestant) worker(block int) process {
	if c.speaksRebar() { // its worker only starts it, anew for each sample
		block = 0
	}
	if c.err != nil {
		return nil
	}
	if c.workers[block] == nil || c.workers[block].Stopped() {
		started, err := c.start(c.ctx, c.layouts[block%len(c.layouts)], block)
		if err != nil {
			c.fail(err)
			return nil
		}
		c.workers[block] = started
	}
	return c.workers[block]
}

// ask gives a reply with no status once the session has failed.
func (c *contestant) ask(block int, request worker.Request, limit time.Duration) worker.Reply {
	running := c.worker(block)
	if running == nil {
		return worker.Reply{}
	}
	reply, err := running.Ask(c.ctx, request, limit)
	c.fail(err)
	return reply
}

// release frees the first worker's memory, and the stage for the next case.
func (c *contestant) release() {
	const limit = 10 * time.Second
	if running := c.workers[0]; running != nil && !running.Stopped() {
		c.ask(0, worker.Request{Verb: worker.Release}, limit)
	}
}

// findHabits asks an engine, once, what it can do.
func (c *contestant) findHabits() {
	if c.isEngine() && c.habits == (engine.Habits{}) {
		request := worker.Request{Verb: worker.FindHabits, Command: c.Command, MemoryLimit: defaultMemoryLimit}
		c.habits = cmp.Or(c.ask(0, request, 2*engine.StartLimit).Habits, engine.Habits{Form: engine.Unknown})
	}
}

// stopFrom stops the workers of that block and all later ones.
func (c *contestant) stopFrom(firstBlock int) {
	for block, running := range c.workers {
		if block >= firstBlock {
			running.Stop()
			delete(c.workers, block)
		}
	}
}
