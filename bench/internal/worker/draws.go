package worker

import (
	"runtime"
	"sync"
	"time"

	"github.com/needlebench/needlebench/bench/benchfile"
	"github.com/needlebench/needlebench/bench/internal/quiet"
	"github.com/needlebench/needlebench/bench/internal/sampler"
	"github.com/needlebench/needlebench/bench/internal/timed"
	"github.com/needlebench/needlebench/corpus"
	"github.com/needlebench/needlebench/internal/operation"
)

const wrongWhenTimed = "a timed call gave a wrong answer"

var clockTick = sync.OnceValues(func() (time.Duration, error) { return sampler.CheckClock(core) })

// A drawTimer times the draw of that number. Its Reply is OK unless the sample has failed.
type drawTimer func(sample *sampler.Sampler, number int, cursor *timed.Cursor) (ns float64, outcome Reply)

// sampleEach takes one sample of the request's draws, by a clock that ticks so finely.
func (s *server) sampleEach(request Request, clock quiet.Core, tick time.Duration, timeDraw drawTimer) Reply {
	sample := sampler.New(clock, sampler.Settings{
		Duration: request.Duration, Draws: len(request.Draws), CallTime: request.CallTime,
		Level: request.Level, MaxWait: request.MaxWait, Tick: tick,
	})
	cursor := &timed.Cursor{Units: request.FirstUnit}
	reply := Reply{Status: benchfile.OK, DrawNs: make([]float64, 0, len(request.Draws))}
	for number := range request.Draws {
		s.showProgress()
		ns, outcome := timeDraw(sample, number, cursor)
		if outcome.Status != benchfile.OK {
			outcome.DrawNs = reply.DrawNs
			return outcome
		}
		reply.DrawNs, reply.HotOffset = append(reply.DrawNs, ns), outcome.HotOffset
		if number == 0 {
			reply.AllocatedBytes, reply.Allocations = outcome.AllocatedBytes, outcome.Allocations
		}
	}
	reply.Elapsed, reply.Units = max(1, sample.Kept.Elapsed), sample.Kept.Units
	reply.Control, reply.Waited = sample.Kept.Control(), sample.Waited
	reply.Stalls, reply.Slices = sample.Stalls, sample.Slices
	return reply
}

// sampleDraws takes one sample of a Go matcher, or of just reading.
func (s *server) sampleDraws(request Request) Reply {
	tick, err := clockTick()
	if err != nil {
		return failure(benchfile.Unsupported, err.Error())
	}
	if request.Precede != nil {
		for _, draw := range request.Draws {
			touchPages(timed.Crossed(draw.workload(s.mapping)))
		}
		s.readPreceding(request)
	}
	return s.sampleEach(request, core, tick, func(sample *sampler.Sampler, i int, cursor *timed.Cursor) (float64, Reply) {
		task, reply := s.prepareDraw(request, request.Draws[i], cursor)
		if reply.Status != benchfile.OK {
			return 0, reply
		}
		task.NewText = i == 0 || request.Draws[i].Text != request.Draws[i-1].Text
		s.showProgress()

		var timing sampler.Timing
		switch {
		case i == 0 && request.Op == operation.Compile: // counting allocations stops the world, so one draw stands for all
			timing, err = timeAndWeigh(sample, task.Task, &reply)
		case request.AllocatesNothing:
			timing, err = timeOnceBuilt(sample, task.Task)
		default:
			timing, err = sample.Time(task.Task)
		}
		if err != nil {
			return 0, failure(benchfile.Wrong, wrongWhenTimed)
		}
		if request.FindHot && i == len(request.Draws)-1 {
			s.showProgress()
			reply.HotOffset = hotOffset(task.Loop)
		}
		return timing.NsPerUnit() + float64(task.building), reply
	})
}

func (s *server) readPreceding(request Request) {
	for _, region := range request.Precede {
		timed.Read(region.of(s.mapping))
	}
}

// A drawTask is a draw that is ready for the clock.
type drawTask struct {
	sampler.Task
	// building is the time of the late tables, which a compile adds to its own.
	building time.Duration
}

func (s *server) prepareDraw(request Request, draw Draw, cursor *timed.Cursor) (task drawTask, reply Reply) {
	w, digests := draw.workload(s.mapping), draw.digests(s.mapping)
	timed.Read(draw.Digests.of(s.mapping))
	task.Once = request.Precede != nil
	task.Fetch = func() {
		if !task.Once {
			timed.Read(draw.Spans.of(s.mapping))
			timed.Read(timed.Crossed(w))
		}
	}
	reply.Status = benchfile.OK
	if request.OnlyRead {
		task.Loop = timed.Reading(w)
		return task, reply
	}

	subject, isLoaded := s.subject, s.subject != nil
	if !isLoaded {
		if subject, reply = s.compile(request, request.Contents.withDraw(s.mapping, w)); subject == nil {
			return task, reply
		}
	}
	building := subject.settleAll(request.Late)
	if request.Op == operation.Compile {
		if timed.Ask(subject.matcher, operation.CountDisjoint, w).Units[0] != digests[0] {
			return task, failure(benchfile.Wrong, "the matcher that it built gave a wrong answer")
		}
		task.Loop, task.building = timed.Compile(subject.build), building
	} else {
		const anyText = 32 // a first search may fill a pool
		timed.Ask(subject.matcher, request.Op, corpus.Workload{Text: w.Text[:min(len(w.Text), anyText)]})
		task.Loop = timed.Search(subject.asTimed(), request.Op, w, digests, cursor)
	}
	if took := subject.compileTime + building; !isLoaded && took > time.Millisecond {
		runtime.GC() // it left enough garbage for a collection to run into the timing

		// A large table also takes a while to come into the caches, which a long search would pay only once.
		const share, longest = 8, 50 * time.Millisecond
		for start := core.Now(); request.Op != operation.Compile && !task.Once && core.Now()-start < min(took/share, longest); {
			task.Loop(1) // the timed calls find a wrong answer again
		}
	}
	return task, reply
}

// timeAndWeigh also fills in what one unit allocates.
func timeAndWeigh(s *sampler.Sampler, task sampler.Task, reply *Reply) (sampler.Timing, error) {
	var unitsRun uint64
	loop := task.Loop
	task.Loop = func(units int) bool {
		unitsRun += uint64(units)
		return loop(units)
	}
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	timing, err := s.Time(task)
	runtime.ReadMemStats(&after)
	reply.AllocatedBytes = (after.TotalAlloc - before.TotalAlloc) / unitsRun
	reply.Allocations = (after.Mallocs - before.Mallocs) / unitsRun
	return timing, err
}
