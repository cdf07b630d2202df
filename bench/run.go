package bench

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"runtime/debug"
	"slices"
	"time"

	"github.com/needlebench/needlebench/bench/benchfile"
	"github.com/needlebench/needlebench/bench/internal/worker"
	"github.com/needlebench/needlebench/corpus"
)

type session struct {
	Config
	stage  *worker.Stage
	sides  []*side
	order  *rand.Rand
	hashes map[benchfile.CaseID]string
	done   map[benchfile.Name]bool
	noted  map[string]bool
}

func run(ctx context.Context, config Config, sides []*side) error {
	config.Count = cmp.Or(config.Count, config.Plan.Count, defaultCount)
	config.SampleTime = cmp.Or(config.SampleTime, defaultSampleTime)
	config.MemoryLimit = cmp.Or(config.MemoryLimit, defaultMemoryLimit)
	if config.Progress == nil {
		config.Progress = func(int, int, string) {}
	}
	if len(config.Contestants) == 0 {
		return errors.New("there are no contestants")
	}
	stage, err := worker.NewStage()
	if err != nil {
		return err
	}
	defer stage.Close()
	s := &session{config, stage, sides, rand.New(rand.NewPCG(config.Seed, 0)),
		map[benchfile.CaseID]string{}, map[benchfile.Name]bool{}, map[string]bool{}}
	for _, side := range sides {
		defer side.close()
		if err := side.open(ctx, config, stage); err != nil {
			return err
		}
	}
	for _, note := range config.Plan.Notes {
		s.note(note)
	}
	cases := config.shardCases()
	for i, c := range cases {
		s.Progress(i, len(cases), c.Name)
		if err := s.measureCase(ctx, c); err != nil {
			return err
		}
	}
	s.Progress(len(cases), len(cases), "")
	s.record(benchfile.Record{End: true})
	return s.outputError()
}

func (c Config) shardCases() (cases []corpus.Case) {
	for i, one := range c.Plan.Cases {
		if c.Shards == 0 || i%c.Shards == c.Shard-1 {
			cases = append(cases, one)
		}
	}
	return cases
}

func (s *session) record(r benchfile.Record) {
	for _, side := range s.sides {
		side.out.record(r)
	}
}

func (s *session) note(text string) {
	if !s.noted[text] {
		s.noted[text] = true
		s.record(benchfile.Record{Note: fmt.Sprintf("%.1000s", text)})
	}
}

func (s *session) outputError() (err error) {
	for _, side := range s.sides {
		err = cmp.Or(err, side.out.err)
	}
	return err
}

func (s *session) measureCase(ctx context.Context, c corpus.Case) error {
	debug.FreeOSMemory() // reading the plan may have left a large text behind
	current, err := stage(ctx, s.stage, c)
	if err != nil {
		return err
	}
	debug.FreeOSMemory() // the workers map their own copy, and no collection should run beside them
	current.timeout = cmp.Or(s.Timeout, cmp.Or(s.Plan.Timeout, defaultTimeout)*time.Duration(max(1, current.layout.Text>>24)))
	s.makeUnique(current)
	if current.warning != "" {
		s.note(c.Name + ": " + current.warning)
	}
	s.record(benchfile.Record{Case: &benchfile.Case{
		Kind: string(c.Kind), About: fmt.Sprintf("%.1000s", c.About), Hash: current.hash, TimeoutNs: int64(current.timeout),
	}})
	for _, op := range c.Ops {
		if key := (benchfile.Name{Op: string(op), CaseID: current.id}); !s.done[key] {
			s.done[key] = true
			if err := s.measureOp(ctx, current, op); err != nil {
				return err
			}
		}
	}
	for _, side := range s.sides {
		for _, e := range side.all() {
			if err := e.release(ctx); err != nil {
				return err
			}
		}
	}
	return nil
}

// makeUnique numbers a case whose name and sizes another workload has taken.
func (s *session) makeUnique(current *staged) {
	name := current.id.Corpus
	for number := 2; cmp.Or(s.hashes[current.id], current.hash) != current.hash; number++ {
		current.id.Corpus = fmt.Sprintf("%s (%d)", name, number)
	}
	s.hashes[current.id] = current.hash
}

// A turn is an entrant's place in the rounds.
type turn struct {
	*entrant
	side *side
}

func (s *session) measureOp(ctx context.Context, current *staged, op corpus.Op) error {
	var turns []turn
	for _, side := range s.sides {
		for _, e := range side.all() {
			if _, err := e.check(ctx, current, op); err != nil {
				return err
			}
			side.recordCell(e)
			turns = append(turns, turn{e, side})
		}
		side.twinNs = nil
	}
	for range s.Count {
		turns = slices.DeleteFunc(turns, func(t turn) bool { return !t.ok() })
		s.order.Shuffle(len(turns), func(i, j int) { turns[i], turns[j] = turns[j], turns[i] })
		for _, t := range turns {
			reply, err := t.sample(ctx, s.SampleTime)
			switch {
			case err != nil:
				return err
			case !t.ok():
				t.side.recordCell(t.entrant)
			case t.entrant == t.side.twin:
				t.side.twinNs = append(t.side.twinNs, math.Round(reply.NsPerUnit()*100)/100)
			default:
				t.side.out.sample(t.entrant, reply)
			}
		}
		if err := s.outputError(); err != nil {
			return err
		}
	}
	for _, side := range s.sides {
		side.recordTwin()
	}
	return nil
}
