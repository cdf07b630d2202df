package staging

import (
	"bytes"
	"strings"
	"testing"

	"github.com/needlebench/needlebench/bench/internal/worker"
	"github.com/needlebench/needlebench/corpus"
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
		{family: "run-then-b", n: 4 << 10, k: 1, op: corpus.Count, draws: 1, texts: 1},
		{family: "fibonacci", n: 4 << 10, k: 1, op: corpus.Count, draws: 1, texts: 128},
		{family: "random-256", n: 4 << 10, k: 1, op: corpus.Count, draws: 96, texts: 128},
		{family: "random-256", n: 4 << 10, k: 1, op: corpus.Count, settings: Settings{Draws: 1}, draws: 1, texts: 1},
		{family: "random-256", n: 4 << 10, k: 1, op: corpus.Count, settings: Settings{Engines: true}, draws: 24, texts: 1},
		{family: "random-256", n: 4 << 10, k: 1, op: corpus.Compile, draws: 24, texts: 1},
		{family: "words", n: 64 << 10, k: 1000, op: corpus.Count, draws: 6, texts: 8},
		{family: "prose", n: 512 << 10, k: 1, op: corpus.Count, draws: 480, texts: 1},
		{family: "prose", n: 8 << 20, k: 1, op: corpus.Count, draws: 126, texts: 1},
		{family: "prose", n: 8 << 20, k: 1, op: corpus.Find, draws: 30, texts: 1},
	} {
		got := mustPut(t, familyCase(t, c.family, c.n, c.k, c.op), c.settings).Ops[c.op]
		if len(got.Draws) != c.draws || got.Texts != c.texts {
			t.Errorf("%+v: got %d draws of %d texts", c, len(got.Draws), got.Texts)
		}
	}
}

func TestTheAnswerAndTheHashDoNotDependOnTheOperations(t *testing.T) {
	source := familyCase(t, "prose", 64<<10, 1, corpus.Count)
	first, _ := source.Load()
	settings := Settings{Draws: 30}
	counted := mustPut(t, source, settings)
	if got, want := counted.Ops[corpus.Count].First.Value, bytes.Count(first.Text, first.Patterns[0]); got != want {
		t.Errorf("the answer is %d, and the first draw's is %d", got, want)
	}
	source.Ops = []corpus.Op{corpus.Compile}
	if mustPut(t, source, settings).Hash != counted.Hash {
		t.Error("the hash depends on the operation")
	}
	if mustPut(t, source, Settings{Draws: 31}).Hash == counted.Hash {
		t.Error("the hash does not cover the draws")
	}
}

func TestWindowsFollowEachOtherAndStandForTheWholeText(t *testing.T) {
	const n = 24 << 20
	count := mustPut(t, familyCase(t, "prose", n, 1, corpus.Count), Settings{Draws: 12}).Ops[corpus.Count]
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
		notes := mustPut(t, corpus.Case{Kind: corpus.Own, Ops: []corpus.Op{corpus.Count}, Load: load}, Settings{}).Notes
		if got := strings.Contains(strings.Join(notes, ""), "learned"); got != want {
			t.Errorf("%d bytes: the notes are %q", size, notes)
		}
	}
}
