package cli

import (
	"context"
	"fmt"
	"os"
	"slices"
	"strings"
	"time"

	"github.com/needlebench/needlebench/bench"
	"github.com/needlebench/needlebench/internal/mode"
	"github.com/needlebench/needlebench/internal/private"
)

// screen gives each contestant that is not built in the start of verify, in each
// mode of the plan, and notes what that finds. A run's own cases are too few to
// show that a matcher is right, and a wrong one is often fast.
func (a *app) screen(ctx context.Context, config *bench.Config, limit time.Duration) error {
	strangers := slices.DeleteFunc(slices.Clone(config.Contestants), func(c bench.Contestant) bool { return !c.Own })
	if len(strangers) == 0 || limit == 0 {
		return nil
	}
	fmt.Fprintf(os.Stderr, "needlebench: verifying what is not built in, for up to %v each; --verify-time 0 skips that\n", limit)

	faults, screened := map[string]string{}, map[mode.Mode]bool{}
	for _, c := range config.Plan.Cases {
		kind := c.Mode
		kind.Chunk = min(kind.Chunk, 1) // one size of piece stands for all
		if screened[kind] {
			continue
		}
		screened[kind] = true
		for i, check := range startChecks(ctx, strangers, c.Mode, limit) {
			if v, name := <-check.verdict, strangers[i].Name; v.Brief != "" && faults[name] == "" {
				faults[name] = strings.ReplaceAll(v.Brief, "\n", ", on ")
			}
		}
	}
	for i, c := range config.Contestants {
		if fault := faults[c.Name]; fault != "" { // it may quote what the matcher printed
			config.Contestants[i].Fault = private.Text{Public: "needlebench verify shows the input on which it fails", Full: fault}
		}
	}
	return ctx.Err()
}
