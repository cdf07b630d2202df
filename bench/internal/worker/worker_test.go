package worker

import (
	"bytes"
	"fmt"
	"math"
	"reflect"
	"runtime"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/needlebench/needlebench/algorithms"
	"github.com/needlebench/needlebench/bench/benchfile"
	"github.com/needlebench/needlebench/bench/internal/quiet"
	"github.com/needlebench/needlebench/bench/internal/sampler"
	"github.com/needlebench/needlebench/corpus"
	"github.com/needlebench/needlebench/internal/operation"
)

// A fakeCore's time passes only when a matcher says so.
type fakeCore struct{ now time.Duration }

func (c *fakeCore) Now() time.Duration { return c.now }
func (c *fakeCore) Control() float64   { return 1 }
func (c *fakeCore) Usage() quiet.Usage { return quiet.Usage{} }
func (c *fakeCore) Hop() bool          { return false }

var kept []byte

// A scripted matcher takes 10 µs for each search, and 1 ns for each byte that it allocates.
type scripted struct {
	algorithms.Matcher
	clock     *fakeCore
	allocates func(search int) int
	searches  int
}

func (m *scripted) Count([]byte) int {
	m.searches++
	kept = make([]byte, m.allocates(m.searches))
	m.clock.now += 10*time.Microsecond + time.Duration(len(kept))
	return 0
}

func TestSettlingTellsATableFromGarbage(t *testing.T) {
	const table = 64 << 10
	onSearch := func(wanted, usual int) func(int) int {
		return func(search int) int {
			if search == wanted {
				return usual + table
			}
			return usual
		}
	}
	for name, c := range map[string]struct {
		allocates    func(search int) int
		compileTime  time.Duration
		wantSearches int
		wantBuilding time.Duration
	}{
		"nothing":                          {onSearch(0, 0), 0, 1, 0},
		"a table at once":                  {onSearch(1, 0), 0, 2, table},
		"garbage in every search":          {onSearch(0, table), 0, 2, 0},
		"a table among garbage":            {onSearch(1, table), 0, 2, table},
		"a table after a while":            {onSearch(3, 0), 45 * time.Microsecond, 4, table},
		"a table long after":               {onSearch(6, 0), 45 * time.Microsecond, 5, 0},
		"a slow compile sets no long wait": {onSearch(0, 0), time.Hour, int(longestSettling / (10 * time.Microsecond)), 0},
	} {
		clock := new(fakeCore)
		core = clock
		m := &scripted{clock: clock, allocates: c.allocates}
		subject := goSubject{matcher: m, workload: corpus.Workload{Text: []byte("text")}, compileTime: c.compileTime, showProgress: func() {}}

		last, building := subject.settle(operation.Count)
		usual := 10*time.Microsecond + time.Duration(c.allocates(-1))
		const strays = 100 // each search in which the runtime starts a thread adds a nanosecond
		if m.searches != c.wantSearches || (building-c.wantBuilding).Abs() > strays || last.elapsed != usual {
			t.Errorf("%s: %d searches of %v and %v of building, want %d of %v and %v", name, m.searches, last.elapsed, building, c.wantSearches, usual, c.wantBuilding)
		}
	}
}

func TestACallThatSeemsToStallIsTimedTwiceMore(t *testing.T) {
	for took, want := range map[time.Duration]time.Duration{time.Second: 10 * time.Microsecond, 50 * time.Microsecond: 30 * time.Microsecond} {
		clock, times := new(fakeCore), []time.Duration{30 * time.Microsecond, 10 * time.Microsecond}
		core = clock
		w := watch{goSubject: &goSubject{showProgress: func() {}}}
		w.search = func(algorithms.Matcher, []byte) { clock.now, times = clock.now+times[0], times[1:] }
		if got := w.timeLater(slowCall{took: took}); got != want {
			t.Errorf("after %v: got %v, want %v", took, got, want)
		}
	}
}

