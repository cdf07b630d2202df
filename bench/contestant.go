package bench

import (
	"cmp"
	"context"
	"time"

	"github.com/needlebench/needlebench/bench/internal/engine"
	"github.com/needlebench/needlebench/bench/internal/worker"
)

// A process is a running worker. Tests supply a fake one.
type process interface {
	Greeting() worker.Reply
	Ask(ctx context.Context, request worker.Request, limit time.Duration) (worker.Reply, error)
	Stopped() bool
	Stop()
}

// A starter starts the worker of a block, from that block's layout.
type starter func(ctx context.Context, block int) (process, error)

// A contestant has a worker for each block, which is started when needed.
type contestant struct {
	Contestant
	program *program
	start   starter
	workers map[int]process
	habits  engine.Habits // of an engine, once it has been asked
}

func (p *program) newContestant(c Contestant, start starter) *contestant {
	return &contestant{Contestant: c, program: p, start: start, workers: map[int]process{}}
}

// An identity is the same for a contestant and its twin.
type identity struct {
	program *program
	name    string
}

func (c *contestant) identity() identity { return identity{program: c.program, name: c.Name} }

func (c *contestant) isEngine() bool { return c.Command != nil }

func (c *contestant) worker(ctx context.Context, block int) (process, error) {
	if c.isEngine() { // its worker only starts it, anew for each sample
		block = 0
	}
	if running := c.workers[block]; running != nil && !running.Stopped() {
		return running, nil
	}
	started, err := c.start(ctx, block)
	if err != nil {
		return nil, err
	}
	started = upToDate(started)
	c.workers[block] = started
	if c.isEngine() && c.habits.Form == "" {
		if err := c.findHabits(ctx, started); err != nil {
			return nil, err
		}
		return c.worker(ctx, block) // asking may have cost it its life
	}
	return started, nil
}

func (c *contestant) findHabits(ctx context.Context, p process) error {
	const limitForStart = 3 * time.Second
	reply, err := p.Ask(ctx, worker.Request{Verb: worker.FindHabits, Command: c.Command, MemoryLimit: defaultMemoryLimit}, limitForStart)
	c.habits = reply.Habits
	c.habits.Form = cmp.Or(c.habits.Form, engine.Unknown)
	return err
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
