package report

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/needlebench/needlebench/bench/benchfile"
)

// newLayoutRun has six blocks, each in its own layout.
func newLayoutRun() *fakeRun {
	r := &fakeRun{control: 1000}
	r.record(benchfile.Record{Run: &benchfile.Run{Format: 1, Blocks: 6, Layouts: 6, CacheBytes: 32 << 20}})
	return r.workload("real", "hash")
}

// inBlocks adds some samples for each block, which all take that block's time.
func (r *fakeRun) inBlocks(name benchfile.Name, repeats int, nsPerByte ...float64) *fakeRun {
	r.record(benchfile.Record{Cell: &benchfile.Cell{Name: name.String(), Status: benchfile.OK, Answer: new(1), Bytes: float64(name.N)}})
	for range repeats {
		for _, ns := range nsPerByte {
			fmt.Fprintf(r, "Benchmark%s 1 %.0f ns/op %.0f control-ns\n", name, ns*float64(name.N), r.control)
		}
	}
	return r
}

// The figures are a paired t-interval on the logarithms, worked out by hand with t = 2.5706.
func TestSamplesOfOneBlockAreNoMoreEvidence(t *testing.T) {
	for _, repeats := range []int{1, 20} {
		run := newLayoutRun().inBlocks(count("c", 8, "strings-index"), repeats, 1, 1, 1, 1, 1, 1)
		run.inBlocks(count("c", 8, "moody"), repeats, 0.5, 1, 0.5, 1, 1, 1)
		got := rankingsOf(t, mustRead(t, run.save(t)))[0]
		moody := got.Entries[0]
		if got.Question != "Fastest on real text, in cache" || got.Entries[1].Rank != 1 ||
			math.Abs(moody.Ratio-1.260)+math.Abs(moody.Low-0.865)+math.Abs(moody.High-1.834) > 0.003 {
			t.Errorf("with %d samples in a block: %+v", repeats, got)
		}
	}
}

func TestWhatHitsAllAlikeWidensNoInterval(t *testing.T) {
	run := newLayoutRun().inBlocks(count("c", 8, "a"), 1, 1, 5, 2, 9, 1, 3).inBlocks(count("c", 8, "b"), 1, 1.1, 5.5, 2.2, 9.9, 1.1, 3.3)
	r := mustRead(t, run.save(t))
	if err := r.SetBaseline("B"); err != nil {
		t.Fatal(err)
	}
	if got := rankingsOf(t, r)[0]; got.Baseline != "b" || got.Entries[1].Rank != 2 || got.Entries[0].Low < 1.08 {
		t.Errorf("%+v", got)
	}
	if err := r.SetBaseline("c"); err == nil || !strings.Contains(err.Error(), "choose from a, b") {
		t.Errorf("an unknown baseline gives %v", err)
	}
}

func TestAChainOfTiesNeverSpansAFactorOfTwo(t *testing.T) {
	run := newLayoutRun().inBlocks(count("c", 8, "fast"), 1, 1, 1, 1, 1, 1, 1).inBlocks(count("c", 8, "moody"), 1, 0.6, 2.6, 0.6, 2.6, 0.6, 2.6)
	run.inBlocks(count("c", 8, "slow"), 1, 2.1, 2.1, 2.1, 2.1, 2.1, 2.1)
	if got := rankingsOf(t, mustRead(t, run.save(t)))[0].Entries; got[0].Rank != 1 || got[1].Rank != 1 || got[2].Rank != 3 {
		t.Errorf("%+v", got)
	}
}

func TestCacheAndMemoryAreApart(t *testing.T) {
	large := count("c", 8, "a")
	large.N = 64 << 20
	run := newLayoutRun().timed(count("c", 8, "a"), 0.1).timed(large, 1)
	large.Algorithm = ""
	run.record(benchfile.Record{Reading: &benchfile.Timings{Name: large.String(), Ns: []float64{0.5 * (64 << 20)}}})
	r := mustRead(t, run.save(t))
	wantText(t, r.Verdict(), "job matcher GB/s one pattern, real text a 10 one pattern, text beyond the cache a 1.0")
	wantText(t, markdownOf(t, r), "with no search, runs at 2.0 GB/s", "6 link orders")
	wantText(t, mustRead(t, newRun("cpu", "host").timed(count("c", 8, "a"), 1).save(t)).Verdict(), "--layouts 6 covers that")
}

// runWithLayouts gives each layout of each algorithm a speed of its own, in all of its cells.
func runWithLayouts(t *testing.T, seed uint64, spread, slowdown float64) string {
	random, run := rand.New(rand.NewPCG(seed, 0)), newLayoutRun()
	for algorithm := range 8 {
		var layouts [6]float64
		for i := range layouts {
			layouts[i] = math.Exp(spread * random.NormFloat64())
			if algorithm == 0 {
				layouts[i] *= slowdown
			}
		}
		for m := range 10 {
			times := layouts
			for i := range times {
				times[i] *= float64(1+i) * (1 + 0.01*random.NormFloat64()) // other draws in each block
			}
			run.inBlocks(count("c", 1+m, fmt.Sprint("alg", algorithm)), 1, times[:]...)
		}
	}
	return run.save(t)
}

func TestLongLinkOrderTripsNoGate(t *testing.T) {
	if testing.Short() {
		t.Skip("make test-long runs this")
	}
	alarms := 0
	for seed := range uint64(200) {
		c, err := tenPercent.Compare(runWithLayouts(t, 2*seed, 0.25, 1), runWithLayouts(t, 2*seed+1, 0.25, 1))
		if err != nil {
			t.Fatal(err)
		}
		if c.Failed() {
			alarms++
		}
	}
	if alarms > 10 {
		t.Errorf("%d false alarms in 200", alarms)
	}
	compare(t, runWithLayouts(t, 1, 0.03, 1), runWithLayouts(t, 2, 0.03, 1.25), true, "alg0")
	oneLayout := runAt(1, level).save(t)
	compare(t, oneLayout, oneLayout, false, "link order is not covered, and may be the cause")
}