func TestATrialGrowsUntilItIsLongEnough(t *testing.T) {
	for _, c := range []struct {
		size, nsPerByte, wantBytes int
	}{
		{size: 100, nsPerByte: 1, wantBytes: 100},
		{size: 1 << 20, nsPerByte: 100, wantBytes: 64 << 10}, // 16 KiB take only 1.6 ms
		{size: 1 << 20, nsPerByte: 10_000, wantBytes: 1 << 10},
		{size: 9 << 20, nsPerByte: 0, wantBytes: 4 << 20},
	} {
		got := tryPrefixes(corpus.Workload{Text: make([]byte, c.size)}, func(prefix corpus.Workload) Reply {
			return Reply{Status: benchfile.OK, Elapsed: time.Duration(c.nsPerByte * len(prefix.Text))}
		})
		if got.Units != c.wantBytes || int(got.Elapsed) != max(1, c.nsPerByte*c.wantBytes) {
			t.Errorf("%+v: it took %v for %d bytes", c, got.Elapsed, got.Units)
		}
	}
}

func TestAPrefixKeepsWholeHaystacks(t *testing.T) {
	w := corpus.Workload{Text: []byte("abc|de|fghi"), Haystacks: []corpus.Span{{End: 3}, {Start: 4, End: 6}, {Start: 7, End: 11}}}
	for size, want := range map[int]string{1: "a", 5: "abc", 6: "abc|de", 10: "abc|de", 99: "abc|de|fghi"} {
		if got := prefixOf(w, size); string(got.Text) != want || len(got.Haystacks) != 1+strings.Count(want, "|") {
			t.Errorf("%d bytes give %q in %v, want %q", size, got.Text, got.Haystacks, want)
		}
	}
}

func TestTheStageGivesBackWhatWasPut(t *testing.T) {
	stage, err := NewStage()
	if err != nil {
		t.Fatal(err)
	}
	defer stage.Close()
	first := corpus.Workload{Text: []byte("seven b"), Patterns: bytes.Fields([]byte("e ven")), Haystacks: []corpus.Span{{End: 5}, {Start: 6, End: 7}}}
	second := corpus.Workload{Text: []byte("another"), Patterns: [][]byte{[]byte("not")}, Haystacks: []corpus.Span{{Start: 1, End: 4}}}

	writer := stage.Begin(first)
	draw := writer.AddResults(writer.AddDraw(second, false), second.Haystacks, false, []uint64{7, 1 << 60})
	contents, err := writer.Finish()
	if err != nil {
		t.Fatal(err)
	}
	mapping := make([]byte, contents.Size)
	if _, err := stage.file.ReadAt(mapping, 0); err != nil {
		t.Fatal(err)
	}

	cutAsFirst := corpus.Workload{Text: second.Text, Patterns: second.Patterns, Haystacks: first.Haystacks}
	got := []corpus.Workload{contents.workload(mapping), draw.workload(mapping), contents.withDraw(mapping, second)}
	if want := []corpus.Workload{first, second, cutAsFirst}; !reflect.DeepEqual(got, want) || !slices.Equal(draw.digests(mapping), []uint64{7, 1 << 60}) {
		t.Errorf("got %+v and %v, want %+v", got, draw.digests(mapping), want)
	}
}

type holder struct {
	algorithms.Matcher
	nodes []*[8]*int
}

func TestAFootprintTellsWhatIsKeptFromWhatWasUsed(t *testing.T) {
	defer func(real quiet.Core) { core = real }(core)
	core = new(fakeCore)
	const scratch = 24 << 20
	kept = nil
	weigh := func(nodes int) Footprint {
		subject := goSubject{showProgress: func() {}, compileTime: time.Second, build: func() (algorithms.Matcher, error) {
			m := holder{nodes: make([]*[8]*int, nodes)}
			for i := range m.nodes {
				m.nodes[i] = new([8]*int)
			}
			garbage := make([]byte, scratch)
			runtime.KeepAlive(garbage)
			return m, nil
		}}
		return subject.weigh(nil)
	}
	const nodes, bytesForNode = 1 << 16, 8 + 64
	got := weigh(nodes)
	isNear := func(got uint64, want float64) bool { return math.Abs(float64(got)/want-1) < 0.05 }
	if !isNear(got.RetainedBytes, nodes*bytesForNode) || !isNear(got.PeakBytes, nodes*bytesForNode+scratch) || got.Collection <= 0 {
		t.Errorf("got %+v", got)
	}
}

