package bench

import (
	"cmp"
	"context"
	"fmt"
	"path/filepath"
	"slices"

	"github.com/needlebench/needlebench/bench/benchfile"
	"github.com/needlebench/needlebench/bench/internal/engine"
	"github.com/needlebench/needlebench/bench/internal/worker"
)

// A program is one needlebench's contestants, and the file that their results go to.
type program struct {
	name string
	// layouts are its executables, one for each link order.
	layouts []string
	out     output

	greeting    worker.Reply
	contestants []*contestant
	twin        *contestant // one of them again, in processes of its own
}

// preferredTwin runs every case at a middling speed.
const preferredTwin = "kmp-length"

func (p *program) starter(stage *worker.Stage) starter {
	return func(ctx context.Context, block int) (process, error) {
		return worker.Start(ctx, p.layouts[block%len(p.layouts)], stage)
	}
}

// open asks the program what it holds, and begins its file.
func (p *program) open(ctx context.Context, wanted []Contestant, run benchfile.Run, start starter) error {
	p.twin = p.newContestant(Contestant{}, start)
	first, err := p.twin.worker(ctx, 0)
	if err != nil {
		return err
	}
	p.greeting = first.Greeting()
	run.Layouts = len(p.layouts)
	p.out.header(run)
	engines := 0
	for _, c := range wanted {
		description, known := p.describe(c, engines)
		if !known {
			p.out.record(benchfile.Record{Note: fmt.Sprintf("skipped %s: the binary has no such algorithm", c.Name)})
			continue
		}
		entered := p.newContestant(c, start)
		if entered.isEngine() {
			engines++
			if _, err := entered.worker(ctx, 0); err != nil {
				return err
			}
			description.Summary += "; it takes " + string(cmp.Or(entered.habits.Form, engine.Unknown))
			description.FoldsItself = entered.habits.Folding != ""
		}
		p.out.record(benchfile.Record{Algorithm: &description})
		p.contestants = append(p.contestants, entered)
		if len(p.contestants) == 1 || c.Name == preferredTwin {
			p.twin.Contestant, p.twin.habits = c, entered.habits
		}
	}
	if len(p.contestants) == 0 {
		return fmt.Errorf("the binary %s has none of the chosen algorithms", p.name)
	}
	return p.out.err
}

func (p *program) describe(c Contestant, earlierEngines int) (description benchfile.Algorithm, known bool) {
	algorithms := p.greeting.Algorithms
	if c.Command != nil {
		return benchfile.Algorithm{Name: c.Name, Summary: "engine " + filepath.Base(c.Command[0]), Style: len(algorithms) + earlierEngines}, true
	}
	at := slices.IndexFunc(algorithms, func(a benchfile.Algorithm) bool { return a.Name == c.Name })
	if at < 0 {
		return benchfile.Algorithm{}, false
	}
	return algorithms[at], true
}

// twinAmong lets another contestant use the twin's workers where the twin's own is out.
func (p *program) twinAmong(all []*series) *contestant {
	var standIn *contestant
	for _, s := range all {
		if s.ok() && s.contestant.Name == p.twin.Name {
			return p.twin
		}
		if s.ok() && !s.contestant.isEngine() {
			standIn = &contestant{Contestant: s.contestant.Contestant, program: p, start: p.twin.start, workers: p.twin.workers}
		}
	}
	return cmp.Or(standIn, p.twin)
}

func (p *program) stopWorkers() {
	for _, c := range p.contestants {
		c.stopFrom(0)
	}
	if p.twin != nil {
		p.twin.stopFrom(0)
	}
}
