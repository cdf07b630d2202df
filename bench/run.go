package bench

import (
	"cmp"
	"context"
	"fmt"
	"math/rand/v2"
	"runtime/debug"
	"slices"
	"time"

	"github.com/needlebench/needlebench/bench/benchfile"
	"github.com/needlebench/needlebench/bench/internal/machine"
	"github.com/needlebench/needlebench/bench/internal/quiet"
	"github.com/needlebench/needlebench/bench/internal/sampler"
	"github.com/needlebench/needlebench/bench/internal/staging"
	"github.com/needlebench/needlebench/bench/internal/worker"
	"github.com/needlebench/needlebench/corpus"
	"github.com/needlebench/needlebench/internal/mode"
	"github.com/needlebench/needlebench/internal/names"
	"github.com/needlebench/needlebench/internal/operation"
	"github.com/needlebench/needlebench/internal/private"
)

// A runner takes a plan's cases in turn.
type runner struct {
	Config
	session
	stage    *worker.Stage
	settings staging.Settings
	rounds   rounds

	// firstHashes has the workload that each name stands for, and measured the hash of each operation's draws.
	firstHashes map[benchfile.CaseID]string
	measured    map[benchfile.Name]string
	said        map[private.Text]bool
	past        []pastCase
	// Progress counts each operation of a workload as a case, as the report does.
	done, total int
}

// run needs a config with its defaults filled in.
func run(ctx context.Context, config Config, programs []*program) error {
	if _, err := sampler.CheckClock(quiet.ThisCore{}); err != nil {
		return err
	}
	stage, err := worker.NewStage()
	if err != nil {
		return err
	}
	defer stage.Close()
	r := newRunner(config, stage, programs)
	r.ctx = ctx
	description := r.describeRun()
	for _, p := range programs {
		p.connect(&r.session, stage)
		defer p.stopWorkers()
	}
	contestants, err := config.contestantsOf(programs)
	if err = cmp.Or(r.err, err); err != nil {
		return err
	}
	for _, p := range programs {
		p.open(contestants, description)
		r.settings.OneHaystack = r.settings.OneHaystack || slices.ContainsFunc(p.contestants, (*contestant).speaksRebar)
	}
	r.warn(config.Plan.Warnings...)
	r.note(config.Plan.Notes...)
	cases := config.shardCases()
	for _, c := range cases {
		r.total += len(c.Ops)
	}
	for _, c := range cases {
		if r.err != nil {
			return r.err
		}
		r.measureCase(c)
	}
	r.Progress(r.total, r.total, "")
	r.measureAgain()
	if note := r.rounds.waiting.stallNote(); note != "" {
		r.note(private.Plain(note))
	}
	r.record(benchfile.Record{End: true})
	return r.err
}

func newRunner(config Config, stage *worker.Stage, programs []*program) *runner {
	return &runner{
		Config: config,
		stage:  stage,
		settings: staging.Settings{
			Rounds:     config.Count,
			Draws:      config.Draws,
			CacheBytes: machine.CacheBytes(),
			Budgets:    len(programs) == 1, // both sides of a comparison need the same cells
		},
		rounds: rounds{
			sampling: sampling{duration: config.SampleTime, waiting: newWaitBudget(), findsHot: config.Precision > 0},
			programs: programs,
			count:    config.Count,
			baseline: cmp.Or(config.Baseline, benchfile.DefaultBaseline),
			blocks:   config.blocks(),
			order:    rand.New(rand.NewPCG(config.Seed, 0)),
		},
		firstHashes: map[benchfile.CaseID]string{},
		measured:    map[benchfile.Name]string{},
		said:        map[private.Text]bool{},
	}
}

func (r *runner) describeRun() benchfile.Run {
	description := benchfile.Run{
		Format: benchfile.Format, Version: r.Version, Started: time.Now().UTC().Format(time.RFC3339),
		Machine: machine.Describe(), Seed: r.Seed, Blocks: r.rounds.blocks, CacheBytes: r.settings.CacheBytes, Baseline: r.Baseline,
		Precision: r.Precision, CachedReading: machine.CachedReading(), Command: shortened(r.Command),
	}
	if r.isPaired() {
		description.Pair = fmt.Sprintf("%x", rand.Uint64())
	}
	if r.Shards > 0 {
		description.Shard = fmt.Sprintf("%d/%d", r.Shard, r.Shards)
	}
	return description
}

