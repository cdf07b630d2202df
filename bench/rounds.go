package bench

import (
	"context"
	"math/rand/v2"
	"time"

	"github.com/needlebench/needlebench/bench/benchfile"
	"github.com/needlebench/needlebench/bench/internal/staging"
	"github.com/needlebench/needlebench/corpus"
)

// rounds measure one operation after another. In each round every contestant
// takes one sample of the same draws, in a fresh random order, so that whatever
// the machine does falls on all alike.
//
// Round r runs in the workers of block r mod blocks. Two blocks share no
// process, no layout and, where there are enough, no draw.
type rounds struct {
	sampling
	programs      []*program
	count, blocks int
	order         *rand.Rand
	baseline      string
}

// A role is why a cell is measured.
type role int

const (
	asResult  role = iota
	asTwin         // a contestant again, in other processes
	asReading      // just reading the text
)

// A series is a cell, and its samples so far.
type series struct {
	*cell
	role    role
	out     *output
	samples []sample
}

// measure checks and times an operation, and writes each line as soon as it is known.
func (r *rounds) measure(ctx context.Context, current *currentCase, op corpus.Op, timeReading bool, advance func(fraction float64)) error {
	var all []*series
	for _, p := range r.programs {
		for _, c := range p.contestants {
			all = append(all, &series{cell: newCell(c, current, op), role: asResult, out: &p.out})
		}
	}
	keptBlocks := blocksToKeep(len(all)+len(r.programs), current)
	if current.budget > 0 && op != corpus.Compile {
		if err := r.fitBudget(ctx, all, current.budget, keptBlocks); err != nil {
			return err
		}
	}
	for _, p := range r.programs {
		all = append(all, &series{cell: newCell(p.twinAmong(all), current, op), role: asTwin, out: &p.out})
	}
	checking := checkingInRounds(current.Ops[op])
	progress := func(roundsDone float64) { advance(roundsDone / (checking + float64(r.count))) }
	for i, s := range all {
		if err := r.check(ctx, s); err != nil {
			return err
		}
		s.contestant.stopFrom(keptBlocks)
		progress(checking * float64(i+1) / float64(len(all)))
	}
	if timeReading {
		p := r.programs[0]
		all = append(all, &series{cell: newCell(p.twin, current, op), role: asReading, out: &p.out})
	}
	for number := range r.count {
		round := current.Ops[op].Round(number)
		for done, i := range r.order.Perm(len(all)) {
			if err := r.takeSample(ctx, all[i], round, number%r.blocks); err != nil {
				return err
			}
			all[i].contestant.stopFrom(keptBlocks)
			progress(checking + float64(number) + float64(done+1)/float64(len(all)))
		}
	}
	for _, s := range all {
		s.finish()
	}
	return nil
}

// checkingInRounds guesses how long checking takes. It crosses the whole text,
// where a round may cross only windows.
func checkingInRounds(operation *staging.Operation) float64 {
	var share float64
	for _, draw := range operation.Round(0).Draws {
		share += 1 / draw.Scale
	}
	const overhead = 2 // a round also starts workers, and fetches the text
	return max(1, 1/(overhead*share))
}

// fitBudget tries every cell, and marks as estimated those that are not worth their time.
func (r *rounds) fitBudget(ctx context.Context, all []*series, budget time.Duration, keptBlocks int) error {
	var forecasts []forecast
	for _, s := range all {
		p, err := s.contestant.worker(ctx, 0)
		if err != nil {
			return err
		}
		f, err := s.forecast(ctx, p, r.count)
		if err != nil {
			return err
		}
		if err := release(ctx, p); err != nil {
			return err
		}
		s.contestant.stopFrom(keptBlocks)
		if s.ok() {
			f.isBaseline = s.contestant.Name == r.baseline
			forecasts = append(forecasts, f)
		}
	}
	for _, f := range chooseEstimates(forecasts, budget) {
		f.markEstimated()
	}
	return nil
}

// blocksToKeep returns how many blocks' workers stay alive between samples.
// Starting one costs time, and keeping one costs memory.
func blocksToKeep(contestants int, current *currentCase) int {
	const maxWorkers, largeCase = 120, 64 << 20
	if current.Contents.Size > largeCase {
		return 0
	}
	return maxWorkers / contestants
}

func (r *rounds) check(ctx context.Context, s *series) error {
	if s.ok() {
		p, err := s.contestant.worker(ctx, 0)
		if err != nil {
			return err
		}
		if err := s.check(ctx, p); err != nil {
			return err
		}
		if err := release(ctx, p); err != nil {
			return err
		}
	}
	if s.role == asResult {
		s.out.record(benchfile.Record{Cell: &s.Cell})
	}
	return nil
}

func (r *rounds) takeSample(ctx context.Context, s *series, round staging.Round, block int) error {
	if !s.ok() {
		return nil
	}
	p, err := s.contestant.worker(ctx, block)
	if err != nil {
		return err
	}
	taken, err := r.take(ctx, s.cell, p, round, s.role == asReading)
	if err != nil {
		return err
	}
	s.samples = append(s.samples, taken)
	if s.role == asResult && s.ok() {
		s.out.sample(s.cell, taken)
	} else if s.role == asResult {
		s.out.record(benchfile.Record{Cell: &s.Cell})
	}
	return s.out.err
}

// finish writes what needs all of the samples.
func (s *series) finish() {
	if !s.ok() {
		return
	}
	var ns []float64
	for _, taken := range s.samples {
		ns = append(ns, taken.ns)
	}
	switch {
	case s.role == asTwin:
		s.out.record(benchfile.Record{Twin: timings(s.Name, ns)})
	case s.role == asReading:
		name := benchfile.Name{Op: string(s.op), CaseID: s.current.ID}
		s.out.record(benchfile.Record{Reading: timings(name.String(), ns)})
	case s.Draws > 1:
		s.out.record(benchfile.Record{Draws: timings(s.Name, s.timeOfEachDraw())})
	}
}

// timeOfEachDraw averages the samples of a draw that was dealt more than once.
func (s *series) timeOfEachDraw() []float64 {
	sums, counts := make([]float64, s.Draws), make([]float64, s.Draws)
	for _, taken := range s.samples {
		for number, ns := range taken.drawNs {
			sums[number] += ns
			counts[number]++
		}
	}
	for number := range sums {
		sums[number] /= counts[number]
	}
	return sums
}
