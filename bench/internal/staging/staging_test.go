package staging

import (
	"bytes"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/needlebench/needlebench/bench/internal/worker"
	"github.com/needlebench/needlebench/corpus"
	"github.com/needlebench/needlebench/internal/operation"
	"github.com/needlebench/needlebench/internal/private"
)

func familyCase(t *testing.T, name string, n, k int, ops ...corpus.Op) corpus.Case {
	t.Helper()
	family, err := corpus.Lookup(name)
	if err != nil {
		t.Fatal(err)
	}
	load := func() (corpus.Workload, error) { return family.Generate(corpus.Params{N: n, M: 8, K: k, Seed: 1}) }
	return corpus.Case{Name: name, Kind: family.Kind, Ops: ops, Load: load}
}

func mustPut(t *testing.T, c corpus.Case, settings Settings) *Case {
	t.Helper()
	stage, err := worker.NewStage()
	if err != nil {
		t.Fatal(err)
	}
	defer stage.Close()
	settings.Rounds, settings.CacheBytes = 6, 1<<20
	staged, err := Put(t.Context(), stage, c, settings)
	if err != nil {
		t.Fatal(err)
	}
	return staged
}

func TestHowCasesAreVaried(t *testing.T) {
	for _, c := range []struct {
		family       string
		n, k         int
		op           corpus.Op
		settings     Settings
		draws, texts int
	}{
		{family: "run-then-b", n: 4 << 10, k: 1, op: operation.Count, draws: 1, texts: 1},
		{family: "fibonacci", n: 4 << 10, k: 1, op: operation.Count, draws: 1, texts: 128},
		{family: "random-256", n: 4 << 10, k: 1, op: operation.Count, draws: 96, texts: 128},
		{family: "random-256", n: 4 << 10, k: 1, op: operation.Count, settings: Settings{Draws: 1}, draws: 1, texts: 1},
		{
			family: "random-256", n: 4 << 10, k: 1, op: operation.Count,
			settings: Settings{OneHaystack: true}, draws: 24, texts: 1,
		},
		{family: "random-256", n: 4 << 10, k: 1, op: operation.Compile, draws: 24, texts: 1},
		{family: "words", n: 64 << 10, k: 1000, op: operation.Count, draws: 6, texts: 8},
		{family: "prose", n: 512 << 10, k: 1, op: operation.Count, draws: 480, texts: 1},
		{family: "prose", n: 8 << 20, k: 1, op: operation.Count, draws: 126, texts: 1},
		{family: "prose", n: 8 << 20, k: 1, op: operation.Find, draws: 30, texts: 1},
	} {
		got := mustPut(t, familyCase(t, c.family, c.n, c.k, c.op), c.settings).Ops[c.op]
		if len(got.Draws) != c.draws || got.Texts != c.texts {
			t.Errorf("%+v: got %d draws of %d texts", c, len(got.Draws), got.Texts)
		}
	}
}

func TestTheAnswerAndTheHashDoNotDependOnTheOperations(t *testing.T) {
	source := familyCase(t, "prose", 64<<10, 1, operation.Count)
	first, _ := source.Load()
	settings := Settings{Draws: 30}
	counted := mustPut(t, source, settings)
	if got, want := counted.Ops[operation.Count].First.Value, bytes.Count(first.Text, first.Patterns[0]); got != want {
		t.Errorf("the answer is %d, and the first draw's is %d", got, want)
	}
	source.Ops = []corpus.Op{operation.Compile}
	if mustPut(t, source, settings).Hash != counted.Hash {
		t.Error("the hash depends on the operation")
	}
	if mustPut(t, source, Settings{Draws: 31}).Hash == counted.Hash {
		t.Error("the hash does not cover the draws")
	}
}

func TestWindowsFollowEachOtherAndStandForTheWholeText(t *testing.T) {
	const n = 24 << 20
	count := mustPut(t, familyCase(t, "prose", n, 1, operation.Count), Settings{Draws: 12}).Ops[operation.Count]
	if count.Bytes() != n {
		t.Errorf("a unit passes %v bytes, want %d", count.Bytes(), n)
	}
	for number := range 6 {
		round := count.Round(number)
		start, preceded := number*2*windowSize, 0
		for _, region := range round.Precede {
			preceded += region.Size
		}
		last := round.Precede[len(round.Precede)-1]
		if round.Draws[0].start != start || round.Draws[1].start != start+windowSize || last.Offset+last.Size != start || preceded != 4<<20 {
			t.Errorf("round %d is %+v", number, round)
		}
	}
}

