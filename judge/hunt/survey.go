package hunt

import (
	"cmp"
	"context"
	"math"
	"slices"
	"time"

	"github.com/needlebench/needlebench/bench"
	"github.com/needlebench/needlebench/bench/benchfile"
	"github.com/needlebench/needlebench/corpus"
	"github.com/needlebench/needlebench/internal/operation"
)

// A Survey is a brief hunt for a function of one pattern. It puts the hostile families
// on the ladder, and breeds nothing.
type Survey struct {
	Contestant bench.Contestant
	Op         corpus.Op
	Budget     time.Duration
	// OfTable says that the contestant makes a table of its text, so that is given each family's pattern.
	OfTable bool
}

// Surveyed is what a Survey found.
type Surveyed struct {
	// Families is how many were measured.
	Families int
	// IsSettled says that Superlinear is known, either way.
	IsSettled   bool
	Superlinear bool
	// Text and Pattern are the recipes of the input that shows it, and Growth says how fast its time grows.
	Text, Pattern, Growth string
}

// surveyGenomes are the families of one pattern, after the plainest traps. Those have no match to end a search early.
func surveyGenomes() []genome {
	var all []genome
	for _, place := range []length{{8, -1}, {}, {4, 0}} {
		all = append(all, genome{alphabet: 1, flaws: []flaw{{place, 'b'}}})
	}
	for _, family := range corpus.Families() {
		if family.Text != "" && family.Kind == corpus.Adversarial {
			all = append(all, genome{family: &family})
		}
	}
	return all
}

// Run takes a wrong answer for an answer, as what is wrong with a function is found out elsewhere.
func (s Survey) Run(ctx context.Context) (found Surveyed, err error) {
	const (
		short, long = 64, 4 << 10 // patterns at which the families are compared
		hint        = 1.4         // the rise between those that earns a climb
		mostClimbed = 3
	)
	end := time.Now().Add(s.Budget)
	probe, err := bench.NewProbe(s.Contestant)
	if err != nil {
		return found, err
	}
	defer probe.Close()
	// The budget here is only what sets the limit on a call.
	config := Config{Contestant: s.Contestant, Op: s.Op, Budget: 30 * time.Second}
	h := newHunter(&meter{Config: config, probe: probe, ctx: ctx, isLenient: true, ofTable: s.OfTable})

	var suspects []candidate
	isDoubtful := false
	for _, g := range surveyGenomes() {
		if !h.hasTime(end) {
			return found, h.err
		}
		g.m = short
		c := candidate{genome: g, growth: axisM}
		l := h.ladderOf(c, axisM, end)
		low := l.measure(short)
		if low.Status != benchfile.OK {
			continue
		}
		found.Families++
		high := l.measure(long)
		if c.rise = high.cost / min(low.cost, l.measure(short).cost); high.Status == benchfile.Timeout {
			c.rise = math.Inf(1)
		}
		if c.rise < 2*suspectRise { // it may yet climb, if nothing else does
			suspects = append(suspects, c)
			continue
		}
		if s.convict(h, c, end, &found) {
			return found, h.err
		}
		isDoubtful = isDoubtful || high.Status == benchfile.Timeout || !h.hasTime(end)
	}
	found.IsSettled = !isDoubtful && 2*found.Families > len(surveyGenomes())

	slices.SortStableFunc(suspects, func(a, b candidate) int { return cmp.Compare(b.rise, a.rise) })
	for i, c := range suspects[:min(mostClimbed, len(suspects))] {
		if (i == 0 || c.rise >= hint) && s.convict(h, c, end, &found) {
			break
		}
	}
	return found, h.err
}

// convict climbs along m, where the text grows too, and then along n alone to tell which is at fault.
func (s Survey) convict(h *hunter, c candidate, end time.Time, found *Surveyed) bool {
	p := h.ladderOf(c, axisM, end).climb()
	if !p.convicts {
		return false
	}
	op := operation.Compile
	if !s.OfTable {
		op, c.m = s.Op, 4
		if alongN := h.ladderOf(c, axisN, end).climb(); alongN.convicts {
			p = alongN
		}
	}
	found.IsSettled, found.Superlinear, found.Growth = true, true, (&finding{op: op, proof: p}).describeGrowth()
	found.Text, found.Pattern = c.recipes()
	return true
}
