package worker

import (
	"encoding/json"
	"fmt"
	"os"
	"runtime"
	"runtime/debug"
	"sync"
	"time"

	"github.com/needlebench/needlebench/algorithms"
	"github.com/needlebench/needlebench/bench/benchfile"
)

// A subject is a loaded contestant.
type subject interface {
	check(Request) Reply
	sample(Request) Reply
	try(Request) Reply
}

type server struct {
	algorithms  map[string]algorithms.Algorithm
	output      *os.File
	sending     sync.Mutex
	mapping     []byte
	memoryLimit int
	subject     subject
	lastSent    time.Time
}

// Serve answers requests until the parent goes away, and then ends the process.
func Serve(known []algorithms.Algorithm) {
	s := &server{algorithms: map[string]algorithms.Algorithm{}, output: os.Stdout}
	hello := Reply{Status: benchfile.OK, Protocol: protocolVersion, SamplesDraws: true}
	for i, a := range known {
		s.algorithms[a.Name] = a
		hello.Algorithms = append(hello.Algorithms, benchfile.Algorithm{
			Name: a.Name, Summary: a.Summary, Bounds: a.Bounds, Variant: a.Variant, ContainsOnly: a.ContainsOnly, Style: i,
			FoldsItself: a.CompileFolding != nil,
		})
	}
	s.send(hello)
	requests := make(chan Request)
	go func() {
		// This notices the parent's death, even by kill -9, while a matcher hangs.
		for decoder := json.NewDecoder(requestInput()); ; {
			var request Request
			if decoder.Decode(&request) != nil {
				killFamily(os.Getpid())
				os.Exit(0)
			}
			requests <- request
		}
	}()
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
	if request.Verb == Release {
		s.release()
		return Reply{Status: benchfile.OK}
	}
	if request.Verb == FindHabits {
		return s.findHabits(request)
	}
	if request.Verb == Load || request.Verb == SampleDraws {
		s.release()
		var err error
		if s.mapping, err = mapStage(request.Contents); err != nil {
			return failure(benchfile.Crashed, "cannot map the workload: "+err.Error())
		}
		s.memoryLimit = request.MemoryLimit
		debug.SetMemoryLimit(int64(s.memoryLimit) / 4 * 3) // collect garbage before blaming the matcher
	} else if len(s.mapping) > largeWorkload && request.Verb != Try {
		touchPages(s.mapping)
		defer dropPages(s.mapping)
	}
	if request.Verb == SampleDraws {
		defer s.release()
	}
	defer s.watchMemory()()
	switch request.Verb {
	case SampleDraws:
		return s.sampleDraws(request)
	case Load:
		return s.load(request)
	case Try:
		return s.subject.try(request)
	case Check:
		return s.subject.check(request)
	}
	return s.subject.sample(request)
}

func (s *server) load(request Request) (reply Reply) {
	w := request.Contents.workload(s.mapping)
	if request.Command != nil {
		s.subject = &engineSubject{command: request.Command, habits: request.Habits, ignoreCase: request.Contents.IgnoreCase,
			workload: w, memoryLimit: s.memoryLimit}
		return Reply{Status: benchfile.OK}
	}
	s.subject, reply = compileSubject(s.algorithmFor(request), w)
	return reply
}

func (s *server) algorithmFor(request Request) algorithms.Algorithm {
	algorithm := s.algorithms[request.Algorithm]
	if request.Contents.IgnoreCase {
		algorithm = algorithm.IgnoringCase()
	}
	if request.Eager {
		algorithm = eager(algorithm)
	}
	return algorithm
}

func (s *server) release() {
	if s.mapping != nil {
		unmapStage(s.mapping)
	}
	s.mapping, s.subject = nil, nil
	const idleMemory = 12 << 20 // a run keeps a hundred workers
	if memoryInUse(newMemorySamples()) > idleMemory {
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
