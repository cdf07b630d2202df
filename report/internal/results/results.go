// Package results reads benchmark files: ours, and any output of go test -bench.
package results

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"golang.org/x/perf/benchmath"

	"github.com/needlebench/needlebench/bench/benchfile"
	"github.com/needlebench/needlebench/internal/mode"
	"github.com/needlebench/needlebench/internal/operation"
)

// A Set is results that may be shown together, as they come from one kind of machine.
type Set struct {
	Machine    benchfile.Machine
	Runs       []benchfile.Run
	Algorithms []benchfile.Algorithm
	Cells      []*Cell
	// TwinRatios are the log ratios of the medians of cells that were measured twice.
	TwinRatios      []float64
	Control         []float64
	Notes, Warnings []string
	Partial         bool
	// CutOff says that the file ends in the middle of a result or a record.
	CutOff bool
	// HasEnd says that go test's closing line comes after the last result.
	HasEnd bool
	// Failures are what go test reported. Untimed are benchmarks with results in other units only.
	Failures []Failure
	Untimed  []string
	// Unreadable names the lines that looked like results, and could not be read.
	Unreadable []string
	// OtherUnits are those that benchmarks reported besides the usual ones.
	OtherUnits []string

	byKey       map[string]*Cell
	garbled     []string // the keys of benchmarks with an unreadable result
	wrong       map[string]bool
	readingNs   map[benchfile.Name][]float64
	searchTwins []float64 // the TwinRatios that are not of compile
}

// Lookup returns the cell with that key, or nil.
func (s *Set) Lookup(key string) *Cell { return s.byKey[key] }

// Lost returns the benchmarks of which no result could be read.
func (s *Set) Lost() []string {
	return Filter(s.garbled, func(key string) bool { return s.byKey[key] == nil && len(s.Runs) == 0 })
}

// Algorithm returns the description of a contestant in the set.
func (s *Set) Algorithm(name string) benchfile.Algorithm {
	return s.Algorithms[slices.IndexFunc(s.Algorithms, func(a benchfile.Algorithm) bool { return a.Name == name })]
}

// Has reports whether a contestant took part.
func (s *Set) Has(name string) bool {
	return slices.ContainsFunc(s.Algorithms, func(a benchfile.Algorithm) bool { return a.Name == name })
}

// Rival returns another algorithm's cell in the same case, or nil.
func (s *Set) Rival(c *Cell, algorithm string) *Cell {
	name := c.Name
	name.Algorithm = algorithm
	return s.byKey[name.String()]
}

// Sibling returns the same algorithm's cell for another operation on the same workload, or nil.
func (s *Set) Sibling(c *Cell, op string) *Cell {
	name := c.Name
	name.Op = op
	return s.byKey[name.String()]
}

// HeaviestSearch returns the same algorithm's search of the same workload after which it
// keeps most memory. If none of them grows, that is the one of the usual operation, or nil.
func (s *Set) HeaviestSearch(c *Cell, usualOp string) *Cell {
	heaviest, most := s.Sibling(c, usualOp), uint64(0)
	for _, op := range operation.Searches() {
		if search := s.Sibling(c, op); search != nil && search.Growth != nil && search.Growth.SearchedBytes > most {
			heaviest, most = search, search.Growth.SearchedBytes
		}
	}
	return heaviest
}

// GaveWrongAnswer reports whether the algorithm did so in any case, or to verify.
func (s *Set) GaveWrongAnswer(algorithm string) bool { return s.wrong[algorithm] }

// IsRankable reports whether the cell's time is a right contestant's own.
func (s *Set) IsRankable(c *Cell) bool { return c.OK() && !c.Adapted && !s.wrong[c.Algorithm] }

// Modes returns those of the cases. The first is the main one, which is the exact one if any case has it.
func (s *Set) Modes() []mode.Mode {
	modes := Distinct(s.Cells, func(c *Cell) mode.Mode { return c.Mode })
	slices.SortStableFunc(modes, func(a, b mode.Mode) int {
		return cmp.Or(len(mode.Words(a))-len(mode.Words(b)), b.Chunk-a.Chunk)
	})
	return modes
}

// Native returns the options of a mode for which a contestant needs no help.
func Native(a benchfile.Algorithm, in mode.Mode) mode.Mode {
	return mode.Own(in, modeOf(a.Native, a.FoldsItself))
}

// Fastest returns the best of a case's cells that may be ranked, or nil.
func (s *Set) Fastest(rivals []*Cell) (best *Cell) {
	for _, c := range rivals {
		if s.IsRankable(c) && (best == nil || c.Time.Center < best.Time.Center) {
			best = c
		}
	}
	return best
}

// Baseline returns the one that the first run names, or "".
func (s *Set) Baseline() string {
	if len(s.Runs) == 0 {
		return ""
	}
	return s.Runs[0].Baseline
}

// Processor names the machine in a few words.
func (s *Set) Processor() string { return cmp.Or(s.Machine.CPU, "unknown CPU") }

// MachineName describes the machine in a line.
func (s *Set) MachineName() string {
	m := s.Machine
	name := fmt.Sprintf("%s, %s/%s", s.Processor(), cmp.Or(m.OS, "?"), cmp.Or(m.Arch, "?"))
	if m.Cores > 0 {
		name += fmt.Sprintf(", %d cores, %s", m.Cores, m.Go)
	}
	return name
}

