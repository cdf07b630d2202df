// Package quiet finds moments at which a processor core runs at full speed.
//
// On a shared machine, a neighbour on the core's other hardware thread can
// halve a search's speed, for milliseconds or minutes. A fixed control workload
// shows when. Choosing by the control, and never by a contestant's own time,
// favours nobody.
package quiet

import (
	"time"
)

var controlSum uint64

// Control returns the nanoseconds that the control workload takes now. It keeps
// the arithmetic units full and touches no memory. Stored runs are compared
// through its speed, so it must never change.
func Control() float64 {
	a, b, c, d, e, f, g, h := controlSum, uint64(1), uint64(2), uint64(3), uint64(4), uint64(5), uint64(6), uint64(7)
	start := Now()
	// The body is long, so that its place in the binary hardly matters.
	for i := range uint64(controlRounds) {
		a, b, c, d, e, f, g, h = a+i, b+i, c+i, d+i, e+i, f+i, g+i, h+i
		a, b, c, d, e, f, g, h = a^i, b^i, c^i, d^i, e^i, f^i, g^i, h^i
		a, b, c, d, e, f, g, h = a+i, b+i, c+i, d+i, e+i, f+i, g+i, h+i
		a, b, c, d, e, f, g, h = a^i, b^i, c^i, d^i, e^i, f^i, g^i, h^i
		a, b, c, d, e, f, g, h = a+i, b+i, c+i, d+i, e+i, f+i, g+i, h+i
		a, b, c, d, e, f, g, h = a^i, b^i, c^i, d^i, e^i, f^i, g^i, h^i
		a, b, c, d, e, f, g, h = a+i, b+i, c+i, d+i, e+i, f+i, g+i, h+i
		a, b, c, d, e, f, g, h = a^i, b^i, c^i, d^i, e^i, f^i, g^i, h^i
	}
	elapsed := Now() - start
	controlSum = a + b + c + d + e + f + g + h
	return float64(max(1, elapsed))
}

const controlRounds = 4000

// A Level is the control's time on a quiet core. The zero Level accepts anything.
type Level float64

// Accepts allows for the clock's rate to vary, but not for a busy neighbour.
func (l Level) Accepts(control float64) bool { return l == 0 || control <= 1.15*float64(l) }

// Survey returns the best level that any core shows within the given time.
func Survey(duration time.Duration) Level {
	best := Control()
	for start := time.Now(); time.Since(start) < duration; {
		Hop()
		// The slower of two, so that one lucky reading does not set the level.
		best = min(best, max(Control(), Control()))
	}
	return Level(best)
}

// A Usage is what the system has accounted to a thread. The zero Usage says that it keeps no such account.
type Usage struct {
	Thread int
	Ran    time.Duration
	// Waits is how often the thread has given up its core by itself.
	Waits int64
}

// Stall returns how much of the time since an earlier Usage the system kept the
// thread from running, as under a quota of processor time. A thread that has
// waited of its own accord gets no such credit: that is the contestant's doing.
func (u Usage) Stall(earlier Usage, elapsed time.Duration) time.Duration {
	const least, leastShare = 100 * time.Microsecond, 10
	lost := elapsed - (u.Ran - earlier.Ran)
	if u.Thread == 0 || u.Thread != earlier.Thread || u.Waits != earlier.Waits || u.Ran <= earlier.Ran || lost < max(least, elapsed/leastShare) {
		return 0
	}
	return lost
}

// A Core is where a thread runs. Tests simulate one.
type Core interface {
	Now() time.Duration
	Control() float64
	Hop() (moved bool)
	Usage() Usage
}

// ThisCore is the Core of the calling thread.
type ThisCore struct{}

func (ThisCore) Now() time.Duration { return Now() }
func (ThisCore) Control() float64   { return Control() }
func (ThisCore) Usage() Usage       { return threadUsage() }
func (ThisCore) Hop() (moved bool)  { return Hop() }

// Await moves from core to core until one is quiet, or the time is up. It
// returns the last control time, and whether it moved.
func (l Level) Await(core Core, limit time.Duration) (control float64, moved bool) {
	deadline := core.Now() + limit
	for {
		control = core.Control()
		if !l.Accepts(control) && limit > 0 { // an interrupt is no reason to leave warm caches
			control = core.Control()
		}
		if l.Accepts(control) || core.Now() >= deadline {
			return control, moved
		}
		moved = core.Hop() || moved
	}
}
