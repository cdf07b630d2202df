// Package hunt searches the space of recipes for a matcher's worst case,
// treating it as a black box. docs/hunt.md describes the method.
package hunt

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"time"

	"github.com/needlebench/needlebench/bench"
	"github.com/needlebench/needlebench/corpus"
	"github.com/needlebench/needlebench/internal/mode"
)

// A Config describes one hunt.
type Config struct {
	Contestant  bench.Contestant
	Op          corpus.Op
	Budget      time.Duration
	Seed        uint64
	FromScratch bool
	OnlySets    bool
	Mode        mode.Mode
	Version     string
	// Results is the new, empty bench.txt in the folder that is to hold everything.
	Results *os.File
	// Progress is told how many recipes were tried, and the most nanoseconds for a unit of work so far.
	Progress func(tried int, worstCost float64)
}

// A Result is what a hunt ends with.
type Result struct {
	Summary   string
	Convicted bool
}

// Run hunts until the budget is nearly spent, and confirms what it found. If ctx
// ends first, it saves and returns the worst so far, along with ctx's error.
func Run(ctx context.Context, config Config) (Result, error) {
	defer config.Results.Close()
	probe, err := bench.NewProbe(config.Contestant)
	if err != nil {
		return Result{}, err
	}
	defer probe.Close()
	h := &hunter{Config: config, breeder: newBreeder(config.Seed, config.Mode.IgnoreCase), probe: probe, ctx: ctx}
	worst, ladder := h.find()
	if worst == nil {
		os.Remove(config.Results.Name())
		return Result{}, cmp.Or(h.err, fmt.Errorf("%s accepted none of the %d recipes that were tried", config.Contestant.Name, h.tried()))
	}
	dir := filepath.Dir(config.Results.Name())
	suitePath := filepath.Join(dir, "worst.toml")
	if err := os.WriteFile(suitePath, h.suite(*worst, ladder), 0o666); err != nil {
		return Result{}, err
	}
	s := summary{hunter: h, worst: *worst, suitePath: suitePath}
	if ladder != nil {
		s.evidence, h.err = h.confirm(suitePath, yardstickFor(worst.genome))
		if h.err == nil {
			s.page = filepath.Join(dir, "report.html")
		}
	} else {
		config.Results.Close()
		os.Remove(config.Results.Name())
	}
	return s.result(errors.Is(h.err, context.Canceled)), h.err
}

// find returns no ladder for a finding that needs no confirming, or when interrupted.
func (h *hunter) find() (*candidate, *ladder) {
	reserve := min(h.Budget/2, max(h.Budget/3, 3*time.Second), 15*time.Second) // for confirming
	end := time.Now().Add(h.Budget)
	leaving := func(tenths time.Duration) time.Time { return end.Add(-reserve * tenths / 10) }

	h.search(leaving(10))
	if h.finding != nil {
		return new(h.simplify(*h.finding, time.Now().Add(reserve/2))), nil
	}
	if len(h.population) == 0 {
		return nil, nil
	}
	worst := h.simplify(h.suspect(leaving(9)), leaving(8))
	sizes := h.scaleUp(worst, leaving(7))
	if h.err != nil {
		return &worst, nil
	}
	return &worst, &sizes
}

func (h *hunter) report() {
	if len(h.population) > 0 {
		believed := slices.IndexFunc(h.population, func(c candidate) bool { return c.rechecks == rechecksToBelieve })
		h.Progress(h.tried(), h.population[max(0, believed)].cost)
	}
}
