package verify

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"runtime/debug"
	"slices"
	"strings"
	"time"

	"github.com/needlebench/needlebench/algorithms"
	"github.com/needlebench/needlebench/algorithms/matchertest"
	"github.com/needlebench/needlebench/internal/child"
	"github.com/needlebench/needlebench/internal/exam"
	"github.com/needlebench/needlebench/internal/mode"
)

const (
	// childWord is the command-line word that makes the program check one of its matchers.
	childWord = "verify-child"
	// verdictMark sets the child's verdict apart from whatever a matcher prints.
	verdictMark = "\x00verdict:"
	// childMemory is the bytes that it may take, with two inputs at once.
	childMemory = 6 << 30
)

// verifyApart checks in a process of its own, as a hung call cannot be stopped
// and some faults cannot be recovered from.
func verifyApart(ctx context.Context, name string, in mode.Mode, limit time.Duration) (v Verdict) {
	self, _ := os.Executable() // starting it says what is wrong
	var output strings.Builder
	p := child.New(ctx, self, childWord, name, mode.Keys(in))
	p.Stdout = &output
	_, err := p.StdinPipe()
	if err == nil {
		err = p.Start()
	}
	if err == nil {
		stop := p.Watch(limit, func() int { return math.MaxInt }) // it watches its own memory
		err = p.Wait()
		stop()
	}
	if parts := strings.Split(output.String(), verdictMark); len(parts) == 3 && json.Unmarshal([]byte(parts[1]), &v) == nil {
		return v
	}
	if errors.Is(err, child.ErrHang) {
		return Verdict{Doubt: name + ": its time ran out"}
	}
	v.Failure = fmt.Sprintf("%s: the check's process ended early: %.1500v", name, err)
	if ctx.Err() == nil {
		v.Brief = fmt.Sprintf("the check's process ended early (%v)", p.ProcessState)
	}
	return v
}

// ServeIfChild returns at once, unless this process was started to check one of the matchers.
func ServeIfChild(known []algorithms.Algorithm) {
	if len(os.Args) != 4 || os.Args[1] != childWord {
		return
	}
	go func() { // the parent holds standard input open for as long as it lives
		io.Copy(io.Discard, os.Stdin)
		os.Exit(1)
	}()
	debug.SetGCPercent(400)               // the heap is mostly tiny, and collecting it would take a third of the time
	debug.SetMemoryLimit(childMemory / 3) // collect garbage before blaming the matcher
	child.WatchSelf(childMemory, func() {
		fmt.Fprintln(os.Stderr, "it took over 6 GiB of memory; it may decline a large input with ErrUnsupported")
		os.Exit(1)
	})
	at := slices.IndexFunc(known, func(a algorithms.Algorithm) bool { return a.Name == os.Args[2] })
	encoded, _ := json.Marshal(examine(known[at], mode.Parse(os.Args[3]))) // plain data cannot fail
	fmt.Print(verdictMark, string(encoded), verdictMark)
	os.Exit(0)
}

func examine(algorithm algorithms.Algorithm, in mode.Mode) Verdict {
	unchecked, err := matchertest.Examine(algorithm.In(in))
	if err != nil {
		brief, _, _ := strings.Cut(strings.TrimPrefix(err.Error(), algorithm.Name+": "), "\n\n")
		if strings.Contains(brief, exam.ErrAsleep.Error()) {
			return Verdict{Doubt: err.Error()}
		}
		return Verdict{Failure: err.Error(), Brief: brief}
	}
	extent := ""
	if in == (mode.Mode{}) {
		extent = "large inputs with "
	}
	v := Verdict{
		Tried:     exam.Tried(exam.Groups(in), unchecked),
		Unchecked: append(unchecked, untriedOptions(algorithm.Options, in, extent)...),
	}
	matcher, _ := algorithm.In(in).Compile([][]byte{[]byte("a")}) // it may decline that one
	if _, isStreamer := matcher.(algorithms.Streamer); isStreamer {
		v.Tried = append(v.Tried, ownStreams)
	}
	return v
}
