package hunt

import (
	"cmp"
	"fmt"
	"slices"
	"time"

	"github.com/needlebench/needlebench/bench"
	"github.com/needlebench/needlebench/bench/benchfile"
	"github.com/needlebench/needlebench/internal/exam"
	"github.com/needlebench/needlebench/internal/growth"
	"github.com/needlebench/needlebench/internal/suitefile"
)

// OrdinaryCorpus is the text that a hunt with the user's patterns compares with, and OrdinaryBytes how much of it.
const OrdinaryCorpus, OrdinaryBytes = "prose", 512 << 10

// A weaver searches for the text that slows a matcher of the user's patterns most.
type weaver struct {
	*meter
	breeder
	m, k    int
	n       int           // of the texts that it tries
	limit   time.Duration // on a call, or on compiling these patterns
	leaders []woven       // worst case first
	failed  *woven
}

// A woven is a weave with its measurement.
type woven struct {
	weave
	rung
}

func newWeaver(m *meter) *weaver {
	w := &weaver{meter: m, breeder: newBreeder(m.Seed, false)}
	_, w.m, w.k = m.Own.Size()
	return w
}

func (w *weaver) measureText(text []byte, limit time.Duration) rung {
	input := *w.Own
	input.Text, input.WhyNoMatch = text, nil
	r := rung{n: len(text), m: w.m, k: w.k, size: len(text), Measurement: w.measureWorkload(input, w.Op, 1, limit)}
	r.cost = r.Ns / float64(r.n)
	return r
}

func (w *weaver) measure(how weave, n int) woven {
	return woven{weave: how, rung: w.measureText(how.text(w.Own.Patterns, n), w.limit)}
}

// calibrate chooses a size at which ordinary text is quick, and a limit that allows for compiling.
func (w *weaver) calibrate() error {
	const (
		shortest, longest = 4 << 10, 64 << 10
		ordinaryCall      = time.Millisecond
	)
	began := time.Now()
	ordinary := w.measureText(w.Own.Text[:shortest], max(2*time.Second, w.Budget/4))
	if ordinary.Status == benchfile.Unsupported || ordinary.Status == benchfile.Timeout ||
		ordinary.Status == benchfile.OutOfMemory {
		return fmt.Errorf("%s %w: %s, %s", w.Contestant.Name, ErrNothingTaken, ordinary.Status, ordinary.Detail)
	}
	w.limit = 2*time.Since(began) + w.ladderLimit()
	w.n = max(minTextPerPattern*w.m, shortest, min(longest, int(float64(ordinaryCall)/max(ordinary.cost, 0.001))))
	return nil
}

// try keeps a weave if it is among the worst. A leader is measured twice, in case it was a fluke.
func (w *weaver) try(how weave) {
	const leaders = 8
	if slices.ContainsFunc(w.leaders, func(leader woven) bool { return leader.weave == how }) {
		return
	}
	w.tries++
	c := w.measure(how, w.n)
	for c.Status == benchfile.Timeout && c.n > tinyN {
		c = w.measure(how, c.n/ladderFactor)
	}
	if c.Status != benchfile.OK && c.Status != benchfile.Unsupported {
		w.failed = &c
	}
	if c.Status != benchfile.OK || len(w.leaders) == leaders && c.cost < leastGain*w.leaders[leaders-1].cost {
		return
	}
	w.leaders = append(w.leaders, w.measureAgain(c))
	w.sort()
	w.leaders = w.leaders[:min(leaders, len(w.leaders))]
	w.Progress(w.tries, w.leaders[0].cost)
}

func (w *weaver) measureAgain(c woven) woven {
	if again := w.measure(c.weave, c.n); again.Status == benchfile.OK && again.cost < c.cost {
		return again
	}
	return c
}

func (w *weaver) sort() {
	slices.SortStableFunc(w.leaders, func(a, b woven) int { return cmp.Compare(b.cost, a.cost) })
}

