package bench

import (
	"context"
	"fmt"
	"path/filepath"
	"slices"
	"time"

	"github.com/needlebench/needlebench/bench/benchfile"
	"github.com/needlebench/needlebench/bench/internal/machine"
	"github.com/needlebench/needlebench/bench/internal/worker"
)

// A side is one binary's contestants, and the file that their results go to.
type side struct {
	executable string
	out        output
	entrants   []*entrant
	twin       *entrant // one of them again, in a second process
	twinNs     []float64
}

// preferredTwin runs every case at a middling speed.
const preferredTwin = "kmp-length"

func (s *side) open(ctx context.Context, config Config, stage *worker.Stage) error {
	patience := newPatience()
	enter := func(c Contestant) *entrant {
		return &entrant{Contestant: c, executable: s.executable, stage: stage, patience: patience, memoryLimit: config.MemoryLimit}
	}
	s.twin = enter(config.Contestants[0])
	if err := s.twin.start(ctx); err != nil {
		return err
	}
	record := benchfile.Run{
		Format: benchfile.Format, Version: config.Version, Started: time.Now().UTC().Format(time.RFC3339),
		Machine: machine.Describe(), Seed: config.Seed,
	}
	if config.Shards > 0 {
		record.Shard = fmt.Sprintf("%d/%d", config.Shard, config.Shards)
	}
	s.out.header(record)
	known, engines := s.twin.process.Algorithms, 0
	for _, c := range config.Contestants {
		var description benchfile.Algorithm
		if c.Command != nil {
			description = benchfile.Algorithm{Name: c.Name, Summary: "engine " + filepath.Base(c.Command[0]), Style: len(known) + engines}
			engines++
		} else if at := slices.IndexFunc(known, func(a benchfile.Algorithm) bool { return a.Name == c.Name }); at >= 0 {
			description = known[at]
		} else {
			s.out.record(benchfile.Record{Note: fmt.Sprintf("skipped %s: the binary has no such algorithm", c.Name)})
			continue
		}
		s.out.record(benchfile.Record{Algorithm: &description})
		if s.entrants = append(s.entrants, enter(c)); len(s.entrants) == 1 || c.Name == preferredTwin {
			s.twin.Contestant = c
		}
	}
	if len(s.entrants) == 0 {
		return fmt.Errorf("the binary %s has none of the chosen algorithms", s.executable)
	}
	return s.out.err
}

func (s *side) all() []*entrant { return append(slices.Clip(s.entrants), s.twin) }

func (s *side) close() {
	for _, e := range s.all() {
		e.stop()
	}
}

func (s *side) recordCell(e *entrant) {
	if e != s.twin {
		s.out.record(benchfile.Record{Cell: &e.cell})
	}
}

func (s *side) recordTwin() {
	if s.twin.ok() {
		s.out.record(benchfile.Record{Twin: &benchfile.Timings{Name: s.twin.cell.Name, Ns: s.twinNs}})
	}
}
