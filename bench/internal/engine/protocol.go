// Package engine runs matchers written in any language, through rebar's runner protocol.
package engine

import (
	"bufio"
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"
	"time"

	"github.com/needlebench/needlebench/internal/mode"
)

const (
	maxIterations = 100_000
	maxOutput     = 64 * maxIterations
)

// A Job is one start of a runner.
type Job struct {
	Model string // count or compile
	Habits
	mode.Mode
	Patterns [][]byte
	Haystack []byte
	// Warm and Measure are how long to spend on each. It measures at least once.
	Warm, Measure time.Duration
	// Slice is the shortest stretch of iterations that may stand for them all.
	Slice time.Duration
}

func (j Job) input() (io.Reader, error) {
	patterns, err := j.Form.encode(j.Patterns)
	if err = cmp.Or(err, j.checkMode()); err != nil {
		return nil, err
	}
	var head bytes.Buffer
	record := func(key, value string) { fmt.Fprintf(&head, "%s:%d:%s\n", key, len(value), value) }
	warmups := 0
	if j.Warm > 0 {
		warmups = maxIterations
	}
	record("name", "needlebench")
	record("model", j.Model)
	record("case-insensitive", strconv.FormatBool(j.IgnoreCase))
	record("unicode", strconv.FormatBool(j.Form == UnicodeRegex))
	record("max-iters", strconv.Itoa(maxIterations))
	record("max-warmup-iters", strconv.Itoa(warmups))
	record("max-time", strconv.FormatInt(max(1, int64(j.Measure)), 10))
	record("max-warmup-time", strconv.FormatInt(int64(j.Warm), 10))
	for _, pattern := range patterns {
		record("pattern", pattern)
	}
	fmt.Fprintf(&head, "haystack:%d:", len(j.Haystack))
	return io.MultiReader(&head, bytes.NewReader(j.Haystack), strings.NewReader("\n")), nil
}

// A Result is the fastest slice of a runner's iterations. We cannot see which of
// them a busy neighbour slowed, so the runner has the benefit of the doubt.
type Result struct {
	Iterations int
	Elapsed    time.Duration
	Count      int
	Unsteady   bool // the iterations did not all give Count
}

func parseOutput(output []byte, slice time.Duration) (Result, error) {
	var r Result
	var times []time.Duration
	lines := bufio.NewScanner(bytes.NewReader(bytes.TrimPrefix(output, []byte("\ufeff"))))
	for number := 1; lines.Scan(); number++ {
		line := strings.TrimSpace(lines.Text())
		if line == "" {
			continue
		}
		left, right, _ := strings.Cut(line, ",")
		ns, nsErr := strconv.ParseUint(left, 10, 44) // hours; the sum cannot overflow
		count, countErr := strconv.ParseUint(right, 10, 62)
		if nsErr != nil || countErr != nil {
			return r, fmt.Errorf("line %d of its output is not nanoseconds,count: %.80q", number, line)
		}
		if len(times) == maxIterations {
			return r, errFlood
		}
		if times == nil {
			r.Count = int(count)
		}
		r.Unsteady = r.Unsteady || int(count) != r.Count
		times = append(times, time.Duration(ns))
	}
	r.Iterations, r.Elapsed = fastestSlice(times, slice)
	switch {
	case lines.Err() != nil:
		return r, errors.New("a line of its output is longer than 64 KiB")
	case r.Iterations == 0:
		return r, errors.New("it printed no samples")
	case r.Elapsed == 0:
		return r, errors.New("it claims to have taken no time")
	}
	return r, nil
}

// fastestSlice takes all of the times if they do not fill one slice.
func fastestSlice(times []time.Duration, slice time.Duration) (iterations int, elapsed time.Duration) {
	count, sum := 0, time.Duration(0)
	for _, t := range times {
		if count, sum = count+1, sum+t; sum > slice {
			if iterations == 0 || float64(sum)/float64(count) < float64(elapsed)/float64(iterations) {
				iterations, elapsed = count, sum
			}
			count, sum = 0, 0
		}
	}
	if iterations == 0 {
		return count, sum
	}
	return iterations, elapsed
}

var errFlood = fmt.Errorf("it printed more than the %d samples that were asked for", maxIterations)
