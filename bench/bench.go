// Package bench plans and takes measurements, and writes them in the Go
// benchmark format. docs/method.md says how, and why.
//
// It measures in worker processes, which are copies of the running program. A
// program that uses this package must therefore call [ServeIfWorker] first.
package bench

import (
	"cmp"
	"context"
	"errors"
	"io"
	"os"
	"path/filepath"
	"slices"

	"github.com/needlebench/needlebench/algorithms"
	"github.com/needlebench/needlebench/bench/internal/link"
	"github.com/needlebench/needlebench/bench/internal/oracle"
	"github.com/needlebench/needlebench/bench/internal/quiet"
	"github.com/needlebench/needlebench/bench/internal/worker"
	"github.com/needlebench/needlebench/corpus"
	"github.com/needlebench/needlebench/internal/operation"
	"github.com/needlebench/needlebench/internal/private"
)

// ServeIfWorker returns at once, unless this process was started as a worker.
// Then it measures the given algorithms on request, and never returns.
func ServeIfWorker(known []algorithms.Algorithm) {
	if len(os.Args) == 2 && os.Args[1] == worker.Argument {
		worker.Serve(known, quiet.ThisCore{})
	}
}

// Run measures every contestant on every case, and writes each line as soon as
// it is known. If ctx ends first, it returns ctx's error and out holds a partial run.
func Run(ctx context.Context, config Config, out io.Writer) error {
	mayLink := config.Again != nil && config.Layouts == 0
	if mayLink {
		config.Layouts = min(defaultCount, cmp.Or(config.Count, defaultCount))
	}
	config, err := config.withDefaults()
	if err != nil {
		return err
	}
	self, err := os.Executable()
	if err != nil {
		return err
	}
	p := &program{name: self, layouts: []string{self}, outputs: config.outputs(out)}
	defer p.removeLayouts()
	if config.Layouts > 1 {
		switch linked, err := link.Running(ctx, config.Layouts, config.Seed, config.Version); {
		case err == nil:
			p.useLayouts(linked)
		case mayLink && ctx.Err() == nil:
			why := private.Text{Public: "the program could not be linked anew", Full: err.Error()}
			config.Plan.Notes = append(slices.Clip(config.Plan.Notes), private.Sprintf("link order is not covered: %s", why))
		default:
			return err
		}
	}
	return run(ctx, config, []*program{p})
}

// RunPaired measures the algorithms of two needlebench programs in one
// interleaved run, and writes a file for each. The two are both executables, or both
// source, which it builds in several layouts. Source is a folder, or the current one at a git revision.
func RunPaired(ctx context.Context, config Config, sides [2]string, outs [2]io.Writer) (err error) {
	var executables [2]string
	for i, side := range sides {
		if _, missing := os.Stat(side); missing == nil {
			executables[i], err = filepath.Abs(side)
		} else {
			var remove func()
			executables[i], remove, err = link.Revision(ctx, side)
			defer remove()
		}
		if err != nil {
			return err
		}
	}
	fromSource := isFolder(executables[0])
	switch {
	case fromSource != isFolder(executables[1]):
		return errors.New("give two programs or two source folders, so that both are built alike")
	case fromSource && config.Layouts == 0:
		config.Layouts = min(defaultCount, cmp.Or(config.Count, defaultCount))
	case !fromSource && config.Layouts > 1:
		return errors.New("a ready-made program has one link order; give two source folders for more")
	}
	if config, err = config.withDefaults(); err != nil {
		return err
	}
	var programs []*program
	for i, path := range executables {
		p := &program{name: sides[i], layouts: []string{path}, outputs: config.outputs(outs[i])}
		if fromSource {
			linked, err := link.Folder(ctx, path, config.Layouts, config.Seed)
			if err != nil {
				return err
			}
			p.useLayouts(linked)
			defer p.removeLayouts()
		}
		programs = append(programs, p)
	}
	return run(ctx, config, programs)
}

// Count is a corpus.Counter, by the oracle that checks every answer.
func Count(w corpus.Workload) (ofPattern []int, disjoint int) {
	solved := oracle.Solve(w)
	return solved[operation.Count].OfPattern, solved[operation.CountDisjoint].Value
}

func isFolder(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.IsDir()
}
