package worker

import (
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"runtime"
	"runtime/debug"
	"sync"
	"syscall"
	"time"

	"github.com/needlebench/needlebench/algorithms"
	"github.com/needlebench/needlebench/bench/benchfile"
	"github.com/needlebench/needlebench/bench/internal/quiet"
	"github.com/needlebench/needlebench/internal/child"
	"github.com/needlebench/needlebench/internal/engine"
	"github.com/needlebench/needlebench/internal/mode"
)

type server struct {
	algorithms  map[string]algorithms.Algorithm
	output      *os.File
	sending     sync.Mutex
	mapping     []byte
	memoryLimit int
	subject     *goSubject // that is loaded, or nil
	lastSent    time.Time

	engine *engine.Engine // or nil
	warmth warmth
}

// endWithParent is for when that has gone, even by kill -9.
func endWithParent() {
	child.KillGroup(os.Getpid())
	os.Exit(0)
}

// nextRequest does not return if there is none.
func nextRequest(input *json.Decoder) (request Request) {
	if input.Decode(&request) != nil {
		endWithParent()
	}
	return request
}

// core is where the worker runs, and has its clock.
var core quiet.Core

// Serve answers requests until the parent goes away, and then ends the process.
func Serve(known []algorithms.Algorithm, on quiet.Core) {
	core = on
	s := &server{algorithms: map[string]algorithms.Algorithm{}, output: os.Stdout}
	hello := Reply{Status: benchfile.OK, Protocol: protocolVersion}
	for i, a := range known {
		s.algorithms[a.Name] = a
		hello.Algorithms = append(hello.Algorithms, benchfile.Algorithm{
			Name: a.Name, Summary: a.Summary, Bounds: a.Bounds, Variant: a.Variant, ContainsOnly: a.ContainsOnly, Style: i,
			Import: a.Import, Scope: a.Scope, Native: mode.Keys(a.Options),
		})
	}
	s.send(hello)
	for request := range requests {
		s.lastSent = time.Now()
		s.send(s.handle(request))
	}
}

func (s *server) send(reply Reply) {
	s.sending.Lock()
	defer s.sending.Unlock()
	s.lastSent = time.Now()
	reply.Detail = fmt.Sprintf("%.2000s", reply.Detail)
	encoded, _ := json.Marshal(reply) // plain data cannot fail
	fmt.Fprintf(s.output, "\n%s%s\n", replyMark, encoded)
}

// showProgress keeps the parent's time limit from running over many draws.
func (s *server) showProgress() {
	const interval = 20 * time.Millisecond
	s.sending.Lock()
	due := time.Since(s.lastSent) > interval
	s.sending.Unlock()
	if due {
		s.send(Reply{Working: true})
	}
}

// A larger text is resident only in the worker that is measuring.
const largeWorkload = 16 << 20

func (s *server) handle(request Request) (reply Reply) {
	defer func() {
		if cause := recover(); cause != nil {
			reply = failure(benchfile.Crashed, fmt.Sprint("panic: ", cause))
		}
	}()
	debug.SetPanicOnFault(true) // a write to the text is a fault

	switch request.Verb {
	case Release:
		s.release()
		return Reply{Status: benchfile.OK}
	case FindHabits:
		return s.findHabits(request)
	case Load:
		s.release()
	case SampleDraws:
		defer s.release()
	}

	if s.mapping == nil {
		var err error
		if s.mapping, err = mapStage(request.Contents); err != nil {
			status := benchfile.Crashed
			if errors.Is(err, syscall.ENOMEM) {
				status = benchfile.OutOfMemory
			}
			return failure(status, "cannot map the workload: "+err.Error())
		}
		s.memoryLimit = request.MemoryLimit
		debug.SetMemoryLimit(int64(s.memoryLimit) / 4 * 3) // collect garbage before blaming the matcher
	}
	defer child.WatchSelf(s.memoryLimit, func() {
		s.send(failure(benchfile.OutOfMemory, fmt.Sprintf("passed the limit of %d MiB", s.memoryLimit>>20)))
		os.Exit(1)
	})()
	return s.work(request)
}

// work needs the workload mapped.
func (s *server) work(request Request) Reply {
	switch {
	case request.Command != nil:
		return s.workWithEngine(request)
	case request.Verb == SampleDraws:
		return s.sampleDraws(request)
	case request.Verb == Load:
		var reply Reply
		s.subject, reply = s.compile(request, request.Contents.workload(s.mapping))
		return reply
	case request.Verb == Try:
		return s.subject.try(request)
	case request.Verb == Watch:
		return s.subject.watch(request)
	}
	if len(s.mapping) > largeWorkload {
		touchPages(s.mapping)
		defer dropPages(s.mapping)
	}
	return s.subject.check(request)
}

func (s *server) release() {
	if s.mapping != nil {
		unmapStage(s.mapping)
	}
	s.mapping, s.subject = nil, nil
	if s.engine != nil {
		s.engine.Rest()
	}
	const idleMemory = 12 << 20 // a run keeps a hundred workers
	if child.OwnBytes()() > idleMemory {
		debug.FreeOSMemory()
	}
}

// touchPages takes the page faults before the clock starts.
func touchPages(data []byte) {
	var sum byte
	for i := 0; i < len(data); i += 4096 {
		sum += data[i]
	}
	runtime.KeepAlive(sum)
}
