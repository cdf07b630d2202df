// Package sampler takes one sample: it times each of the sample's draws in
// slices, with the control workload before and after each slice, and keeps the
// slices around which the core was quiet.
package sampler

import (
	"errors"
	"fmt"
	"time"

	"github.com/needlebench/needlebench/bench/internal/quiet"
	"github.com/needlebench/needlebench/bench/internal/timed"
)

const (
	// SlicesInSample are enough for some to fall between a neighbour's bursts.
	SlicesInSample = 10
	// maxTick is a third of the control workload, which a coarser clock cannot time.
	maxTick = 5 * time.Microsecond
	// A slice spans this many ticks, so that reading the clock adds little to it.
	minTicksInSlice = 200
	minSlice        = 10 * time.Microsecond
	// A draw may end once this share of its time has been quiet.
	enoughQuiet = 4
	// Warming takes this share of a sample, and is pointless for calls of many samples' length.
	warmingShare, longestWarmedCall = 5, 4
	// A batch is at most this many times all before it, as a cold call says little of the next.
	maxGrowth = 32
)

// ErrWrong is returned when a timed call gives a wrong result.
var ErrWrong = errors.New("wrong result")

// CheckClock returns the tick of the core's clock, or an error if that is too coarse to measure with.
func CheckClock(core quiet.Core) (time.Duration, error) {
	tick := quiet.Tick(core.Now)
	if tick == 0 {
		return 0, errors.New("cannot measure: this machine's clock stands still")
	}
	if tick > maxTick {
		return 0, fmt.Errorf("cannot measure: this machine's clock moves in steps of %v, and %v is the most that gives true times", tick, maxTick)
	}
	return tick, nil
}

// Settings describe a sample.
type Settings struct {
	Duration time.Duration // shared by its draws
	Draws    int
	CallTime time.Duration // roughly, of one unit of timing
	Level    quiet.Level
	MaxWait  time.Duration // for a quiet core, in all
	Tick     time.Duration // from CheckClock
}

// A Task is one draw, ready to run.
type Task struct {
	Loop timed.Loop
	// Fetch brings the text to where a search would find it. It is called before
	// the first slice if NewText is set, and after each move to another core.
	Fetch   func()
	NewText bool
	// Once makes the task a single call, as a second would find its text in cache.
	Once bool
}

// A Timing is a sum of slices.
type Timing struct {
	Elapsed time.Duration
	Units   int

	slices  int
	control float64
}

func (t *Timing) add(other Timing) {
	t.Elapsed += other.Elapsed
	t.Units += other.Units
	t.slices += other.slices
	t.control += other.control
}

// NsPerUnit is never 0, even for a call that is shorter than a tick.
func (t Timing) NsPerUnit() float64 { return float64(max(1, t.Elapsed)) / float64(t.Units) }

// Control returns the mean time of the control workload beside the slices.
func (t Timing) Control() float64 { return t.control / float64(t.slices) }

// A Sampler times the draws of one sample in turn.
type Sampler struct {
	// Kept is the sum of the slices that count, and Waited the time lost to a busy core.
	Kept   Timing
	Waited time.Duration
	// Stalls is how many slices lost time to the system, of so many.
	Stalls, Slices int

	Settings
	core         quiet.Core
	share, slice time.Duration // of one draw
	warm         bool
	lastControl  float64
	lastReading  time.Duration // when that was taken
}

// New begins a sample.
func New(core quiet.Core, settings Settings) *Sampler {
	shortest := max(minSlice, minTicksInSlice*settings.Tick)
	share := max(shortest, settings.Duration/time.Duration(settings.Draws))
	slice := max(shortest, min(share, settings.Duration/SlicesInSample))
	return &Sampler{Settings: settings, core: core, share: share, slice: slice}
}

// Time measures one draw. If none of its slices is quiet, they all count.
func (s *Sampler) Time(task Task) (Timing, error) {
	if task.NewText {
		task.Fetch()
	}
	var calm, all Timing
	for s.needsSlice(task, calm, all) {
		before, err := s.prepare(task, calm.Elapsed < s.share/enoughQuiet)
		if err != nil {
			return Timing{}, err
		}
		length := s.slice
		if task.Once {
			length = 0
		}
		usage := s.core.Usage()
		slice, err := s.run(task.Loop, length)
		if err != nil {
			return Timing{}, err
		}
		stall := s.core.Usage().Stall(usage, slice.Elapsed)
		slice.Elapsed -= stall
		s.Slices++
		if stall > 0 {
			s.Stalls++
		}

		slice.control = max(before, s.readControl())
		if all.Elapsed >= s.share { // only a busy core makes a draw run over
			s.Waited += slice.Elapsed
		}
		all.add(slice)
		if s.Level.Accepts(slice.control) && stall == 0 { // a stall also leaves the caches cold
			calm.add(slice)
		}
	}
	kept := all
	if calm.slices > 0 {
		kept = calm
	}
	s.Kept.add(kept)
	return kept, nil
}

func (s *Sampler) needsSlice(task Task, calm, all Timing) bool {
	switch {
	case task.Once:
		return all.slices == 0
	case all.Elapsed < s.share:
		return true
	}
	return calm.Elapsed < s.share/enoughQuiet && s.Waited < s.MaxWait
}

// prepare finds a quiet core if it may, warms that, and returns the control's time there.
func (s *Sampler) prepare(task Task, mayWait bool) (control float64, err error) {
	start := s.core.Now()
	fresh := s.lastControl > 0 && start-s.lastReading < 4*time.Duration(s.lastControl)
	control, moved := s.lastControl, false
	if !fresh || !s.Level.Accepts(control) {
		var limit time.Duration
		if mayWait {
			limit = s.MaxWait - s.Waited
		}
		control, moved = s.Level.Await(s.core, limit)
		if limit > 0 {
			s.Waited += max(0, s.core.Now()-start-2*time.Duration(control))
		}
	}
	if s.warm && !moved {
		return control, nil
	}
	start = s.core.Now()
	if moved {
		task.Fetch()
	}
	if !task.Once && s.CallTime < longestWarmedCall*s.Duration {
		if _, err := s.run(task.Loop, s.Duration/warmingShare); err != nil {
			return 0, err
		}
	}
	if s.warm {
		s.Waited += s.core.Now() - start
	}
	s.warm = true
	return s.readControl(), nil
}

func (s *Sampler) readControl() float64 {
	s.lastControl = s.core.Control()
	s.lastReading = s.core.Now()
	return s.lastControl
}

// run makes at least one call, and goes on in a few batches until length has passed.
func (s *Sampler) run(loop timed.Loop, length time.Duration) (Timing, error) {
	slice := Timing{slices: 1}
	start := s.core.Now()
	for batch := 1; ; {
		if !loop(batch) {
			return Timing{}, ErrWrong
		}
		slice.Elapsed = s.core.Now() - start
		slice.Units += batch
		if slice.Elapsed >= length {
			return slice, nil
		}
		// Aiming a little past the end saves a last, tiny batch.
		wanted := float64(length+length/16-slice.Elapsed) / slice.NsPerUnit()
		batch = 1 + int(min(wanted, float64(maxGrowth*slice.Units)))
	}
}
