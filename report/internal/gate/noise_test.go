package gate

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/needlebench/needlebench/bench/benchfile"
	"github.com/needlebench/needlebench/report/internal/results"
)

func wantClose(t *testing.T, what string, got []float64, want ...float64) {
	t.Helper()
	if !floats.EqualApprox(got, want, 1e-4) {
		t.Errorf("%s: got %v, want %v", what, got, want)
	}
}

func change(e estimate) *Change {
	cell := &results.Cell{Ours: true, Control: []float64{1}}
	return &Change{Old: cell, New: cell, estimate: e}
}

func TestUnpairedSamplesAreMeasuredByTheirMedians(t *testing.T) {
	// With the slowest pulled in, the logs are 0, 1, 2 and 2, whose variance is 11/12.
	ns := []float64{1, math.Exp(1), math.Exp(9), math.Exp(2)}
	c := Change{Old: &results.Cell{Ns: ns, Control: []float64{10, 10}}, New: &results.Cell{Ns: ns, Control: []float64{80, 8}}}
	c.Old.Time.Center, c.New.Time.Center = 2, 6
	c.measure(false)
	wantClose(t, "estimate", []float64{c.mean, c.own, c.freedom}, math.Log(3), 2*math.Pi/2*11/12/4, 6)
	wantClose(t, "control", []float64{c.control, c.disturbance}, math.Log(2*0.8)/2, math.Log(2/0.8)/2)
}

func TestDriftIsWhatRivalsDidAsFarAsTheControlAgrees(t *testing.T) {
	for _, c := range []struct {
		cases, inCase                         int
		control, together, drift, unexplained float64
	}{
		{8, 4, 0.5, 0.2, 0.2, 0},
		{8, 4, 0.1, 0.3, 0.1, 0.2},
		{8, 4, -0.1, -0.3, -0.1, -0.2},
		{8, 4, -0.1, 0.3, 0, 0.3},
		{10, 3, 0.5, 0.2, 0.5, 0}, // too few rivals
		{7, 4, 0.5, 0.2, 0.5, 0},  // too small a run
	} {
		var cells []*Change
		for i := range c.cases * c.inCase {
			cell := change(estimate{mean: c.together})
			cell.Old.Name, cell.control, cell.byBlock = benchfile.Name{CaseID: benchfile.CaseID{M: i / c.inCase}}, c.control, []float64{1}
			cells = append(cells, cell)
		}
		takeOutDrift(cells)
		got := cells[0]
		wantClose(t, "drift", []float64{got.drift, got.unexplained, got.mean, got.byBlock[0]}, c.drift, c.unexplained, c.together-c.drift, 1-c.drift)
	}
}

// A third of the cells lie at the middle, and the rest 0.2 from it, so the median square is 0.04.
func TestNoiseIsLearntFromTheMedianCell(t *testing.T) {
	var cells []*Change
	for i := range 60 {
		c := change(estimate{mean: 0.3 + 0.05 + 0.2*float64(i%3-1), own: 0.01})
		c.unexplained, c.disturbance = 0.05, 0.5*float64(i/30)
		cells = append(cells, c)
	}
	excess := 0.04/0.455 - 0.01
	learnNoise(cells, 0)
	wantClose(t, "a large run", []float64{cells[0].apart, cells[0].shared, cells[59].shared}, excess, 0, math.Sqrt(excess))

	learnNoise(cells[1:59], 0.002)
	wantClose(t, "a small run", []float64{cells[1].apart, cells[58].shared}, 0.002, 0.35*0.5)
	wantClose(t, "twins", []float64{betweenProcesses([]float64{0.1, -0.2, 3}), betweenProcesses(nil)}, 0.04/0.455, 0)
}

