package bench

import (
	"context"
	"time"

	"github.com/needlebench/needlebench/bench/benchfile"
	"github.com/needlebench/needlebench/bench/internal/worker"
	"github.com/needlebench/needlebench/internal/operation"
)

// This file is all that compare --binaries needs to drive the workers of a
// released needlebench. Nothing else in the package knows how those differ.

// A released worker answers today's requests. The first release samples only the
// draw that it has loaded, and the second knows late tables by other names.
type released struct{ process }

// upToDate wraps a worker that does not say which operations it has.
func upToDate(p process) process {
	if p.Greeting().Ops == nil {
		return released{p}
	}
	return p
}

// timesOneDraw reports whether a program is of the first release.
func timesOneDraw(p *program) bool { return !p.greeting.SamplesDraws }

func (r released) Greeting() worker.Reply {
	greeting := r.process.Greeting()
	greeting.Ops = []string{operation.Contains, operation.Find, operation.Count, operation.CountDisjoint, operation.Compile}
	if greeting.SamplesDraws {
		greeting.Ops = append(greeting.Ops, operation.Which)
		greeting.Modes.IgnoreCase = true
	}
	return greeting
}

func (r released) Ask(ctx context.Context, request worker.Request, limit time.Duration) (reply worker.Reply, err error) {
	isFirstRelease := !r.Greeting().SamplesDraws
	if !isFirstRelease || request.Verb != worker.SampleDraws {
		const smallestTable = 256 << 10
		reply, err = r.process.Ask(ctx, request, limit)
		reply.Prime = request.Verb == worker.Check && !reply.Eager && reply.AllocatedBytes >= smallestTable
		return reply, err
	}

	for _, request.Verb = range []worker.Verb{worker.Load, worker.Check, "sample"} {
		if reply, err = r.process.Ask(ctx, request, limit); err != nil || reply.Status != benchfile.OK {
			return reply, err
		}
	}
	reply.DrawNs = []float64{reply.NsPerUnit()}
	_, err = r.process.Ask(ctx, worker.Request{Verb: worker.Release}, limit)
	return reply, err
}
