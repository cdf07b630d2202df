package bench

import (
	"slices"

	"github.com/needlebench/needlebench/bench/benchfile"
	"github.com/needlebench/needlebench/corpus"
)

// A pastCase is one that has been measured, under the name that it got.
type pastCase struct {
	corpus.Case
	id   benchfile.CaseID
	ops  []corpus.Op // that no earlier case had measured
	late map[identity][]corpus.Op
}

// measureAgain adds batches of blocks for as long as the caller names cells.
func (r *runner) measureAgain() {
	if r.Again == nil {
		return
	}
	// So many blocks make checking a small part of a batch. A pair of programs takes twice the linking.
	blocksInBatch := 2 * defaultCount / len(r.rounds.programs)
	const drawsApart = 1 << 20 // more than a case can have
	firstBlock := r.rounds.blocks
	r.rounds.count, r.rounds.blocks, r.settings.Rounds = blocksInBatch, blocksInBatch, blocksInBatch
	for batch := 1; r.err == nil; batch++ {
		r.rounds.wanted = map[benchfile.Name]bool{}
		for _, name := range r.Again() {
			r.rounds.wanted[name] = true
		}
		if len(r.rounds.wanted) == 0 {
			return
		}

		for _, p := range r.rounds.programs {
			p.stopWorkers()
			p.relink(blocksInBatch, firstBlock)
		}
		r.record(benchfile.Record{More: &benchfile.More{FirstBlock: firstBlock}})
		if r.Precision > 0 {
			r.rounds.waiting.bePatient()
		}
		r.settings.FirstDraw = batch * drawsApart
		for _, c := range r.past {
			r.measureMoreOf(c)
		}
		firstBlock += blocksInBatch
	}
}

func (r *runner) measureMoreOf(c pastCase) {
	isWanted := func(op corpus.Op) bool {
		for name := range r.rounds.wanted {
			if name.Op == op && name.CaseID == c.id {
				return true
			}
		}
		return false
	}
	if r.err != nil || !slices.ContainsFunc(c.ops, isWanted) {
		return
	}
	current := r.stageCase(c.Case)
	if current == nil {
		return
	}
	current.ID, current.budget = c.id, 0
	current.late = c.late // its searches may not be measured again
	for _, op := range c.ops {
		if isWanted(op) {
			r.rounds.measure(current, op, false, func(float64) {})
		}
	}
}
