package worker

import (
	"bufio"
	"bytes"
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"regexp"
	"strings"
	"time"

	"github.com/needlebench/needlebench/bench/benchfile"
	"github.com/needlebench/needlebench/internal/child"
	"github.com/needlebench/needlebench/internal/cputime"
)

// A Process is the parent's handle on one worker.
type Process struct {
	*child.Process
	greeting Reply
	requests io.Writer
	replies  chan Reply // closed when the worker's output ends
}

// Start runs a worker from the executable.
func Start(ctx context.Context, executable string, stage *Stage) (p *Process, err error) {
	p = &Process{Process: child.New(context.Background(), executable, Argument), replies: make(chan Reply, 4)}
	p.WatchesParent, p.ExtraFiles = true, stage.inherited()
	requests, requestsErr := p.StdinPipe()
	output, outputErr := p.StdoutPipe()
	if err := cmp.Or(requestsErr, outputErr); err != nil {
		return nil, err
	}
	if err := p.Process.Start(); err != nil {
		return nil, fmt.Errorf("cannot start a worker: %w", err)
	}
	p.requests = requests
	go p.readReplies(output)

	p.greeting, err = p.await(ctx, 20*time.Second)
	switch {
	case err != nil:
	case p.greeting.Status == benchfile.OutOfMemory:
		err = fmt.Errorf("a worker ran out of memory as it started: %s", p.greeting.Detail)
	case p.greeting.Protocol == 0:
		err = fmt.Errorf("%s is not a needlebench. %s", executable, p.greeting.Detail)
	case p.greeting.Protocol != protocolVersion:
		err = errors.New("one side is another release of needlebench, which this one cannot drive; " +
			"give each side the same run command with an --out of its own, and compare those two folders")
	}
	if err != nil {
		p.Stop()
	}
	return p, err
}

// Greeting says what the worker's binary holds, and what it can do.
func (p *Process) Greeting() Reply { return p.greeting }

func (p *Process) readReplies(output io.Reader) {
	defer close(p.replies)
	lines := bufio.NewReader(output)
	for {
		line, err := readLine(lines)
		var reply Reply
		if encoded, marked := bytes.CutPrefix(line, []byte(replyMark)); marked && json.Unmarshal(encoded, &reply) == nil {
			p.replies <- reply
		}
		if err != nil {
			return
		}
	}
}

// readLine drops the end of a line too long to be a reply, which a matcher may have printed.
func readLine(from *bufio.Reader) (line []byte, err error) {
	const longestReply = 512 << 10 // has a time for each of 10,000 draws
	for {
		piece, err := from.ReadSlice('\n')
		if len(line) < longestReply {
			line = append(line, piece...)
		}
		if err != bufio.ErrBufferFull {
			return line, err
		}
	}
}

// Ask waits up to limit for each sign of progress. A worker that is late or dies gives a Reply that says
// so, and is stopped. The only error is the context's.
func (p *Process) Ask(ctx context.Context, request Request, limit time.Duration) (Reply, error) {
	var before time.Duration
	if request.ByCPU {
		before = p.CPUTime()
	}
	json.NewEncoder(p.requests).Encode(request) // if the worker is dead, await finds out why
	reply, err := p.await(ctx, limit)
	if request.ByCPU && reply.Elapsed > cputime.Tick && !p.Stopped() {
		reply.Elapsed = min(reply.Elapsed, max(0, p.CPUTime()-before)+cputime.Tick)
	}
	return reply, err
}

var (
	outOfMemory = regexp.MustCompile(`out of memory|cannot allocate memory|failed to (reserve|allocate) .*memory`)
	fatalLine   = regexp.MustCompile(`(?m)^(panic|fatal error): .*`)
)

func (p *Process) await(ctx context.Context, limit time.Duration) (Reply, error) {
	// The time that it waits for a core does not count.
	const ticks = 8
	ticker := time.NewTicker(limit / ticks)
	defer ticker.Stop()
	var silence *cputime.Meter
	for passed := time.Duration(0); passed < limit; {
		select {
		case <-ctx.Done():
			p.Stop()
			return Reply{}, ctx.Err()
		case <-ticker.C:
			if silence == nil {
				silence = cputime.Start(p.Pid())
			} else {
				passed = limit/ticks + silence.Read()
			}
		case reply, alive := <-p.replies:
			if !alive {
				return p.causeOfDeath(), nil
			}
			if reply.Working {
				passed, silence = 0, nil
				continue
			}
			if reply.Status == benchfile.OutOfMemory || reply.Status == benchfile.Crashed {
				p.Stop()
			}
			return reply, nil
		}
	}
	p.Stop()
	return failure(benchfile.Timeout, ""), nil
}

func (p *Process) causeOfDeath() Reply {
	err := p.CauseOfEnd()
	said := cmp.Or(fatalLine.FindString(p.LastWords()), p.LastWords())
	switch {
	case errors.Is(err, child.ErrMemory):
		return failure(benchfile.OutOfMemory, "the system killed it for lack of memory")
	case outOfMemory.MatchString(said):
		return failure(benchfile.OutOfMemory, said)
	}
	return failure(benchfile.Crashed, strings.TrimSuffix(p.ProcessState.String()+": "+said, ": "))
}

// Stop kills the worker and all that it started.
func (p *Process) Stop() {
	p.Process.Stop()
	for range p.replies { // lets readReplies end
	}
}
