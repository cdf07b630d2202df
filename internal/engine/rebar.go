package engine

import (
	"bufio"
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"os/exec"
	"regexp"
	"strconv"
	"strings"
	"time"

	"github.com/needlebench/needlebench/internal/mode"
	"github.com/needlebench/needlebench/internal/operation"
)

const (
	maxIterations = 100_000
	maxOutput     = 64 * maxIterations // bytes
)

// A RebarJob is one start of a runner that speaks rebar's protocol.
type RebarJob struct {
	Op string
	mode.Mode
	Patterns [][]byte
	Haystack []byte
	// Warm and Measure are how long to spend on each. It measures at least once.
	Warm, Measure time.Duration
	// Slice is the shortest stretch of iterations that may stand for them all.
	Slice time.Duration
}

// The protocol has no way to decline, so runners say so in their error message.
var declines = regexp.MustCompile(`(?i)unsupported|only supports|not support|` +
	`(exactly|expected|must be) (one|1)\b.*pattern|patterns? .*must be (one|1)\b|` +
	`unrecognized (engine|model|benchmark model)`)

// RunRebar starts the runner, and waits for it to end.
func (e *Engine) RunRebar(ctx context.Context, job RebarJob) (Result, error) {
	input, err := job.input(e.Form)
	if err != nil {
		return Result{}, err
	}
	p := e.newProcess(ctx)
	output := &rebarOutput{kill: p.Kill}
	p.Stdin, p.Stdout = input, output
	p.textBytes.Store(int64(len(job.Haystack)))
	if err := p.Start(); err != nil {
		return Result{}, err
	}
	defer p.Watch(e.CallLimit)()
	if err = p.Wait(); err == nil {
		return parseOutput(output.content, job.Slice)
	}
	_, hasExited := errors.AsType[*exec.ExitError](err)
	if said := p.LastWords(); hasExited && declines.MatchString(said) && !strings.Contains(said, "Traceback") {
		return Result{}, fmt.Errorf("%w: %s", ErrUnsupported, said)
	}
	return Result{}, err
}

// A greetingError says that a runner speaks our protocol, and not rebar's.
type greetingError struct{ abilities string }

func (*greetingError) Error() string {
	return fmt.Sprintf("it greeted this time, but not within %v of its first start", StartLimit)
}

// A rebarOutput keeps what a runner prints, and kills one that floods it or greets.
type rebarOutput struct {
	content []byte
	kill    context.CancelCauseFunc
}

func (o *rebarOutput) Write(p []byte) (int, error) {
	if len(o.content)+len(p) > maxOutput {
		o.kill(errFlood)
		return len(p), nil
	}
	mayGreet := len(o.content) < maxBanner
	o.content = append(o.content, p...)
	if !mayGreet {
		return len(p), nil
	}
	if abilities := findGreeting(o.content); abilities != "" {
		o.kill(&greetingError{abilities})
	}
	return len(p), nil
}

func (j RebarJob) input(form Form) (io.Reader, error) {
	patterns, err := form.encode(j.Patterns)
	if err != nil {
		return nil, err
	}
	var head bytes.Buffer
	record := func(key, value string) { fmt.Fprintf(&head, "%s:%d:%s\n", key, len(value), value) }
	warmups := 0
	if j.Warm > 0 {
		warmups = maxIterations
	}
	record("name", "needlebench")
	record("model", operation.Named(j.Op).RebarModel)
	record("case-insensitive", strconv.FormatBool(j.IgnoreCase))
	record("unicode", strconv.FormatBool(form == UnicodeRegex))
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
