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
	h := &hunter{Config: config, breeder: newBreeder(config.Seed, config.Mode.IgnoreCase), probe: probe}
	worst, ladder, huntErr := h.find(ctx)
	if worst == nil {
		os.Remove(config.Results.Name())
		return Result{}, cmp.Or(huntErr, fmt.Errorf("%s accepted none of the %d recipes that were tried", config.Contestant.Name, h.tried()))
	}
	dir := filepath.Dir(config.Results.Name())
	suitePath := filepath.Join(dir, "worst.toml")
	if err := os.WriteFile(suitePath, h.suite(*worst, ladder), 0o666); err != nil {
		return Result{}, err
	}
	s := summary{hunter: h, worst: *worst, suitePath: suitePath}
	if huntErr == nil && ladder != nil {
		s.evidence, huntErr = h.confirm(ctx, suitePath, yardstickFor(worst.genome), config.Results, dir)
		if huntErr == nil {
			s.page = filepath.Join(dir, "report.html")
		}
	} else {
		config.Results.Close()
		os.Remove(config.Results.Name())
	}
	return s.result(errors.Is(huntErr, context.Canceled)), huntErr
}

// find returns no ladder for a finding that needs no confirming, or when interrupted.
func (h *hunter) find(ctx context.Context) (*candidate, *ladder, error) {
	reserve := min(h.Budget/2, max(h.Budget/3, 3*time.Second), 15*time.Second) // for confirming
	end := time.Now().Add(h.Budget)
	leaving := func(tenths time.Duration) time.Time { return end.Add(-reserve * tenths / 10) }
	err := h.search(ctx, leaving(10))
	if h.finding != nil {
		plainest, err := h.simplify(ctx, *h.finding, time.Now().Add(reserve/2))
		return &plainest, nil, err
	}
	if len(h.population) == 0 {
		return nil, nil, err
	}
	worst := h.population[0]
	if err == nil {
		worst, err = h.suspect(ctx, leaving(9))
	}
	if err == nil {
		worst, err = h.simplify(ctx, worst, leaving(8))
	}
	if err != nil {
		return &worst, nil, err
	}
	sizes, err := h.scaleUp(ctx, worst, leaving(7))
	if err != nil {
		return &worst, nil, err
	}
	return &worst, &sizes, nil
}

func (h *hunter) report() {
	if len(h.population) > 0 {
		believed := slices.IndexFunc(h.population, func(c candidate) bool { return c.rechecks == rechecksToBelieve })
		h.Progress(h.tried(), h.population[max(0, believed)].cost)
	}
}
