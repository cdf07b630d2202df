package bench

import (
	"context"
	"fmt"
	"io"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/needlebench/needlebench/bench/benchfile"
	"github.com/needlebench/needlebench/bench/internal/staging"
	"github.com/needlebench/needlebench/bench/internal/timed"
	"github.com/needlebench/needlebench/bench/internal/worker"
	"github.com/needlebench/needlebench/corpus"
	"github.com/needlebench/needlebench/internal/operation"
)

// A visit is one request, as a fake worker saw it.
type visit struct {
	worker.Request
	block int
}

// A fakeWorker answers rightly, and takes 100 ns for each draw's number, plus 100.
type fakeWorker struct {
	*fakeMachine
	block   int
	stopped bool
}

// A fakeMachine is what the fake workers of one test share.
type fakeMachine struct {
	answer  timed.Answer
	draws   []staging.Draw
	visits  []visit
	started int
	// spoil may change a reply of the algorithm "subject".
	spoil func(v visit, reply *worker.Reply)
}

func (w *fakeWorker) Greeting() worker.Reply {
	return worker.Reply{Algorithms: []benchfile.Algorithm{{Name: "rival"}, {Name: "subject"}}}
}
func (w *fakeWorker) Stopped() bool { return w.stopped }
func (w *fakeWorker) Stop()         { w.stopped = true }

func (w *fakeWorker) Ask(_ context.Context, request worker.Request, _ time.Duration) (worker.Reply, error) {
	v := visit{Request: request, block: w.block}
	w.visits = append(w.visits, v)
	reply := worker.Reply{Status: benchfile.OK, Answer: w.answer, Elapsed: 100, Units: 1, Control: 1}
	for _, draw := range request.Draws {
		number := slices.IndexFunc(w.draws, func(d staging.Draw) bool { return d.Draw == draw })
		reply.DrawNs = append(reply.DrawNs, float64(100+100*number))
	}
	if request.Algorithm == "subject" && w.spoil != nil {
		w.spoil(v, &reply)
	}
	return reply, nil
}

func (m *fakeMachine) samplesOf(algorithm string) (samples []visit) {
	for _, v := range m.visits {
		if v.Algorithm == algorithm && v.Verb == worker.SampleDraws {
			samples = append(samples, v)
		}
	}
	return samples
}

// prepare stages a case whose pattern for draw i is "p" and i.
func (m *fakeMachine) prepare(t *testing.T, draws int, out io.Writer) (*program, *currentCase) {
	t.Helper()
	stage, err := worker.NewStage()
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(stage.Close)
	draw := func(number int) (corpus.Workload, error) {
		return corpus.Workload{Text: []byte("p0 p0 p1"), Patterns: [][]byte{fmt.Append(nil, "p", number)}}, nil
	}
	source := corpus.Case{Name: "c", Kind: corpus.Real, Ops: []corpus.Op{operation.Count}, Load: func() (corpus.Workload, error) {
		first, err := draw(0)
		first.Redraw = draw
		return first, err
	}}
	staged, err := staging.Put(t.Context(), stage, source, staging.Settings{Rounds: 6, Draws: draws})
	if err != nil {
		t.Fatal(err)
	}
	m.answer, m.draws = staged.Ops[operation.Count].First, staged.Ops[operation.Count].Draws

	p := &program{layouts: []string{"one"}, outputs: Config{ShowPrivate: true}.outputs(out)}
	p.start = func(_ context.Context, _ string, block int) (process, error) {
		m.started++
		return &fakeWorker{fakeMachine: m, block: block}, nil
	}
	p.connect(&session{ctx: t.Context()}, stage)
	p.open([]Contestant{{Name: "rival"}, {Name: "subject"}}, benchfile.Run{})
	return p, newCurrentCase(staged, time.Second, 0)
}

// measure runs six rounds in three blocks.
func (m *fakeMachine) measure(t *testing.T, draws int) (file string) {
	t.Helper()
	var out strings.Builder
	p, current := m.prepare(t, draws, &out)
	r := rounds{
		sampling: sampling{duration: time.Millisecond, waiting: &waitBudget{}},
		programs: []*program{p}, count: 6, blocks: 3, order: rand.New(rand.NewPCG(1, 0)),
	}
	r.measure(current, operation.Count, false, func(float64) {})
	if p.err != nil {
		t.Fatal(p.err)
	}
	return out.String()
}