// Noise returns the relative difference within which nine in ten of the cells
// that were measured twice agree, or 0 if none was. Compile is far noisier, as
// it allocates, so it counts only where no search was measured.
func (s *Set) Noise() float64 {
	if len(s.TwinRatios) == 0 {
		return 0
	}
	ratios := s.noiseRatios()
	gaps := make([]float64, len(ratios))
	for i, ratio := range ratios {
		gaps[i] = math.Abs(ratio)
	}
	return math.Expm1(Quantile(0.9, gaps))
}

func (s *Set) noiseRatios() []float64 {
	if len(s.searchTwins) == 0 {
		return s.TwinRatios
	}
	return s.searchTwins
}

// ReadingSpeed returns the GB/s of just reading the text of the cell's case, or 0 if that was not timed.
func (s *Set) ReadingSpeed(c *Cell) float64 {
	ns := s.readingNs[ByCase(c)]
	if len(ns) == 0 {
		return 0
	}
	return float64(c.N) / Median(ns)
}

// A text of over twice surelyCached comes from memory if it is read at less than
// memoryShare of the last-level cache's speed. The cache's size may be unknown, or shared with other machines.
const surelyCached, memoryShare = 4 << 20, 0.6

// cachedReading returns that speed. Where a run did not measure it, it is taken
// for half of the best on a small text, which a nearer cache may have held.
func (s *Set) cachedReading() (speed float64) {
	for _, run := range s.Runs {
		if run.CachedReading > 0 {
			return run.CachedReading
		}
	}
	for name, ns := range s.readingNs {
		if name.N <= surelyCached {
			speed = max(speed, float64(name.N)/Median(ns)/2)
		}
	}
	return speed
}

// WithoutAsides returns the set less the variants that exist to answer one question.
func (s *Set) WithoutAsides() *Set {
	rest := *s
	rest.Algorithms = Filter(s.Algorithms, func(a benchfile.Algorithm) bool { return !a.Scope.Aside })
	rest.Cells = Filter(s.Cells, func(c *Cell) bool { return rest.Has(c.Algorithm) })
	return &rest
}

func (s *Set) addAlgorithm(a benchfile.Algorithm) {
	if at := slices.IndexFunc(s.Algorithms, func(b benchfile.Algorithm) bool { return b.Name == a.Name }); at >= 0 {
		s.Algorithms[at].Fault = cmp.Or(s.Algorithms[at].Fault, a.Fault)
		return
	}
	a.Style = min(max(a.Style, 0), 1<<20)
	for slices.ContainsFunc(s.Algorithms, func(b benchfile.Algorithm) bool { return b.Style == a.Style }) {
		a.Style++
	}
	s.Algorithms = append(s.Algorithms, a)
}

func (s *Set) addNote(note string) { s.Notes = appendNew(s.Notes, note) }

func appendNew(list []string, more ...string) []string {
	for _, text := range more {
		if !slices.Contains(list, text) {
			list = append(list, text)
		}
	}
	return list
}

// finish drops the cells that were cut off before their first sample, and sums up the rest.
func (s *Set) finish() {
	s.Cells = slices.DeleteFunc(s.Cells, func(c *Cell) bool {
		if c.OK() && len(c.Ns) == 0 {
			delete(s.byKey, c.Key)
			return true
		}
		return false
	})
	s.wrong = map[string]bool{}
	for _, a := range s.Algorithms {
		s.wrong[a.Name] = a.Fault != ""
	}
	cachedReading := s.cachedReading()
	for _, c := range s.Cells {
		reading := s.ReadingSpeed(c)
		c.FromMemory = c.FromMemory || c.N > 2*surelyCached && reading > 0 && reading < memoryShare*cachedReading
		s.wrong[c.Algorithm] = s.wrong[c.Algorithm] || c.Status == benchfile.Wrong
		if c.Ours {
			s.addAlgorithm(benchfile.Algorithm{Name: c.Algorithm})
			c.Adapted = c.Adapted || operation.Named(c.Op).NeedsPositions && s.Algorithm(c.Algorithm).ContainsOnly
		}
		if c.OK() {
			c.Time = Summarize(c.Ns, 0.95)
		} else {
			c.Ns, c.Block, c.DrawNs, c.Time = nil, nil, nil, benchmath.Summary{}
		}
	}
}

// GroupBy splits items by key, keeping the order in which the keys first appear.
func GroupBy[Item any, Key comparable](items []Item, key func(Item) Key) (groups [][]Item) {
	index := map[Key]int{}
	for _, item := range items {
		k := key(item)
		if _, seen := index[k]; !seen {
			index[k] = len(groups)
			groups = append(groups, nil)
		}
		groups[index[k]] = append(groups[index[k]], item)
	}
	return groups
}

// Distinct returns the items' keys, each once, in the order in which they first appear.
func Distinct[Item any, Key comparable](items []Item, key func(Item) Key) (keys []Key) {
	for _, group := range GroupBy(items, key) {
		keys = append(keys, key(group[0]))
	}
	return keys
}

// Filter returns the items that keep accepts.
func Filter[Item any](items []Item, keep func(Item) bool) []Item {
	var kept []Item
	for _, item := range items {
		if keep(item) {
			kept = append(kept, item)
		}
	}
	return kept
}

// ByAlgorithm is a key for GroupBy.
func ByAlgorithm(c *Cell) string { return c.Algorithm }

// ByCase is a key for GroupBy: the cells that compete with each other.
func ByCase(c *Cell) benchfile.Name { return benchfile.Name{Op: c.Op, CaseID: c.CaseID} }

// ByOp is a key for GroupBy.
func ByOp(c *Cell) string { return c.Op }

// ByCorpus is a key for GroupBy.
func ByCorpus(c *Cell) string { return c.Corpus }
