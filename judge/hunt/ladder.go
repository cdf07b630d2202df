package hunt

import (
	"cmp"
	"math"
	"slices"
	"time"

	"github.com/needlebench/needlebench/bench"
	"github.com/needlebench/needlebench/bench/benchfile"
	"github.com/needlebench/needlebench/internal/growth"
	"github.com/needlebench/needlebench/internal/names"
)

// A conviction rests on a ladder of sizes, each four times the one before. The cost of a unit of work
// is level along it for a linear matcher, and for a quadratic one it ends by rising fourfold a step.
const (
	ladderFactor = 4
	// The top rungs that are judged span 64 times the size.
	judgedRungs = 4
	// A cost that rises so many times over them is worth a closer look.
	suspectRise = 4
)

// A rung is one input at one size.
type rung struct {
	bench.Measurement
	n, m, k int
	size    int     // which of those the ladder varies
	cost    float64 // nanoseconds for each unit of work
}

// A ladder measures one input at sizes from smallest to largest.
type ladder struct {
	along             axis
	smallest, largest int
	measure           func(size int) rung
	// isCollapse reports whether a rung's cost is more than the machine can account for.
	isCollapse func(rung) bool
	// hasTime reports whether so much more may be spent.
	hasTime func(time.Duration) bool
}

// A proof is what a ladder showed.
type proof struct {
	along    axis
	rungs    []rung // that were measured in time
	convicts bool
	// stopped is set if the cost rose steeply, but had not gone on rising by this larger size.
	stopped *rung
	// failure is a wrong answer or a crash.
	failure *rung
}

func (p proof) top() rung { return p.rungs[len(p.rungs)-1] }

// fit is that of the cost against the size, over so many of the largest.
func (p proof) fit(rungs int) growth.Fit {
	top := p.rungs[len(p.rungs)-rungs:]
	return growth.New(names.Of(top, func(r rung) float64 { return float64(r.size) }), names.Of(top, func(r rung) float64 { return r.cost }), 0)
}

func (l ladder) climb() proof {
	p := proof{along: l.along}
	var took time.Duration // for the last rung
	for size := l.smallest; size <= l.largest && l.hasTime(ladderFactor*took); size *= ladderFactor {
		began := now()
		r := l.measure(size)
		took = now().Sub(began)
		if r.Status.IsFinding() {
			p.failure = &r
		}
		if r.Status == benchfile.OK {
			p.rungs = append(p.rungs, r)
		} else if r.Status != benchfile.Unsupported || p.rungs != nil { // a recipe may need room for its flaws
			break
		}
	}
	if p.failure != nil || len(p.rungs) < judgedRungs {
		return p
	}

	// A slow moment can raise a cost, and nothing lowers one. So a ladder that rises is climbed again.
	const rounds = 2
	judged := p.rungs[len(p.rungs)-judgedRungs:]
	rises := func() bool { return p.top().cost >= suspectRise*slices.MinFunc(judged, byCost).cost }
	for round := 0; round < rounds && rises() && (round == 0 || l.hasTime(took)); round++ {
		for i, r := range judged {
			if again := l.measure(r.size); again.Status == benchfile.OK && again.cost < r.cost {
				judged[i] = again
			}
		}
	}
	if !p.fit(judgedRungs).IsSteep() || !l.isCollapse(p.top()) {
		return p
	}

	// Growth can stop, as where a search changes its method for long patterns. If so, the largest size is quick.
	if top := p.top(); top.size*ladderFactor <= l.largest {
		if far := l.measure(l.largest); far.Status == benchfile.OK && far.cost < math.Pow(ladderFactor, growth.MinExcess)*top.cost {
			p.stopped = &far
			return p
		}
	}
	p.convicts = true
	return p
}

func byCost(a, b rung) int { return cmp.Compare(a.cost, b.cost) }