func (r *runner) record(record benchfile.Record) {
	r.recordEither(func(bool) benchfile.Record { return record })
}

func (r *runner) recordEither(record func(isFull bool) benchfile.Record) {
	for _, p := range r.rounds.programs {
		p.writeEither(record)
	}
}

func (r *runner) note(texts ...private.Text) {
	r.sayOnce(texts, func(text string) benchfile.Record { return benchfile.Record{Note: text} })
}

func (r *runner) warn(texts ...private.Text) {
	r.sayOnce(texts, func(text string) benchfile.Record { return benchfile.Record{Warning: text} })
}

func (r *runner) sayOnce(texts []private.Text, as func(string) benchfile.Record) {
	for _, text := range texts {
		if !r.said[text] {
			r.said[text] = true
			r.recordEither(func(isFull bool) benchfile.Record { return as(shortened(text.Form(isFull))) })
		}
	}
}

// stageCase returns nil if the session has failed.
func (r *runner) stageCase(c corpus.Case) *currentCase {
	debug.FreeOSMemory() // reading the plan may have left a large text behind
	staged, err := staging.Put(r.ctx, r.stage, c, r.settings)
	if err != nil {
		r.fail(err)
		return nil
	}
	debug.FreeOSMemory() // the workers map their own copy, and no collection should run beside them

	current := newCurrentCase(staged, r.timeoutFor(c, staged.Contents.Text), r.MemoryLimit)
	current.suiteAnswers, current.isUsersOwn, current.isBuiltIn = c.Expected, c.Kind == corpus.Own, c.BuiltIn
	if r.settings.Budgets {
		current.budget = c.Budget
	}
	return current
}

func (r *runner) measureCase(c corpus.Case) {
	r.Progress(r.done, r.total, c.Name)
	current := r.stageCase(c)
	if current == nil {
		return
	}
	r.makeUnique(current.Case)
	r.warn(current.Warnings...)
	r.note(names.Of(current.Notes, private.Plain)...)
	r.recordEither(func(isFull bool) benchfile.Record {
		return benchfile.Record{Case: &benchfile.Case{
			Kind: string(c.Kind), About: shortened(c.About.Form(isFull)), Hash: current.Hash, TimeoutNs: int64(current.timeout),
			Mode: mode.Keys(current.Contents.Mode), ByLines: current.ByLines,
			NoMatch: current.NoMatch, Cause: current.Cause.Form(isFull), Found: current.Found.Form(isFull),
		}}
	})

	// compile comes last, as it counts the tables that the searches build.
	ops := slices.DeleteFunc(slices.Clone(c.Ops), func(op corpus.Op) bool { return op == operation.Compile })
	if len(ops) < len(c.Ops) {
		ops = append(ops, operation.Compile)
	}
	past := pastCase{Case: c, id: current.ID, late: current.late}
	for i, op := range ops {
		if i > 0 {
			r.Progress(r.done, r.total, c.Name)
		}
		r.done++

		key := benchfile.Name{Op: op, CaseID: current.ID}
		if r.measured[key] != "" {
			continue
		}
		r.measured[key] = current.Hash
		past.ops = append(past.ops, op)
		r.rounds.measure(current, op, r.timesReading(c.Kind, op), r.CaseProgress)
	}
	r.past = append(r.past, past)
}

// timesReading reports whether a verdict will stand beside the speed of just reading.
func (r *runner) timesReading(kind corpus.Kind, op corpus.Op) bool {
	return (kind == corpus.Real || kind == corpus.Own) && op != operation.Compile && !r.isPaired()
}

func (r *runner) isPaired() bool { return len(r.rounds.programs) > 1 }

// makeUnique numbers a case whose name and sizes another workload has taken, or
// for one of its operations, other draws.
func (r *runner) makeUnique(staged *staging.Case) {
	isTaken := func() bool {
		for op := range staged.Ops {
			if hash := r.measured[benchfile.Name{Op: op, CaseID: staged.ID}]; hash != "" && hash != staged.Hash {
				return true
			}
		}
		hash := r.firstHashes[staged.ID]
		return hash != "" && hash != staged.FirstHash
	}
	name := staged.ID.Corpus
	for number := 2; isTaken(); number++ {
		staged.ID.Corpus = fmt.Sprintf("%s (%d)", name, number)
	}
	r.firstHashes[staged.ID] = staged.FirstHash
}