func (w *weaver) search(until time.Time) {
	queue := plainWeaves(w.Own.Patterns)
	for turn := 0; w.failed == nil && (turn == 0 || w.hasTime(until)); turn++ {
		if turn < len(queue) || len(w.leaders) == 0 {
			w.try(queue[turn%len(queue)])
			continue
		}
		child := w.mutateWeave(w.leaders[w.spread(len(w.leaders))-1].weave, w.m, w.k)
		for w.IntN(2) == 0 {
			child = w.mutateWeave(child, w.m, w.k)
		}
		if w.try(child); turn%triesPerReview == 0 {
			w.leaders[0] = w.measureAgain(w.leaders[0])
			w.sort()
		}
	}
}

func (w *weaver) find(end time.Time) (*finding, error) {
	if err := w.calibrate(); err != nil {
		return nil, err
	}
	reserve := min(time.Until(end)/3, 4*time.Second)
	w.search(end.Add(-reserve))
	if w.failed != nil {
		return w.describe(*w.failed, proof{}), nil
	}
	if len(w.leaders) == 0 {
		return nil, fmt.Errorf("%s %w, of %d that were tried", w.Contestant.Name, ErrNothingTaken, w.tries)
	}

	worst := w.simplify(w.leaders[0], end.Add(-reserve/2))
	p := ladder{
		along: axisN, smallest: tinyN * ladderFactor, largest: confirmMaxN / ladderFactor,
		measure:    func(n int) rung { return w.measure(worst.weave, n).rung },
		isCollapse: func(r rung) bool { return r.cost >= growth.CollapsedNs },
		hasTime:    w.timeBefore(end),
	}.climb()
	if p.failure != nil {
		worst.rung = *p.failure
	}
	return w.describe(worst, p), nil
}

func (w *weaver) simplify(c woven, until time.Time) woven {
	floor := keptShare * c.cost
	for untried := c.simpler(); len(untried) > 0 && w.hasTime(until); {
		plainer := w.measure(untried[0], c.n)
		untried = untried[1:]
		if plainer.Status == benchfile.OK && w.measureAgain(plainer).cost >= floor {
			c, untried = plainer, plainer.simpler()
		}
	}
	return c
}

// describe saves the text as long as a replay can afford, as a processor learns a short one.
func (w *weaver) describe(c woven, p proof) *finding {
	const shownBytes = 60
	n := c.n
	if c.Status == benchfile.OK && !p.convicts {
		n = max(n, min(OrdinaryBytes, int(float64(replayedCall)/c.cost)))
	}
	saved := n
	if p.convicts {
		saved = max(n, p.top().n)
	}
	var listed []byte
	for _, pattern := range w.Own.Patterns {
		listed = fmt.Appendf(listed, "%x\n", pattern)
	}
	text := c.text(w.Own.Patterns, saved)

	ordinary := suitefile.Case{PatternsFile: patternsFile, Hex: true, N: n, Op: w.Op, Draws: new(1), Mode: w.Mode}
	worst := ordinary
	worst.Name, worst.About, worst.File, worst.Raw = worstCase, c.words(w.Own.Patterns), textFile, true
	files, ordinaryText := map[string][]byte{textFile: text, patternsFile: listed}, "ordinary text"
	if ordinary.Name = "ordinary"; mayEndEarly(w.Op) {
		ordinary.File, ordinary.Raw = ordinaryFile, true
		files[ordinaryFile], ordinaryText = withoutMatches(w.Own, n), "ordinary text with no match"
	} else {
		ordinary.Corpus = OrdinaryCorpus
	}
	f := &finding{
		op: w.Op, Measurement: bench.Measurement{Status: c.Status, Detail: c.Detail}, proof: p,
		cases: []suitefile.Case{worst, ordinary}, files: files,
		ordinary: ordinaryText, yardstick: yardstickFor(w.k),
		effort: fmt.Sprintf("%d texts for your %s", w.tries, countOf(w.k, "pattern")),
		about: []line{
			{"Worst text", worst.About}, {"  it starts", exam.Quote(string(text[:min(len(text), shownBytes)]))},
		},
	}
	if p.convicts {
		f.cases = append(f.cases, growthCase(worst, p))
	}
	return f
}