func TestAGroupAveragesOnlyWhatItsCellsDoNotShare(t *testing.T) {
	a, b := change(estimate{mean: 0.1, own: 0.5}), change(estimate{mean: 0.3, own: 0.3})
	a.noise, b.noise = noise{apart: 0.02, shared: 0.1}, noise{apart: 0.06, shared: 0.3}
	g := newGroup("", []*Change{a, b})
	wantClose(t, "with no blocks", []float64{g.mean, g.own, g.freedom, g.apart, g.shared}, 0.2, 0.2, 1, 0.02, 0.2)

	a.byBlock, b.byBlock = []float64{0, 2, 4}, []float64{2, 2, 2, 99}
	g = newGroup("", []*Change{a, b})
	wantClose(t, "with blocks", []float64{g.mean, g.own, g.freedom}, 2, 1.0/3, 2)
}

func TestAVarianceIsOnlyEverRaisedToItsFamilys(t *testing.T) {
	var family []*Change
	for _, own := range append([]float64{0, 9}, slices.Repeat([]float64{3}, 8)...) {
		family = append(family, change(estimate{own: own, freedom: 5}))
	}
	borrowVariance(family[:9])
	wantClose(t, "too few", []float64{family[0].own, family[0].freedom}, 0, 5)
	borrowVariance(family)
	wantClose(t, "enough", []float64{family[0].own, family[0].freedom, family[1].own}, 2, 15, 9)
}

// Two equal variances on 10 degrees of freedom have 20 together. Student's t is
// then 2.085963 at 97.5%, 1.724718 at 95% and 0.859964 at 80%.
func TestUnseenNoiseWidensAnInterval(t *testing.T) {
	c := change(estimate{mean: 0.5, own: 0.02, freedom: 10})
	c.noise, c.unexplained = noise{apart: 0.0075, shared: 0.1}, 0.05
	c.judge(0.05, 0.1)
	wantClose(t, "judged", []float64{math.Log(c.Lo), math.Log(c.Hi), math.Log1p(c.Detectable)}, 0.5-0.2*2.085963, 0.5+0.2*2.085963, 0.2*(1.724718+0.859964))
}

func TestWhatIsUnprovenOrSuspect(t *testing.T) {
	for _, c := range []struct {
		outcome                  Outcome
		lo, ratio, hi            float64
		group, unproven, suspect bool
	}{
		{Unchanged, 1.01, 1.2, 1.4, false, true, true},
		{Unchanged, 0.9, 2.1, 4, false, false, true},
		{Unchanged, 0.9, 2.3, 4, false, true, true},
		{Unchanged, 1.01, 1.08, 1.2, false, false, false},
		{Slower, 1.01, 1.06, 1.2, true, false, true},
		{Slower, 1.01, 1.06, 1.09, true, false, false},
		{Unchanged, 0.9, 1.04, 1.2, true, false, false},
		{Regression, 1.5, 2, 3, false, false, false},
	} {
		r := Result{Settings: Settings{Threshold: 0.1, Metrics: []Metric{Time}}, Cells: []Change{{Outcome: c.outcome, Lo: c.lo, Ratio: c.ratio, Hi: c.hi}}}
		if c.group {
			r.Cells[0].members = []*Change{}
		}
		if unproven, suspect := len(r.Unproven()) > 0, len(r.Suspects()) > 0; unproven != c.unproven || suspect != c.suspect {
			t.Errorf("%+v: got %v and %v", c, unproven, suspect)
		}
	}
}

func TestOnlyTheTwoFilesOfOneRunAreInterleaved(t *testing.T) {
	set := func(pairs ...string) *results.Set {
		s := &results.Set{}
		for _, pair := range pairs {
			s.Runs = append(s.Runs, benchfile.Run{Pair: pair})
		}
		return s
	}
	if !set("a").IsInterleavedWith(set("a")) {
		t.Error("a pair is not")
	}
	for _, sets := range [][2]*results.Set{{set("a"), set("b")}, {set(""), set("")}, {set("a"), set("a", "a")}, {set("a", "a"), set("a")}} {
		if sets[0].IsInterleavedWith(sets[1]) {
			t.Errorf("%v and %v are", sets[0].Runs, sets[1].Runs)
		}
	}
}
