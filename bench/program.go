package bench

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/needlebench/needlebench/bench/benchfile"
	"github.com/needlebench/needlebench/bench/internal/link"
	"github.com/needlebench/needlebench/bench/internal/worker"
	"github.com/needlebench/needlebench/internal/mode"
	"github.com/needlebench/needlebench/internal/names"
	"github.com/needlebench/needlebench/internal/trait"
)

// A program is one needlebench's contestants, and the file that their results go to.
type program struct {
	*session
	name string
	// layouts are its executables, one for each link order, and start runs a block's worker.
	layouts []string
	start   func(ctx context.Context, executable string, block int) (process, error)
	outputs []output
	linked  *link.Layouts // or nil, for a program that runs as it is

	greeting    worker.Reply
	contestants []*contestant
	twin        *contestant // one of them again, in processes of its own
}

// preferredTwin runs every case at a middling speed.
const preferredTwin = "kmp-length"

// connect starts the twin's first worker, to learn what the program holds.
func (p *program) connect(s *session, stage *worker.Stage) {
	p.session = s
	if p.start == nil {
		p.start = func(ctx context.Context, executable string, _ int) (process, error) {
			return worker.Start(ctx, executable, stage)
		}
	}
	p.twin = p.newContestant(Contestant{})
	if first := p.twin.worker(0); first != nil {
		p.greeting = first.Greeting()
	}
}

func (p *program) useLayouts(linked *link.Layouts) {
	p.removeLayouts()
	p.linked, p.layouts = linked, linked.Executables
}

func (p *program) removeLayouts() {
	if p.linked != nil {
		p.linked.Remove()
	}
}

// relink replaces the layouts with the next ones, if the program has any. No worker may be running.
func (p *program) relink(count, after int) {
	if p.linked == nil || p.err != nil {
		return
	}
	linked, err := p.linked.More(p.ctx, count, after)
	p.fail(err)
	if err == nil {
		p.useLayouts(linked)
	}
}

// open enters the contestants that the program has, and begins its file.
func (p *program) open(wanted []Contestant, run benchfile.Run) {
	run.Layouts = len(p.layouts)
	p.writeHeader(run)

	style := len(p.greeting.Algorithms) // engines take the styles after those
	for _, c := range wanted {
		entered := p.newContestant(c)
		var description benchfile.Algorithm
		if entered.isEngine() {
			entered.findHabits()
			description = benchfile.Algorithm{
				Name: c.Name, Style: style, Native: mode.Keys(entered.habits.Options()),
				Summary: "an engine; " + entered.habits.Describe(),
			}
			style++
		} else if at := slices.IndexFunc(p.greeting.Algorithms, func(a benchfile.Algorithm) bool { return a.Name == c.Name }); at >= 0 {
			description = p.greeting.Algorithms[at]
		} else {
			p.write(benchfile.Record{Note: fmt.Sprintf("skipped %s: the program has no such matcher", c.Name)})
			continue
		}

		if !slices.ContainsFunc(wanted, p.isGeneral) { // variants alone were asked for
			description.Scope = trait.Scope{}
		}
		entered.scope, description.Own = description.Scope, c.Own
		p.writeEither(func(isFull bool) benchfile.Record {
			description.Fault = shortened(c.Fault.Form(isFull))
			return benchfile.Record{Algorithm: &description}
		})
		p.contestants = append(p.contestants, entered)
		if len(p.contestants) == 1 || c.Name == preferredTwin {
			p.twin.Contestant, p.twin.habits = c, entered.habits
		}
	}
	if len(p.contestants) == 0 {
		p.fail(fmt.Errorf("the program %s has none of the chosen matchers", p.name))
	}
}

// isGeneral reports whether a contestant is one of the program's that is measured everywhere.
func (p *program) isGeneral(c Contestant) bool {
	return slices.ContainsFunc(p.greeting.Algorithms, func(a benchfile.Algorithm) bool { return a.Name == c.Name && a.Scope == trait.Scope{} })
}

// twinAmong lets the first other contestant use the twin's workers where the twin's own is out.
func (p *program) twinAmong(all []*series) *contestant {
	var standIn *contestant
	for _, s := range all {
		if s.ok() && s.contestant.Name == p.twin.Name {
			return p.twin
		}
		if s.ok() && !s.contestant.isEngine() && standIn == nil {
			standIn = &contestant{Contestant: s.contestant.Contestant, program: p, workers: p.twin.workers}
		}
	}
	return cmp.Or(standIn, p.twin)
}

func (p *program) stopWorkers() {
	for _, c := range append(p.contestants, p.twin) {
		c.stopFrom(0)
	}
}

// contestantsOf looks names up among the programs' own algorithms, which this program need not know.
func (c Config) contestantsOf(programs []*program) (all []Contestant, err error) {
	var known []string
	for _, p := range programs {
		for _, a := range p.greeting.Algorithms {
			if !slices.Contains(known, a.Name) {
				known = append(known, a.Name)
			}
		}
	}
	if c.EveryAlgorithm {
		for _, name := range known {
			all = append(all, Contestant{Name: name})
		}
	}
	for _, wanted := range c.Contestants {
		if wanted.Command == nil {
			if wanted.Name, err = names.Find("matcher", wanted.Name, known, strings.Clone); err != nil {
				return nil, err
			}
		}
		if !slices.ContainsFunc(all, func(other Contestant) bool { return other.Name == wanted.Name }) {
			all = append(all, wanted)
		}
	}
	return all, nil
}
