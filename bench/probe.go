package bench

import (
	"context"
	"time"

	"github.com/needlebench/needlebench/bench/benchfile"
	"github.com/needlebench/needlebench/bench/internal/worker"
	"github.com/needlebench/needlebench/corpus"
)

// A Probe takes single, quick measurements of one contestant, with the same
// isolation and checking as Run. It is not safe for concurrent use.
type Probe struct{ entrant entrant }

// NewProbe prepares a Probe, which must be closed.
func NewProbe(contestant Contestant) (*Probe, error) {
	stage, err := worker.NewStage()
	if err != nil {
		return nil, err
	}
	return &Probe{entrant{Contestant: contestant, stage: stage, patience: newPatience(), memoryLimit: defaultMemoryLimit}}, nil
}

// Close stops the worker.
func (p *Probe) Close() {
	p.entrant.stop()
	p.entrant.stage.Close()
}

// A Measurement has a time only if its Status is OK.
type Measurement struct {
	Status benchfile.Status
	Detail string
	Ns     float64 // the fastest of the samples
	Bytes  float64 // that the operation had to pass
}

// Measure checks the answer and then takes the given number of short samples.
// Once it has returned the context's error, the Probe can only be closed.
func (p *Probe) Measure(ctx context.Context, w corpus.Workload, op corpus.Op, samples int, timeout time.Duration) (Measurement, error) {
	const sampleTime = 200 * time.Microsecond
	e := &p.entrant
	s, err := stage(ctx, e.stage, corpus.Case{Ops: []corpus.Op{op}, Load: func() (corpus.Workload, error) { return w, nil }})
	if err != nil {
		return Measurement{}, err
	}
	s.timeout = timeout
	callTime, err := e.check(ctx, s, op)
	ns := float64(callTime)
	for ; err == nil && e.ok() && samples > 0; samples-- {
		var reply worker.Reply
		if reply, err = e.sample(ctx, sampleTime); err == nil && e.ok() {
			ns = min(ns, reply.NsPerUnit())
		}
	}
	if err != nil {
		return Measurement{}, err
	}
	return Measurement{e.cell.Status, e.cell.Detail, ns, e.cell.Bytes}, e.release(ctx)
}