func TestRoundsDealDrawsAndBlocks(t *testing.T) {
	for _, c := range []struct {
		draws  int
		wantNs string // of the six samples
	}{
		{draws: 1, wantNs: "100 100 100 100 100 100"},
		{draws: 4, wantNs: "100 200 300 400 100 200"},
		{draws: 12, wantNs: "400 500 600 700 800 900"},
	} {
		var m fakeMachine
		var ns []string
		for line := range strings.Lines(m.measure(t, c.draws)) {
			if fields := strings.Fields(line); strings.HasSuffix(fields[0], "alg=subject") {
				ns = append(ns, fields[2])
			}
		}
		if got := strings.Join(ns, " "); got != c.wantNs {
			t.Errorf("%d draws: samples are %s, want %s", c.draws, got, c.wantNs)
		}
		rivals := m.samplesOf("rival") // the twin's among them
		for round, own := range m.samplesOf("subject") {
			if rival := rivals[2*round]; own.block != round%3 || rival.block != own.block || !slices.Equal(own.Draws, rival.Draws) {
				t.Errorf("%d draws, round %d: the contestants got %+v and %+v", c.draws, round, own, rival)
			}
		}
		if m.started != 9 {
			t.Errorf("%d workers were started, want one for each of 3 blocks of 2 contestants and the twin", m.started)
		}
	}
}

func TestAFailureCostsOnlyItsCell(t *testing.T) {
	lateOnce := true
	for name, c := range map[string]struct {
		spoil       func(v visit, reply *worker.Reply)
		wantSamples int
		want        string
	}{
		"none": {nil, 6, `alg=subject","ns":[100,200,300,400,500,600,700,800,900,1000,1100,1200]`},
		"a wrong first answer": {func(_ visit, reply *worker.Reply) { reply.Answer.Value++ },
			0, `"status":"wrong","answer":3,"detail":"answered 3, want 2"`},
		"a wrong later draw": {func(v visit, reply *worker.Reply) {
			if v.block == 2 {
				reply.Status, reply.Detail, reply.DrawNs = benchfile.Wrong, "wrong", reply.DrawNs[:1]
			}
		}, 2, `wrong, on random choice 9 of 12, the pattern \"p8\"`},
		"a hang in compiling": {func(_ visit, reply *worker.Reply) { reply.Status = benchfile.Timeout },
			0, `"compiling took over 1s","timed_out_in":"compile"`},
		"late twice": {func(v visit, reply *worker.Reply) {
			if v.Verb == worker.Check {
				reply.Elapsed = 2 * time.Second
			}
		}, 0, `"one call took over 1s","timed_out_in":"search"`},
		"late once": {func(v visit, reply *worker.Reply) {
			if v.Verb == worker.Check && lateOnce {
				reply.Elapsed, lateOnce = 2*time.Second, false
			}
		}, 6, `alg=subject","status":"ok"`},
	} {
		m := fakeMachine{spoil: c.spoil}
		file := m.measure(t, 12)
		if !strings.Contains(file, c.want) || strings.Count(file, "alg=subject 1 ") != c.wantSamples || strings.Count(file, "alg=rival 1 ") != 6 {
			t.Errorf("%s: want %d samples and %s in:\n%s", name, c.wantSamples, c.want, file)
		}
	}
}

// The fake worker takes 100 ns for everything, and its trial is of one byte.
func TestForecastAddsUpEveryCompileAndSearch(t *testing.T) {
	var m fakeMachine
	p, current := m.prepare(t, 12, io.Discard)
	current.Ops[operation.Count].Draws[3].Scale = 4 // a window of a quarter of the text
	f := newCell(p.contestants[0], current, operation.Count).forecast(6)

	const searches, textSize = 1 + 12, 8 // the check, and each draw once
	if want := time.Duration(searches*(100+100*textSize) - 100*textSize*3/4); f.cost != want || f.nsPerByte != 100 {
		t.Errorf("got %v at %v ns for a byte, want %v", f.cost, f.nsPerByte, want)
	}
	f.markEstimated()
	if f.cell.EstimatedNs != 100*textSize || f.cell.Status != benchfile.Estimated {
		t.Errorf("the estimate is %+v", f.cell.Cell)
	}
}

func TestWaitingIsRationed(t *testing.T) {
	budget := waitBudget{saved: time.Second, longest: maxWaitInSamples}
	var waited time.Duration
	const samples, duration = 10_000, time.Millisecond
	for range samples { // the core is never quiet
		var request worker.Request
		budget.allow(&request, duration)
		budget.charge(worker.Reply{Elapsed: duration, Waited: request.MaxWait})
		waited += request.MaxWait
	}
	if measured := samples * duration; waited < measured || waited > measured*3/2 {
		t.Errorf("waited %v beside %v of samples", waited, measured)
	}
}

func TestABatchForPrecisionWaitsLongerButNotForEver(t *testing.T) {
	budget := waitBudget{longest: maxWaitInSamples}
	budget.bePatient()
	var waits []time.Duration
	var waited time.Duration
	for range 1000 { // the core is never quiet
		var request worker.Request
		budget.allow(&request, time.Millisecond)
		budget.charge(worker.Reply{Waited: request.MaxWait})
		waits, waited = append(waits, request.MaxWait), waited+request.MaxWait
	}
	if waits[50] <= maxWaitInSamples*time.Millisecond || waited > 21*time.Second {
		t.Errorf("a sample waited %v, and all of them %v", waits[50], waited)
	}
}
