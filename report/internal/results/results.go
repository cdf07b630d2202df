// Package results reads benchmark files: ours, and any output of go test -bench.
package results

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"golang.org/x/perf/benchmath"

	"github.com/needlebench/needlebench/bench/benchfile"
)

// A Cell is one benchmark with all its samples.
type Cell struct {
	// Key is the benchmark's name, after its package if it is not one of ours.
	Key string
	// Name is set if Ours.
	benchfile.Name
	Ours bool

	Case      benchfile.Case
	Status    benchfile.Status
	Answer    *int
	Detail    string
	NearLimit bool
	// Adapted says that our adapter, and not the library, did the locating.
	Adapted bool
	Bytes   float64 // that one operation had to pass

	Ns                                         []float64 // in the order taken; empty unless OK
	AllocatedBytes, Allocations, RetainedBytes []float64
	Control                                    []float64 // the control workload beside each sample
	Time                                       benchmath.Summary
}

// OK reports whether the cell has a timing.
func (c *Cell) OK() bool { return c.Status == benchfile.OK }

// Speed returns bytes per nanosecond, which is GB/s.
func (c *Cell) Speed() float64 { return c.Bytes / c.Time.Center }

// EarlyMatch reports whether the search ended so soon that its time says little about its speed.
func (c *Cell) EarlyMatch() bool { return c.OK() && c.Op != "compile" && c.Bytes < float64(c.N)/4 }

// A Set is results that may be shown together, as they come from one kind of machine.
type Set struct {
	Machine    benchfile.Machine
	Runs       []benchfile.Run
	Algorithms []benchfile.Algorithm
	Cells      []*Cell
	// TwinRatios are the log ratios of the medians of cells that were measured twice.
	TwinRatios []float64
	Control    []float64
	Notes      []string
	Partial    bool

	byKey       map[string]*Cell
	searchTwins []float64 // the TwinRatios that are not of compile
}

// Lookup returns the cell with that key, or nil.
func (s *Set) Lookup(key string) *Cell { return s.byKey[key] }

// Algorithm returns the description of a contestant in the set.
func (s *Set) Algorithm(name string) benchfile.Algorithm {
	return s.Algorithms[slices.IndexFunc(s.Algorithms, func(a benchfile.Algorithm) bool { return a.Name == name })]
}

// MachineName describes the machine in a line.
func (s *Set) MachineName() string {
	m := s.Machine
	name := fmt.Sprintf("%s, %s/%s", cmp.Or(m.CPU, "unknown CPU"), cmp.Or(m.OS, "?"), cmp.Or(m.Arch, "?"))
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
	ratios := s.searchTwins
	if len(ratios) == 0 {
		ratios = s.TwinRatios
	}
	gaps := make([]float64, len(ratios))
	for i, ratio := range ratios {
		gaps[i] = math.Abs(ratio)
	}
	return math.Expm1(Quantile(0.9, gaps))
}

func (s *Set) addAlgorithm(a benchfile.Algorithm) {
	if slices.ContainsFunc(s.Algorithms, func(b benchfile.Algorithm) bool { return b.Name == a.Name }) {
		return
	}
	a.Style = min(max(a.Style, 0), 1<<20)
	for slices.ContainsFunc(s.Algorithms, func(b benchfile.Algorithm) bool { return b.Style == a.Style }) {
		a.Style++
	}
	s.Algorithms = append(s.Algorithms, a)
}

func (s *Set) addNote(note string) {
	if !slices.Contains(s.Notes, note) {
		s.Notes = append(s.Notes, note)
	}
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
	for _, c := range s.Cells {
		if c.Ours {
			s.addAlgorithm(benchfile.Algorithm{Name: c.Algorithm})
			c.Adapted = s.Algorithm(c.Algorithm).ContainsOnly && c.Op != "contains" && c.Op != "compile"
		}
		if c.OK() {
			c.Time = Summarize(c.Ns, 0.95)
		} else {
			c.Ns, c.Time = nil, benchmath.Summary{}
		}
	}
}

// GroupBy splits cells by key, keeping the order in which the keys first appear.
func GroupBy[K comparable](cells []*Cell, key func(*Cell) K) [][]*Cell {
	var groups [][]*Cell
	index := map[K]int{}
	for _, c := range cells {
		k := key(c)
		if _, seen := index[k]; !seen {
			index[k], groups = len(groups), append(groups, nil)
		}
		groups[index[k]] = append(groups[index[k]], c)
	}
	return groups
}

// Filter returns the cells that keep accepts.
func Filter(cells []*Cell, keep func(*Cell) bool) []*Cell {
	return slices.DeleteFunc(slices.Clone(cells), func(c *Cell) bool { return !keep(c) })
}

// ByAlgorithm is a key for GroupBy.
func ByAlgorithm(c *Cell) string { return c.Algorithm }

// ByCase is a key for GroupBy: the cells that compete with each other.
func ByCase(c *Cell) benchfile.Name { return benchfile.Name{Op: c.Op, CaseID: c.CaseID} }

// ByOp is a key for GroupBy.
func ByOp(c *Cell) string { return c.Op }

// ByCorpus is a key for GroupBy.
func ByCorpus(c *Cell) string { return c.Corpus }
