package worker

import (
	"runtime"
	"sync"
	"time"

	"github.com/needlebench/needlebench/bench/benchfile"
	"github.com/needlebench/needlebench/bench/internal/quiet"
	"github.com/needlebench/needlebench/bench/internal/sampler"
)

const wrongWhenTimed = "a timed call gave a wrong answer"

var clockTick = sync.OnceValues(func() (time.Duration, error) { return sampler.CheckClock(quiet.ThisCore{}) })

// takeSample times the tasks that prepare makes, one for each draw.
func takeSample(request Request, draws int, prepare func(draw int) (sampler.Task, Reply)) Reply {
	tick, err := clockTick()
	if err != nil {
		return failure(benchfile.Unsupported, err.Error())
	}
	s := sampler.New(quiet.ThisCore{}, sampler.Settings{
		Duration: request.Duration, Draws: draws, CallTime: request.CallTime,
		Level: request.Level, MaxWait: request.MaxWait, Tick: tick,
	})
	reply := Reply{Status: benchfile.OK, DrawNs: make([]float64, 0, draws)}
	for draw := range draws {
		task, prepared := prepare(draw)
		if prepared.Status != benchfile.OK {
			prepared.DrawNs = reply.DrawNs
			return prepared
		}
		var timing sampler.Timing
		if draw == 0 { // counting allocations stops the world, so one draw stands for all
			timing, err = timeAndWeigh(s, task, &reply)
		} else {
			timing, err = s.Time(task)
		}
		if err != nil {
			return Reply{Status: benchfile.Wrong, Detail: wrongWhenTimed, DrawNs: reply.DrawNs}
		}
		reply.DrawNs = append(reply.DrawNs, timing.NsPerUnit())
	}
	reply.Elapsed, reply.Units = max(1, s.Kept.Elapsed), s.Kept.Units
	reply.Control, reply.Waited = s.Kept.Control(), s.Waited
	return reply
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
