package bench

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"time"

	"github.com/needlebench/needlebench/bench/benchfile"
	"github.com/needlebench/needlebench/corpus"
	"github.com/needlebench/needlebench/internal/memory"
	"github.com/needlebench/needlebench/internal/private"
)

// A Contestant is an algorithm that ServeIfWorker was given, or an engine.
type Contestant struct {
	Name string
	// Command starts an engine's runner, which speaks a protocol of docs/engines.md. No shell runs it.
	Command []string
	// Own says that the user entered it, and so wants to see it whatever its rank.
	Own bool
	// Fault, if set, is a wrong answer that it is known to give. It is then measured, but not ranked.
	Fault private.Text
}

// A Config describes a run. Zero values mean the defaults.
type Config struct {
	Plan        corpus.Plan
	Contestants []Contestant
	// EveryAlgorithm enters all that the programs have, before the Contestants.
	EveryAlgorithm bool
	Seed           uint64 // orders the samples, and chooses the layouts
	// Count is the number of samples for each cell: else the plan's, else 6, and at least Layouts.
	Count int
	// Draws is how many choices of patterns each case measures, where we choose
	// them: else the case's own number, else as many as its size affords.
	Draws int
	// Layouts is how many link orders the samples are spread over. More than one
	// needs the Go toolchain, and the running program's source.
	Layouts int
	// Timeout limits one call. If it is zero, the case's holds, else the plan's, else 2 s, for each 16 MiB of text.
	Timeout time.Duration
	// SampleTime is how long a sample of fast calls lasts: 3 ms by default.
	SampleTime time.Duration
	// MemoryLimit is the bytes that a contestant may use besides the text: by
	// default 1 GiB, or half of what the machine or its container has, if that is less.
	MemoryLimit int
	// Shard, counted from 1, takes its turn of the cases out of Shards.
	Shard, Shards int
	// Version, of the program, and the Command that started it are for the record.
	Version, Command string
	// The results quote nothing of the user's patterns, text, folders or engines, unless ShowPrivate is set.
	// Private, if set, gets a copy of them that does.
	ShowPrivate bool
	Private     io.Writer
	// Progress, if set, is called before each operation of each case, and once at the end with an empty name.
	Progress func(done, total int, name string)
	// CaseProgress, if set, is called again and again with the fraction of that which is done.
	CaseProgress func(fraction float64)
	// Again, if set, is called when every case is done, and after each batch that it
	// asks for. It returns the cells to measure in more blocks, each with new draws and a
	// new link order, or none to end the run. A cell that is left out cannot come back.
	// Layouts is then 6 by default, where the program can be linked anew.
	Again func() []benchfile.Name
	// Precision is what Again aims for, for the record.
	Precision float64
	// Baseline names the contestant that the report's ratios are against, in place of strings-index.
	Baseline string
}

const (
	defaultCount       = 6 // the fewest for which benchstat gives an interval
	defaultTimeout     = 2 * time.Second
	defaultSampleTime  = 3 * time.Millisecond
	defaultMemoryLimit = 1 << 30
)

func (c Config) withDefaults() (Config, error) {
	if len(c.Contestants) == 0 && !c.EveryAlgorithm {
		return c, errors.New("there are no matchers")
	}
	if c.Count != 0 && c.Count < c.Layouts {
		return c, fmt.Errorf("%d timings cannot be spread over %d link orders; raise the count", c.Count, c.Layouts)
	}
	c.Count = max(cmp.Or(c.Count, c.Plan.Count, defaultCount), c.Layouts)
	c.SampleTime = cmp.Or(c.SampleTime, defaultSampleTime)
	c.MemoryLimit = cmp.Or(c.MemoryLimit, min(defaultMemoryLimit, memory.Limit()/2))
	if c.Progress == nil {
		c.Progress = func(int, int, string) {}
	}
	if c.CaseProgress == nil {
		c.CaseProgress = func(float64) {}
	}
	return c, nil
}

// blocks returns how many processes each contestant's samples are spread over.
func (c Config) blocks() int {
	if c.Layouts > 1 {
		return c.Layouts
	}
	return min(c.Count, defaultCount)
}

func (c Config) timeoutFor(one corpus.Case, textSize int) time.Duration {
	const textPerTimeout = 16 << 20
	return cmp.Or(c.Timeout, cmp.Or(one.Timeout, c.Plan.Timeout, defaultTimeout)*time.Duration(max(1, textSize/textPerTimeout)))
}

func (c Config) shardCases() (cases []corpus.Case) {
	for i, one := range c.Plan.Cases {
		if c.Shards == 0 || i%c.Shards == c.Shard-1 {
			cases = append(cases, one)
		}
	}
	return cases
}