func TestASmallTextOfTheUsersGetsANote(t *testing.T) {
	for size, want := range map[int]bool{4 << 10: true, 1 << 20: false} {
		load := func() (corpus.Workload, error) {
			return corpus.Workload{Text: make([]byte, size), Patterns: [][]byte{{1}}}, nil
		}
		notes := mustPut(t, corpus.Case{Kind: corpus.Own, Ops: []corpus.Op{operation.Count}, Load: load}, Settings{}).Notes
		if got := strings.Contains(strings.Join(notes, ""), "learns"); got != want {
			t.Errorf("%d bytes: the notes are %q", size, notes)
		}
	}
}

// A planned workload is plain, and can be redrawn and given other texts.
func planned(n, m, k int, bringsText bool) corpus.Workload {
	w := corpus.Workload{Text: make([]byte, n), Patterns: slices.Repeat([][]byte{make([]byte, m)}, k)}
	w.Texts = func(count int) ([]byte, error) { return make([]byte, count*n), nil }
	w.Redraw = func(int) (corpus.Workload, error) {
		other := w
		if bringsText {
			other.Text = make([]byte, n)
		}
		return other, nil
	}
	return w
}

// Each draw costs k × (the bytes crossed + 1024 m), out of 256 MiB.
func TestPlansWorkedOutByHand(t *testing.T) {
	inPieces := planned(8<<20, 1, 1, false)
	inPieces.Haystacks, inPieces.PerHaystack = equalSpans(2, 4<<20), true
	for name, c := range map[string]struct {
		kind     corpus.Kind
		w        corpus.Workload
		settings Settings
		// The draws, texts, windows and notes.
		want [4]int
	}{
		"the text limits the draws":        {corpus.Real, planned(3<<20, 1024, 1, false), Settings{}, [4]int{60, 1, 0, 0}},
		"and so do the patterns":           {corpus.Own, planned(1<<20, 1024, 4, false), Settings{}, [4]int{30, 1, 0, 0}},
		"only one piece is crossed":        {corpus.Short, inPieces, Settings{}, [4]int{60, 1, 0, 0}},
		"generated sets get few":           {corpus.Job, planned(200<<10, 1, 2, false), Settings{}, [4]int{24, 3, 0, 0}},
		"draws that bring text share room": {corpus.Job, planned(256<<10, 1, 1, true), Settings{}, [4]int{30, 2, 0, 0}},
		"unless their number is given":     {corpus.Job, planned(256<<10, 1, 1, true), Settings{Draws: 500}, [4]int{500, 2, 0, 0}},
		"and then there is a limit":        {corpus.Job, planned(256<<10, 1, 1, true), Settings{Draws: 513}, [4]int{1, 2, 0, 1}},
		"a tiny text has a limit on texts": {corpus.Job, planned(8, 1, 1, false), Settings{Draws: 2}, [4]int{2, 8192, 0, 0}},
		"a long text has windows":          {corpus.Real, planned(7<<20, 4<<10, 1, false), Settings{}, [4]int{42, 1, 3, 0}},
		"but not for a long pattern":       {corpus.Real, planned(7<<20, 9<<10, 1, false), Settings{}, [4]int{12, 1, 0, 0}},
		"nor for engines":                  {corpus.Real, planned(7<<20, 1, 1, false), Settings{OneHaystack: true}, [4]int{24, 1, 0, 0}},
		"engines can learn a small text":   {corpus.Real, planned(1<<10, 1, 1, false), Settings{OneHaystack: true}, [4]int{24, 1, 0, 1}},
		"and cannot learn a middling one":  {corpus.Real, planned(200<<10, 1, 1, false), Settings{OneHaystack: true}, [4]int{24, 1, 0, 0}},
		"an empty text is left as it is":   {corpus.Job, planned(0, 1, 1, false), Settings{}, [4]int{96, 1, 0, 0}},
	} {
		p := newPlan(corpus.Case{Kind: c.kind}, c.w, c.settings)
		if got := [4]int{p.draws, p.texts, p.windows, len(p.notes)}; got != c.want {
			t.Errorf("%s: got %v, want %v", name, got, c.want)
		}
	}
}

func TestACompileIsCheckedOnWhatNaiveCanSearch(t *testing.T) {
	// naive may make 2^24 comparisons, and later draws are checked on at most 4 KiB.
	for _, c := range []struct{ n, m, k, first, later int }{
		{100, 4, 1, 100, 100}, {1 << 20, 64, 4, 1 << 16, 4 << 10}, {1 << 20, 4096, 4, 1 << 10, 1 << 10}, {1 << 20, 4096, 64, 256, 256},
	} {
		w := planned(c.n, c.m, c.k, false)
		if first, later := compileCheckBytes(w), int(compilePart(w).haystacks[0].End); first != c.first || later != c.later {
			t.Errorf("%+v: got %d and %d", c, first, later)
		}
	}
}

