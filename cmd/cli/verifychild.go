package cli

import (
	"bytes"
	"context"
	"encoding/json"
	"fmt"
	"io"
	"os"
	"os/exec"
	"runtime/debug"
	"runtime/metrics"
	"strings"
	"time"

	"github.com/needlebench/needlebench/algorithms"
	"github.com/needlebench/needlebench/algorithms/matchertest"
	"github.com/needlebench/needlebench/internal/exam"
	"github.com/needlebench/needlebench/internal/mode"
)

// verdictMark sets the child's verdict apart from whatever a matcher prints.
const verdictMark = "\x00verdict:"

// verifyApart checks in a process of its own, as a hung call cannot be stopped
// and some faults cannot be recovered from.
func verifyApart(ctx context.Context, name string, in mode.Mode) (v verdict) {
	self, err := os.Executable()
	var stdout, stderr bytes.Buffer
	child := exec.CommandContext(ctx, self, "verify", "--in-process="+name)
	child.Args = append(child.Args, mode.Flags(in)...)
	child.Stdout, child.Stderr = &stdout, &stderr
	if err == nil {
		_, err = child.StdinPipe()
	}
	if err == nil {
		err = child.Run()
	}
	if parts := strings.Split(stdout.String(), verdictMark); len(parts) == 3 && json.Unmarshal([]byte(parts[1]), &v) == nil {
		return v
	}
	v.Failure = fmt.Sprintf("%s: the check's process ended early (%v)\n%.1500s", name, err, stderr.String())
	if ctx.Err() == nil {
		v.Brief = fmt.Sprintf("the check's process ended early (%v)", err)
	}
	return v
}

func (a *app) verifyHere(name string, in mode.Mode) error {
	go func() { // the parent holds standard input open for as long as it lives
		io.Copy(io.Discard, os.Stdin)
		os.Exit(exitInterrupted)
	}()
	debug.SetGCPercent(400) // the heap is mostly tiny, and collecting it would take a third of the time
	go limitMemory()
	chosen, err := a.lookup([]string{name})
	if err != nil {
		return err
	}
	encoded, err := json.Marshal(examine(chosen[0], in))
	fmt.Print(verdictMark, string(encoded), verdictMark)
	return err
}

func examine(algorithm algorithms.Algorithm, in mode.Mode) verdict {
	unchecked, err := matchertest.Examine(algorithm.In(in))
	if err != nil {
		brief, _, _ := strings.Cut(strings.TrimPrefix(err.Error(), algorithm.Name+": "), "\n\n")
		return verdict{Failure: err.Error(), Brief: brief}
	}
	extent := ""
	if in == (mode.Mode{}) {
		extent = "large inputs with "
	}
	v := verdict{
		Tried:     exam.Tried(exam.Groups(in), unchecked),
		Unchecked: append(unchecked, untriedOptions(algorithm.Native(), in, extent)...),
	}
	matcher, _ := algorithm.In(in).Compile([][]byte{[]byte("a")}) // it may decline that one
	if _, isStreamer := matcher.(algorithms.Streamer); isStreamer {
		v.Tried = append(v.Tried, ownStreams)
	}
	return v
}

// verifyMemory is the bytes that one contestant's check may take, with two inputs at once.
const verifyMemory = 6 << 30

// limitMemory ends the check before a runaway matcher takes the machine down.
func limitMemory() {
	debug.SetMemoryLimit(verifyMemory / 3) // collect garbage before blaming the matcher
	heap := []metrics.Sample{{Name: "/memory/classes/heap/objects:bytes"}}
	for range time.Tick(20 * time.Millisecond) {
		metrics.Read(heap)
		if heap[0].Value.Uint64() > verifyMemory {
			fmt.Fprintln(os.Stderr, "it took over 6 GiB of memory; it may decline a large input with ErrUnsupported")
			os.Exit(exitFinding)
		}
	}
}
