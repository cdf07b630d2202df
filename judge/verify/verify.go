// Package verify finds out whether matchers are right, each in a process of its own. Package exam has the inputs.
package verify

import (
	"context"
	"fmt"
	"runtime"
	"slices"
	"strings"
	"sync/atomic"
	"time"

	"golang.org/x/sync/errgroup"

	"github.com/needlebench/needlebench/bench"
	"github.com/needlebench/needlebench/internal/mode"
	"github.com/needlebench/needlebench/internal/names"
	"github.com/needlebench/needlebench/internal/private"
)

// A Verdict has no Failure and no Doubt if the matcher passed.
type Verdict struct {
	Failure string
	// Doubt says why it cannot be told whether the matcher is right.
	Doubt            string
	Tried, Unchecked []string
	// Brief is the failure without the test to paste. It is "" if no answer was at fault.
	Brief string
}

// Text writes the verdict on the matcher of that name.
func (v Verdict) Text(name string) string {
	if v.Failure != "" {
		return fmt.Sprintf("FAIL  %s\n\n", v.Failure)
	}
	if v.Doubt != "" {
		return fmt.Sprintf("?     cannot tell for %s\n\n", v.Doubt)
	}
	text := fmt.Sprintf("ok    %s\n      tried: %s\n", name, strings.Join(v.Tried, ", "))
	if len(v.Unchecked) > 0 {
		text += fmt.Sprintf("      not checked: %s\n", strings.Join(v.Unchecked, "; "))
	}
	return text
}

const ownStreams = "its own streaming"

// untriedOptions says how to check those of a contestant's own options that are off.
func untriedOptions(own, in mode.Mode, extent string) []string {
	var flags []string
	for _, option := range mode.On(own) {
		if with := mode.Union(in, mode.Parse(option.Key)); mode.Simplest(with) != in {
			flags = append(flags, "--"+option.Key)
		}
	}
	if flags == nil {
		return nil
	}
	return []string{extent + strings.Join(flags, " or ")}
}

// A Check is one matcher's, under way.
type Check struct {
	Done    chan Verdict
	Percent atomic.Int64 // that is done, if it is an engine's
}

// Start checks a few matchers at once, each for at most the limit of CPU time if that is not 0.
func Start(ctx context.Context, matchers []bench.Contestant, in mode.Mode, limit time.Duration) []*Check {
	const mostAtOnce = 4 // a check may take a gigabyte
	atOnce := runtime.NumCPU()
	if limit == 0 { // a whole check needs two cores, for calls to overlap
		atOnce = max(1, atOnce/2)
	}
	checks := names.Of(matchers, func(bench.Contestant) *Check { return &Check{Done: make(chan Verdict, 1)} })
	go func() {
		var group errgroup.Group
		group.SetLimit(min(mostAtOnce, atOnce))
		for i, m := range matchers {
			group.Go(func() error {
				if m.Command == nil {
					checks[i].Done <- verifyApart(ctx, m.Name, in, limit)
				} else {
					checks[i].Done <- verifyEngine(ctx, m, in, limit, func(fraction float64) { checks[i].Percent.Store(int64(100 * fraction)) })
				}
				return nil
			})
		}
	}()
	return checks
}

// Screen gives each of the user's own matchers the start of a check, in each mode of the plan, and notes any fault.
// A run's own cases are too few to show that a matcher is right, and a wrong one is often fast.
func Screen(ctx context.Context, config *bench.Config, limit time.Duration) {
	screened := map[mode.Mode]bool{}
	for _, c := range config.Plan.Cases {
		kind := c.Mode
		kind.Chunk = min(kind.Chunk, 1) // one size of piece stands for all
		if screened[kind] {
			continue
		}
		screened[kind] = true
		unblamed := slices.DeleteFunc(slices.Clone(config.Contestants), func(m bench.Contestant) bool { return !m.Own || m.Fault.Full != "" })
		for i, check := range Start(ctx, unblamed, c.Mode, limit) {
			if v := <-check.Done; v.Brief != "" { // it may quote what the matcher printed
				at := slices.IndexFunc(config.Contestants, func(m bench.Contestant) bool { return m.Name == unblamed[i].Name })
				config.Contestants[at].Fault = private.Text{
					Public: "needlebench verify shows the input on which it fails", Full: strings.ReplaceAll(v.Brief, "\n", ", on "),
				}
			}
		}
	}
}
