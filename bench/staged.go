package bench

import (
	"context"
	"fmt"
	"slices"
	"time"

	"github.com/needlebench/needlebench/bench/benchfile"
	"github.com/needlebench/needlebench/bench/internal/oracle"
	"github.com/needlebench/needlebench/bench/internal/worker"
	"github.com/needlebench/needlebench/corpus"
)

// A staged case is on the stage, with its answers worked out.
type staged struct {
	id         benchfile.CaseID
	layout     worker.Layout
	hash       string
	warning    string
	expected   map[corpus.Op]oracle.Expectation
	vouched    map[corpus.Op]int
	checkBytes int
	timeout    time.Duration
}

// stage gives up when ctx ends, as the oracle can take long on a large text.
func stage(ctx context.Context, on *worker.Stage, c corpus.Case) (*staged, error) {
	type outcome struct {
		staged *staged
		err    error
	}
	done := make(chan outcome, 1)
	go func() {
		s, err := stageNow(on, c)
		done <- outcome{s, err}
	}()
	select {
	case <-ctx.Done():
		return nil, ctx.Err()
	case o := <-done:
		if o.err != nil {
			return nil, fmt.Errorf("%s: %w", c.Name, o.err)
		}
		return o.staged, nil
	}
}

func stageNow(on *worker.Stage, c corpus.Case) (*staged, error) {
	w, err := c.Load()
	if err != nil {
		return nil, err
	}
	s := &staged{warning: w.Warning, vouched: c.Expected, expected: map[corpus.Op]oracle.Expectation{}}
	s.id.Corpus = c.Name
	s.id.N, s.id.M, s.id.K = w.Size()
	if s.layout, s.hash, err = on.Put(w); err != nil {
		return nil, err
	}
	if slices.ContainsFunc(c.Ops, func(op corpus.Op) bool { return op != corpus.Compile }) {
		s.expected = oracle.Solve(w)
	}
	if slices.Contains(c.Ops, corpus.Compile) {
		// A slow search must not cost an algorithm its compile cell, so the check
		// takes no more text than naive could get through quickly.
		s.checkBytes = len(w.Text)
		if _, vouched := c.Expected[corpus.Compile]; !vouched {
			s.checkBytes = min(len(w.Text), max(256, (16<<20)/max(1, s.id.M*s.id.K)))
		}
		solved := oracle.Solve(corpus.Workload{Text: w.Text[:s.checkBytes], Patterns: w.Patterns})
		s.expected[corpus.Compile] = oracle.Expectation{Answer: solved[corpus.CountDisjoint].Answer}
	}
	return s, nil
}