func TestWhatTheRuntimeKeepsOnceIsNotTheMatchers(t *testing.T) {
	defer func(real quiet.Core) { core = real }(core)
	core = new(fakeCore)
	const own, stray = 256 << 10, 128 << 10
	for strayAt := range 3 {
		var elsewhere []byte
		builds := 0
		subject := goSubject{showProgress: func() {}, build: func() (algorithms.Matcher, error) {
			if builds == strayAt {
				elsewhere = make([]byte, stray)
			}
			builds++
			return holder{nodes: make([]*[8]*int, own/8)}, nil
		}}
		if got := subject.weigh(nil).RetainedBytes; got < own-stray/2 || got > own+stray/2 {
			t.Errorf("with a stray in build %d, it keeps %d bytes, want %d", strayAt, got, own)
		}
		runtime.KeepAlive(elsewhere)
	}
}

func TestStrayAllocationsAreNotCounted(t *testing.T) {
	for name, c := range map[string]struct {
		allocates func(search int) int
		want      uint64
	}{
		"none":            {func(int) int { return 0 }, 0},
		"a stray":         {func(search int) int { return 64 * max(0, 2-search) }, 0},
		"its own":         {func(int) int { return 64 }, 64},
		"a stray besides": {func(search int) int { return 64 + 64*max(0, 2-search) }, 64},
		"a stray later":   {func(search int) int { return 64 + 64*(search/3) }, 64},
	} {
		clock := new(fakeCore)
		core = clock
		subject := goSubject{matcher: &scripted{clock: clock, allocates: c.allocates}, workload: corpus.Workload{Text: []byte("text")}, showProgress: func() {}}
		if got := subject.check(Request{Op: operation.Count}); got.AllocatedBytes != c.want || got.Allocations != c.want/64 {
			t.Errorf("%s: got %d bytes in %d allocations, want %d bytes", name, got.AllocatedBytes, got.Allocations, c.want)
		}
	}
}

var spun int

//go:noinline
func spin(int) bool {
	for i := range 100_000 {
		spun += i
	}
	return true
}

func TestTheHotFunctionIsFound(t *testing.T) {
	want := int(reflect.ValueOf(spin).Pointer() % 64)
	for range 20 { // on a busy machine, the looks may come before the loop starts
		if got := hotOffset(func(units int) bool { return spin(units) }); got != nil {
			if *got != want {
				t.Errorf("got an offset of %d, want %d", *got, want)
			}
			return
		}
	}
	t.Error("none is found")
}

func TestATableThatIsBuiltInsideASampleIsNotTimed(t *testing.T) {
	clock := new(fakeCore)
	m := &scripted{clock: clock, allocates: func(search int) int {
		if search == 200 {
			return 4 << 20
		}
		return 0
	}}
	loop := func(units int) bool {
		for range units {
			m.Count(nil)
		}
		return true
	}

	sample := sampler.New(clock, sampler.Settings{Duration: 3 * time.Millisecond, Draws: 1, Level: 1})
	timing, err := timeOnceBuilt(sample, sampler.Task{Loop: loop})
	if err != nil || timing.NsPerUnit() != 10_000 || m.searches < 200 {
		t.Errorf("%v ns for each of %d searches, and the error %v", timing.NsPerUnit(), m.searches, err)
	}
}

func TestAPrefixIsAboutAsLongAsAskedFor(t *testing.T) {
	for want, haystacks := range map[string][]corpus.Span{
		"[{0 40} {41 80}]": {{End: 40}, {Start: 41, End: 80}, {Start: 81, End: 1000}},
		"[{0 4} {4 100}]":  {{End: 4}, {Start: 4, End: 1000}},
		"[{0 100}]":        {{End: 900}, {Start: 900, End: 1000}},
	} {
		if got := prefixOf(corpus.Workload{Text: make([]byte, 1000), Haystacks: haystacks}, 100); fmt.Sprint(got.Haystacks) != want {
			t.Errorf("got %v, want %s", got.Haystacks, want)
		}
	}
}

func TestACollectionTakesTimeOnAClockThatStandsStill(t *testing.T) {
	defer func(real quiet.Core) { core = real }(core)
	core = new(fakeCore)
	if _, took := collect(); took != 1 {
		t.Errorf("it took %v", took)
	}
}
