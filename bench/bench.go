// Package bench plans and takes measurements, and writes them in the Go
// benchmark format. docs/method.md says how, and why.
//
// It measures in worker processes, which are copies of the running program. A
// program that uses this package must therefore call [ServeIfWorker] first.
package bench

import (
	"context"
	"io"
	"os"
	"time"

	"github.com/needlebench/needlebench/algorithms"
	"github.com/needlebench/needlebench/bench/internal/worker"
	"github.com/needlebench/needlebench/corpus"
)

// ServeIfWorker returns at once, unless this process was started as a worker.
// Then it measures the given algorithms on request, and never returns.
func ServeIfWorker(known []algorithms.Algorithm) {
	if len(os.Args) == 2 && os.Args[1] == worker.Argument {
		worker.Serve(known)
	}
}

// A Contestant is an algorithm that ServeIfWorker was given, or an engine.
type Contestant struct {
	Name string
	// Command starts an engine that speaks rebar's runner protocol. No shell runs it.
	Command []string
}

// A Config describes a run. Zero values mean the defaults.
type Config struct {
	Plan        corpus.Plan
	Contestants []Contestant
	Seed        uint64 // orders the samples
	// Count is the number of samples for each cell: else the plan's, else 6.
	Count int
	// Timeout limits one call. If it is zero, the plan's holds, else 2 s, for each 16 MiB of text.
	Timeout time.Duration
	// SampleTime is how long a sample of fast calls lasts: 3 ms by default.
	SampleTime time.Duration
	// MemoryLimit is the bytes that a contestant may use besides the text: 1 GiB by default.
	MemoryLimit int
	// Shard, counted from 1, takes its turn of the cases out of Shards.
	Shard, Shards int
	Version       string // of the program, for the record
	// Progress, if set, is called before each case, and once at the end with an empty name.
	Progress func(done, total int, name string)
}

const (
	defaultCount       = 6 // the fewest for which benchstat gives an interval
	defaultTimeout     = 2 * time.Second
	defaultSampleTime  = 3 * time.Millisecond
	defaultMemoryLimit = 1 << 30
)

// Run measures every contestant on every case, and writes each line as soon as
// it is known. If ctx ends first, it returns ctx's error and out holds a partial run.
func Run(ctx context.Context, config Config, out io.Writer) error {
	return run(ctx, config, []*side{{out: output{Writer: out}}})
}

// RunPaired measures the algorithms of two needlebench binaries in one
// interleaved run, and writes a file for each.
func RunPaired(ctx context.Context, config Config, executables [2]string, outs [2]io.Writer) error {
	return run(ctx, config, []*side{
		{executable: executables[0], out: output{Writer: outs[0]}},
		{executable: executables[1], out: output{Writer: outs[1]}},
	})
}
