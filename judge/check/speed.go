package check

import (
	"bytes"
	"cmp"
	"context"
	"math"
	"time"

	"github.com/needlebench/needlebench/bench"
	"github.com/needlebench/needlebench/bench/benchfile"
	"github.com/needlebench/needlebench/corpus"
	"github.com/needlebench/needlebench/internal/operation"
	"github.com/needlebench/needlebench/judge/hunt"
)

// timeAll takes one function at a time, and leaves out what there is no time for.
func (c *checker) timeAll(functions []*Function, deadline time.Time) error {
	const (
		longest, shortest = 12 * time.Second, time.Second // for one survey
		progressBefore    = 0.6
	)
	ctx, cancel := context.WithDeadline(c.ctx, deadline)
	defer cancel()
	for i, f := range functions {
		c.progress("is it linear?", progressBefore+(1-progressBefore)*float64(i)/float64(len(functions)))
		survey := hunt.Survey{Budget: min(longest, time.Until(deadline)/time.Duration(len(functions)-i+1))}
		if survey.Budget < shortest {
			continue
		}
		if f.table != nil {
			survey.Contestant = bench.Contestant{Name: f.Name, Command: f.table.Command()}
			survey.Op, survey.OfTable = operation.Which, true
		} else {
			survey.Contestant = bench.Contestant{Name: f.Name, Command: f.search.Command(false, f.search.Dialect)}
			survey.Op = f.search.Op
		}

		found, err := survey.Run(ctx)
		if err == nil {
			f.keep(found)
		}
		if err == nil && f.search != nil {
			err = c.race(ctx, f, survey)
		}
		if ctx.Err() == nil && err != nil {
			return err
		}
	}
	return nil
}

func (f *Function) keep(found hunt.Surveyed) {
	if f.Families = found.Families; found.IsSettled {
		f.Linear = new(!found.Superlinear)
	}
	if found.Superlinear {
		f.Hostile = &Hostile{Text: found.Text, Pattern: found.Pattern, Growth: found.Growth}
	}
	if found.Superlinear && f.table != nil {
		f.Hostile.Text = ""
	}
}

// absentFromProse make every kind of search cross the whole text.
var absentFromProse = []string{"the lantern", "reflected upon the mirror", "crimson hue", "of glass and wool"}

// race times a search and its language's own in turn. Each has its best time on each pattern.
func (c *checker) race(ctx context.Context, f *Function, survey hunt.Survey) error {
	const (
		rounds, samples = 2, 2
		callLimit       = time.Second
	)
	text, err := prose(f.Counterexample != nil)
	if err != nil {
		return err
	}
	_, builtin := c.file.Builtin()
	sides := []struct {
		bench.Contestant
		op    corpus.Op
		speed *float64
		probe *bench.Probe
		best  []float64
	}{
		{Contestant: survey.Contestant, op: survey.Op, speed: &f.MBPerSecond},
		{
			Contestant: bench.Contestant{Name: "builtin", Command: builtin},
			op:         operation.Find, speed: &f.BuiltinMBPerSecond,
		},
	}
	for i := range sides {
		if sides[i].probe, err = bench.NewProbe(sides[i].Contestant); err != nil {
			return err
		}
		defer sides[i].probe.Close()
		sides[i].best = make([]float64, len(absentFromProse))
	}

	for turn := range rounds * len(absentFromProse) {
		number := turn % len(absentFromProse)
		pattern := []byte(absentFromProse[number])
		if f.Counterexample != nil {
			pattern = onlyLetters(pattern)
		}
		for _, side := range sides {
			measured, err := side.probe.Measure(ctx, corpus.Workload{Text: text, Patterns: [][]byte{pattern}},
				side.op, samples, callLimit)
			if err != nil || measured.Status != benchfile.OK { // a wrong function's speed says nothing
				return err
			}
			side.best[number] = min(measured.Ns, cmp.Or(side.best[number], math.Inf(1)))
		}
	}
	for _, side := range sides {
		var ns float64
		for _, best := range side.best {
			ns += best
		}
		*side.speed = float64(len(text)*len(side.best)) / ns * 1e3
	}
	return nil
}

// prose is ASCII with no digits, which any function can be sent. A wrong one may take only small letters.
func prose(lettersOnly bool) ([]byte, error) {
	const size = 128 << 10
	family, err := corpus.Lookup(hunt.OrdinaryCorpus)
	if err != nil {
		return nil, err
	}
	w, err := family.Generate(corpus.Params{N: size, M: 1, K: 1, Seed: 1})
	if lettersOnly {
		return onlyLetters(w.Text), err
	}
	return bytes.Map(func(r rune) rune {
		if r > '~' || '0' <= r && r <= '9' {
			return -1
		}
		return r
	}, w.Text), err
}

func onlyLetters(text []byte) []byte {
	return bytes.Map(func(r rune) rune {
		if r < 'a' || r > 'z' {
			return -1
		}
		return r
	}, text)
}
