package results

import (
	"cmp"
	"regexp"
	"strings"

	"golang.org/x/perf/benchmath"

	"github.com/needlebench/needlebench/bench/benchfile"
	"github.com/needlebench/needlebench/internal/mode"
	"github.com/needlebench/needlebench/internal/operation"
)

// A Kind says which question a case helps to answer.
type Kind string

// The kinds, as package corpus describes them.
const (
	Adversarial Kind = "adversarial"
	Real        Kind = "real"
	Short       Kind = "short"
	Job         Kind = "job"
	Dictionary  Kind = "dictionary"
	Own         Kind = "own"
)

// A Cell is one benchmark with all its samples.
type Cell struct {
	// Key is the benchmark's name, after its package if it is not one of ours.
	Key, Package string
	// Name is set if Ours.
	benchfile.Name
	Ours bool

	Case       benchfile.Case
	Mode       mode.Mode
	Status     benchfile.Status
	Answer     *int
	Detail     string
	NearLimit  bool
	TimedOutIn string
	// Adapted says that our adapter, and not the library, did the locating.
	Adapted bool
	// Derived says that our adapter made the operation of the library's matches. Such a cell is ranked.
	Derived bool
	Bytes   float64 // that one operation had to pass
	// OwnStream says that it took a stream with no adapter, and StreamBytes is what one open stream keeps.
	OwnStream   bool
	StreamBytes uint64
	// Stall and Growth are nil unless its own searches showed one.
	Stall  *benchfile.Stall
	Growth *benchfile.Growth
	// FromMemory says that the text does not stay in the last-level cache.
	FromMemory bool
	// EstimatedNs is the time of a cell that the budget left out.
	EstimatedNs float64
	Draws       int // choices of patterns; 0 if the file does not say

	Ns                                     []float64 // in the order taken; empty unless OK
	Block                                  []int     // of each sample
	MBPerS                                 []float64 // as a benchmark that is not ours reported it
	DrawNs                                 []float64 // the time on each draw
	AllocatedBytes, Allocations            []float64
	RetainedBytes, PeakBytes, CollectionNs []float64 // of a compile
	Control                                []float64 // the control workload beside each sample
	Time                                   benchmath.Summary

	hotOffsets map[int]int // by block, where the run found them
}

// OK reports whether the cell has a timing.
func (c *Cell) OK() bool { return c.Status == benchfile.OK }

// IsCompile reports whether the cell times building a matcher, and not a search.
func (c *Cell) IsCompile() bool { return c.Op == operation.Compile }

// Kind returns the kind of the cell's case. go test does not record one.
func (c *Cell) Kind() Kind { return cmp.Or(Kind(c.Case.Kind), Adversarial) }

// Speed returns bytes per nanosecond, which is GB/s.
func (c *Cell) Speed() float64 { return c.Bytes / c.Time.Center }

// EarlyMatch reports whether the search ended so soon that its time says little about its speed.
func (c *Cell) EarlyMatch() bool { return c.OK() && !c.IsCompile() && c.Bytes < float64(c.N)/4 }

// TimedOutCompiling tells a timeout in building the matcher from one in searching.
func (c *Cell) TimedOutCompiling() bool { return c.TimedOutIn == benchfile.InCompile }

// TimeIsOver returns the lower bound that a timeout of the cell's own operation
// puts on its time, or 0.
func (c *Cell) TimeIsOver() float64 {
	if c.Status != benchfile.Timeout || c.TimedOutCompiling() != c.IsCompile() {
		return 0
	}
	return float64(max(0, c.Case.TimeoutNs))
}

// IsEstimated reports whether the cell has an estimate in place of a timing.
func (c *Cell) IsEstimated() bool { return c.Status == benchfile.Estimated && c.EstimatedNs > 0 }

// EstimatedSpeed is in GB/s.
func (c *Cell) EstimatedSpeed() float64 { return c.Bytes / c.EstimatedNs }

// Outcome is the cell's status, with the two kinds of timeout apart.
func (c *Cell) Outcome() string {
	if c.TimedOutCompiling() {
		return "compile timeout"
	}
	return string(c.Status)
}

// Mark returns the sign that follows a figure where our adapter had a hand in it.
func (c *Cell) Mark() string { return MarkOf(c) }

// MarkOf is Mark for a figure that rests on several cells.
func MarkOf(cells ...*Cell) (mark string) {
	for _, c := range cells {
		if c.Adapted {
			return " †"
		}
		if c.Derived {
			mark = " ‡"
		}
	}
	return mark
}

// MarksIn explains the marks that a text has.
func MarksIn(text string) (legend []string) {
	if strings.Contains(text, "†") {
		legend = append(legend, "† the library gives no positions, so this includes our own search for them, and is not ranked")
	}
	if strings.Contains(text, "‡") {
		legend = append(legend, "‡ the library has no call for this, so our adapter works it out from the library's matches")
	}
	return legend
}

var procsSuffix = regexp.MustCompile(`-\d+$`)

// WithoutCores drops the GOMAXPROCS suffix from a name of go test's.
func WithoutCores(name string) string { return procsSuffix.ReplaceAllString(name, "") }