func TestNothingMatchedMeansInNoDraw(t *testing.T) {
	for patterns, want := range map[string]bool{"x y": true, "x a": false, "a x": false} {
		draw := func(number int) (corpus.Workload, error) {
			return corpus.Workload{Text: []byte("abc"), Patterns: bytes.Fields([]byte(patterns))[number:][:1]}, nil
		}
		load := func() (corpus.Workload, error) {
			first, err := draw(0)
			first.Redraw, first.WhyNoMatch = draw, func() private.Text { return private.Plain("cause") }
			return first, err
		}
		got := mustPut(t, corpus.Case{Kind: corpus.Own, Ops: []corpus.Op{operation.Count}, Load: load}, Settings{Draws: 2})
		if got.NoMatch != want || (got.Cause.Full != "") != want {
			t.Errorf("%s: got %v, %q", patterns, got.NoMatch, got.Cause)
		}
	}
}

func TestAWindowOfLinesHasThoseThatReachIntoIt(t *testing.T) {
	const w = windowSize
	lines := []corpus.Span{{End: w - 9}, {Start: w - 8, End: w + 8}, {Start: w + 9, End: 2*w - 1}, {Start: 2 * w, End: 3 * w}}
	if got := windowOf(corpus.Workload{Haystacks: lines}, 1, windowSize); !slices.Equal(got, lines[1:3]) {
		t.Errorf("got %v", got)
	}
}

func TestRoundsSpreadOverHaystacksAndWrapWhatPrecedes(t *testing.T) {
	text := worker.Draw{Text: worker.Region{Offset: 1000}}
	o := Operation{rounds: 4, precede: 50, textSize: 200, Draws: []Draw{{Draw: text, units: 40, start: 20}}}
	got := o.Round(3)
	if want := []worker.Region{{Offset: 1170, Size: 30}, {Offset: 1000, Size: 20}}; got.FirstUnit != 30 || !slices.Equal(got.Precede, want) {
		t.Errorf("got %+v", got)
	}
}

func TestWithABudgetTheRoundsShareALongText(t *testing.T) {
	const n = 18 << 20
	text := bytes.Repeat([]byte("one needle here\n"), n/16)
	c := corpus.Case{Kind: corpus.Own, Ops: []corpus.Op{operation.Count, operation.Find}, Load: func() (corpus.Workload, error) {
		return corpus.Workload{Text: text, Patterns: [][]byte{[]byte("needle")}}, nil
	}}
	if whole := mustPut(t, c, Settings{Budgets: true}).Ops[operation.Count]; whole.InParts || whole.Draws[0].Scale != 1 {
		t.Errorf("with no budget: %+v", whole)
	}

	c.Budget = time.Second
	staged := mustPut(t, c, Settings{Budgets: true})
	count := staged.Ops[operation.Count]
	for round := range 6 {
		if draws := count.Round(round).Draws; len(draws) != 1 || draws[0].start != round*n/6 || draws[0].Scale != 6 {
			t.Errorf("round %d has %+v", round, draws)
		}
	}
	if count.First.Value != n/16 || staged.Found.Form(true).Lines != n/16 || len(staged.Ops[operation.Find].Draws) != 1 {
		t.Errorf("the answer is %d, in %d lines, and find has %d draws", count.First.Value, staged.Found.Form(true).Lines, len(staged.Ops[operation.Find].Draws))
	}
}

func TestTheHashCoversTheLaterDrawsPatterns(t *testing.T) {
	hashWith := func(later string) string {
		w := corpus.Workload{Text: bytes.Repeat([]byte("abc"), 1000), Patterns: [][]byte{[]byte("ab")}}
		other := w
		other.Patterns = [][]byte{[]byte(later)}
		w.Redraw = func(int) (corpus.Workload, error) { return other, nil }
		load := func() (corpus.Workload, error) { return w, nil }
		return mustPut(t, corpus.Case{Kind: corpus.Real, Ops: []corpus.Op{operation.Count}, Load: load}, Settings{Draws: 2}).Hash
	}
	if first := hashWith("bc"); first == hashWith("ca") || first != hashWith("bc") {
		t.Error("the hash does not follow the second draw's pattern")
	}
}
