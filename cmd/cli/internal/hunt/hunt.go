// Package hunt searches the space of recipes for a matcher's worst case,
// treating it as a black box. docs/hunt.md describes the method.
package hunt

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"time"

	"github.com/needlebench/needlebench/bench"
	"github.com/needlebench/needlebench/corpus"
	"github.com/needlebench/needlebench/report"
)

// A Config describes one hunt.
type Config struct {
	Contestant  bench.Contestant
	Op          corpus.Op
	Budget      time.Duration
	Seed        uint64
	FromScratch bool
	Version     string
	// Results is the new, empty bench.txt in the folder that is to hold everything.
	Results *os.File
	// Progress is told how many recipes were tried, and the most nanoseconds for a byte so far.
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
	h := &hunter{Config: config, breeder: breeder{rand.New(rand.NewPCG(config.Seed, 0)), searchMaxM}, probe: probe}
	worst, ladder, huntErr := h.find(ctx)
	if worst == nil {
		os.Remove(config.Results.Name())
		return Result{}, cmp.Or(huntErr, fmt.Errorf("%s accepted none of the %d recipes that were tried", config.Contestant.Name, h.tried))
	}
	dir := filepath.Dir(config.Results.Name())
	suitePath := filepath.Join(dir, "worst.toml")
	if err := os.WriteFile(suitePath, h.suite(*worst, ladder), 0o666); err != nil {
		return Result{}, err
	}
	s := summary{hunter: h, worst: *worst, suitePath: suitePath}
	if huntErr == nil && ladder != nil {
		huntErr = s.confirm(ctx, dir)
	} else {
		config.Results.Close()
		os.Remove(config.Results.Name())
	}
	return s.result(errors.Is(huntErr, context.Canceled)), huntErr
}

// find returns no ladder for a finding that needs no confirming, or when interrupted.
func (h *hunter) find(ctx context.Context) (*candidate, *sizes, error) {
	reserve := min(h.Budget/2, max(h.Budget/4, 3*time.Second), 10*time.Second)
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
		worst, err = h.suspect(ctx, leaving(8))
	}
	if err == nil {
		worst, err = h.simplify(ctx, worst, leaving(6))
	}
	if err != nil {
		return &worst, nil, err
	}
	ladder, err := h.scaleUp(ctx, worst, leaving(5))
	if err != nil {
		return &worst, nil, err
	}
	return &worst, &ladder, nil
}

func (h *hunter) report() {
	if len(h.population) > 0 {
		believed := slices.IndexFunc(h.population, func(c candidate) bool { return c.rechecks == rechecksToBelieve })
		h.Progress(h.tried, h.population[max(0, believed)].cost)
	}
}

// yardstick is linear, so what it suffers too is the machine's doing.
const yardstick = "kmp-length"

// confirm replays worst.toml as an ordinary run, which gives fresh measurements and the plots.
func (s *summary) confirm(ctx context.Context, dir string) error {
	plan, err := corpus.Suite(s.suitePath, corpus.Selection{})
	if err != nil {
		return err
	}
	config := bench.Config{Plan: plan, Seed: s.Seed, Version: s.Version, Timeout: 10 * s.callLimit(),
		SampleTime: time.Millisecond, Contestants: []bench.Contestant{s.Contestant}}
	if s.Contestant.Name != yardstick {
		config.Contestants = append(config.Contestants, bench.Contestant{Name: yardstick})
	}
	if err := bench.Run(ctx, config, s.Results); err != nil {
		return err
	}
	r, err := report.Read(dir)
	if err != nil {
		return err
	}
	s.cells, s.growths, s.page = r.Cells(), r.Growths(), filepath.Join(dir, "report.html")
	for _, c := range s.cells {
		if c.Algorithm == s.Contestant.Name && c.Status.IsFinding() {
			s.worst.Measurement = bench.Measurement{Status: c.Status, Detail: c.Detail}
		}
	}
	return r.Save(dir)
}
