package bench

import (
	"math/rand/v2"

	"github.com/needlebench/needlebench/bench/benchfile"
	"github.com/needlebench/needlebench/bench/internal/staging"
	"github.com/needlebench/needlebench/corpus"
	"github.com/needlebench/needlebench/internal/memory"
	"github.com/needlebench/needlebench/internal/operation"
	"github.com/needlebench/needlebench/internal/trait"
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
	// wanted is set in a further batch, which adds only samples, and only to these cells.
	wanted map[benchfile.Name]bool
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
	samples []sample
}

// measure checks and times an operation, and writes each line as soon as it is known.
func (r *rounds) measure(current *currentCase, op corpus.Op, timeReading bool, advance func(fraction float64)) {
	isFirstBatch := r.wanted == nil
	var all []*series
	for _, p := range r.programs {
		for _, c := range p.contestants {
			name := benchfile.Name{Op: op, CaseID: current.ID, Algorithm: c.Name}
			if c.takesPart(current, op) && (isFirstBatch || r.wanted[name]) {
				all = append(all, &series{cell: newCell(c, current, op), role: asResult})
			}
		}
	}
	keptBlocks := blocksToKeep(len(all)+len(r.programs), current)
	if current.budget > 0 && op != operation.Compile {
		r.fitBudget(all, current, keptBlocks)
	}
	for _, p := range r.programs {
		if isFirstBatch {
			all = append(all, &series{cell: newCell(p.twinAmong(all), current, op), role: asTwin})
		}
	}

	checking := checkingInRounds(current.Ops[op])
	progress := func(roundsDone float64) { advance(roundsDone / (checking + float64(r.count))) }
	for i, s := range all {
		if s.ok() {
			s.check()
			if s.role == asResult && isFirstBatch {
				s.watch()
			}
			s.contestant.release()
			s.contestant.stopFrom(keptBlocks)
		}
		if s.role == asResult && (isFirstBatch || !s.ok()) {
			s.write()
		}
		progress(checking * float64(i+1) / float64(len(all)))
	}

	if timeReading {
		all = append(all, &series{cell: newCell(r.programs[0].twin, current, op), role: asReading})
	}
	for number := range r.count {
		round := current.Ops[op].Round(number)
		for done, i := range r.order.Perm(len(all)) {
			if all[i].ok() {
				r.takeSample(all[i], round, number%r.blocks)
				all[i].contestant.stopFrom(keptBlocks)
			}
			progress(checking + float64(number) + float64(done+1)/float64(len(all)))
		}
	}
	for _, s := range all {
		if isFirstBatch {
			s.finish()
		}
	}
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
func (r *rounds) fitBudget(all []*series, current *currentCase, keptBlocks int) {
	var forecasts []forecast
	for _, s := range all {
		f := s.forecast(r.count)
		s.contestant.stopFrom(keptBlocks)
		if s.ok() {
			f.isBaseline = s.contestant.Name == r.baseline
			f.isOurs = s.contestant.Name == trait.Ours
			f.isSpared = !f.passesEach && !current.isUsersOwn
			if s.contestant.Name == s.contestant.twin.Name {
				f.cost *= 2
			}
			forecasts = append(forecasts, f)
		}
	}
	for _, f := range chooseEstimates(forecasts, current.budget) {
		f.markEstimated()
	}
}

// blocksToKeep returns how many blocks' workers stay alive between samples.
// Starting one costs time, and keeping one costs memory.
func blocksToKeep(contestants int, current *currentCase) int {
	const maxWorkers, largeCase, idleWorker = 200, 64 << 20, 12 << 20
	if current.Contents.Size > largeCase {
		return 0
	}
	return min(maxWorkers, memory.Limit()/3/idleWorker) / contestants
}

func (r *rounds) takeSample(s *series, round staging.Round, block int) {
	s.samples = append(s.samples, r.take(s.cell, block, round, s.role == asReading))
	if s.role == asResult && s.ok() {
		s.writeSample(s.samples[len(s.samples)-1])
	} else if s.role == asResult {
		s.write()
	}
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
		s.contestant.write(benchfile.Record{Twin: timings(s.Name, ns)})
	case s.role == asReading:
		name := benchfile.Name{Op: s.op, CaseID: s.current.ID}
		s.contestant.write(benchfile.Record{Reading: timings(name.String(), ns)})
	case s.Draws > 1:
		s.contestant.writeDraws(s.Name, s.timeOfEachDraw())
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
