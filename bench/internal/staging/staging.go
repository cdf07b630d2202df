// Package staging prepares a case for the workers. It chooses how many draws to
// measure and on what text, works out the right results of each, and puts it
// all on the stage. docs/method.md gives the rules and their reasons.
package staging

import (
	"context"
	"fmt"
	"slices"

	"github.com/needlebench/needlebench/bench/benchfile"
	"github.com/needlebench/needlebench/bench/internal/oracle"
	"github.com/needlebench/needlebench/bench/internal/timed"
	"github.com/needlebench/needlebench/bench/internal/worker"
	"github.com/needlebench/needlebench/corpus"
	"github.com/needlebench/needlebench/internal/interrupt"
	"github.com/needlebench/needlebench/internal/mode"
	"github.com/needlebench/needlebench/internal/operation"
	"github.com/needlebench/needlebench/internal/private"
)

// Settings are the same for all cases of a run.
type Settings struct {
	Rounds int
	// Draws overrides the case's own number, unless it is 0. With 1, a case is
	// its first workload and nothing more.
	Draws int
	// FirstDraw is added to the number of every draw that is timed, for other draws than before.
	FirstDraw int
	// OneHaystack says that some contestant speaks rebar's protocol, and so takes one whole haystack for each start.
	OneHaystack bool
	CacheBytes  int
	// Budgets says that a case's Budget holds.
	Budgets bool
}

// A Case is ready for the workers.
type Case struct {
	ID       benchfile.CaseID
	Contents worker.Contents
	// Hash covers every draw, and FirstHash only the first.
	Hash, FirstHash string
	Notes           []string
	Warnings        []private.Text
	Found           *Found
	ByLines         bool
	// NoMatch says that none of the user's patterns occurs, and Cause what seems to be why.
	NoMatch bool
	Cause   private.Text
	// Matches is how many occurrences the first draw has, if any search runs. Those that overlap, or that the mode drops, count too.
	Matches int
	// CheckBytes is how much of the text checks the first draw's compile.
	CheckBytes int
	Ops        map[corpus.Op]*Operation
}

// An Operation is what to check and time for one op of a Case.
type Operation struct {
	// First is the oracle's answer for the first draw, on all of its text.
	First timed.Answer
	Draws []Draw
	// Texts is how many texts of the case's size each draw goes through.
	Texts int
	// InParts says that the Draws are one choice of patterns, on different parts of a long text.
	InParts bool

	rounds   int
	precede  int // bytes to read before a round's windows, or 0 if the draws have none
	textSize int
}

// A Draw is one choice of patterns, and the text on which it is timed.
type Draw struct {
	worker.Draw
	Number int
	// Scale turns its time into that of the whole text. It is 1 except for a window.
	Scale float64
	Bytes float64 // that one unit must pass, after scaling
	// About lets a user find the draw again.
	About private.Text

	units int // of timing, in one pass over its haystacks
	start int // of its window
}

// Put replaces the stage's case. It gives up when ctx ends, as the oracle can take long.
func Put(ctx context.Context, stage *worker.Stage, c corpus.Case, settings Settings) (*Case, error) {
	staged, err := interrupt.Await(ctx, func() (*Case, error) { return put(stage, c, settings) })
	if err != nil && ctx.Err() == nil {
		err = fmt.Errorf("%s: %w", c.Name, err)
	}
	return staged, err
}

func put(stage *worker.Stage, c corpus.Case, settings Settings) (*Case, error) {
	for _, op := range c.Ops {
		if operation.Named(op).Name == "" {
			return nil, fmt.Errorf("unknown operation %q", op)
		}
	}
	first, err := c.Load()
	if err != nil {
		return nil, err
	}

	plan := newPlan(c, first, settings)
	draws, err := plan.solveDraws()
	if err != nil {
		return nil, err
	}
	staged := &Case{ID: benchfile.CaseID{Corpus: c.Name}, Notes: plan.notes, ByLines: first.ByLines, Ops: map[corpus.Op]*Operation{}}
	staged.ID.N, staged.ID.M, staged.ID.K = first.Size()
	for _, op := range c.Ops {
		staged.Ops[op] = plan.newOperation(op)
	}
	staged.solveFirst(c, first, draws)

	writer := stage.Begin(first)
	staged.FirstHash = writer.Hash()
	for number, draw := range draws {
		written := writer.AddDraw(draw.workload, number == 0)
		for op, part := range draw.parts {
			staged.Ops[op].Draws = append(staged.Ops[op].Draws, Draw{
				Draw:   writer.AddResults(written, part.haystacks, part.perHaystack, part.Units),
				Number: number,
				Scale:  part.scale,
				Bytes:  part.Bytes * part.scale,
				About:  plan.describe(number, draw.workload.Patterns),
				units:  len(part.Units),
				start:  part.start(),
			})
		}
	}
	staged.Hash = writer.Hash()
	staged.Contents, err = writer.Finish()
	return staged, err
}

// solveFirst works out the answers that the results file records.
func (c *Case) solveFirst(source corpus.Case, first corpus.Workload, draws []solvedDraw) {
	whole := draws[0].whole
	if whole == nil && slices.ContainsFunc(source.Ops, isSearch) {
		whole = oracle.Solve(first)
	}
	c.Matches = whole[operation.Count].Occurrences
	if first.WhyNoMatch != nil && source.Expected == nil && !source.BuiltIn && whole != nil {
		c.NoMatch = whole[operation.Count].Value == 0 && !slices.ContainsFunc(draws, solvedDraw.hasMatch)
	}
	if c.NoMatch && c.Matches > 0 {
		c.Cause = private.Plain("the patterns do occur, but the mode leaves none of them: " + mode.Keys(first.Mode))
	} else if c.NoMatch {
		c.Cause = first.WhyNoMatch()
	}
	if source.Kind == corpus.Own && whole != nil {
		var warning private.Text
		if c.Found, warning = describeFound(first, whole); warning.Full != "" {
			c.Warnings = append(c.Warnings, private.Sprintf("%s: %s", source.Name, warning))
		}
	}
	for op, o := range c.Ops {
		o.First = whole[op].Answer
	}
	compile := c.Ops[operation.Compile]
	if compile == nil {
		return
	}
	c.CheckBytes = compileCheckBytes(first)
	if _, given := source.Expected[operation.Compile]; given {
		c.CheckBytes = len(first.Text)
	}
	solved := oracle.Solve(corpus.Workload{Text: first.Text[:c.CheckBytes], Patterns: first.Patterns, Mode: first.Mode})
	compile.First = solved[operation.CountDisjoint].Answer
}

func isSearch(op corpus.Op) bool { return op != operation.Compile }

// compileCheckBytes is no more text than naive could get through quickly, so
// that a slow search does not cost an algorithm its compile cell.
func compileCheckBytes(w corpus.Workload) int {
	const comparisons, leastBytes = 16 << 20, 256
	_, m, k := w.Size()
	return min(len(w.Text), max(leastBytes, comparisons/max(1, m*k)))
}

func (p *plan) describe(number int, patterns [][]byte) (about private.Text) {
	if p.draws == 1 || p.isInParts() {
		return about
	}
	about = private.Sprintf("random choice %d of %d", number+1, p.draws)
	if len(patterns) == 1 {
		about.Full += fmt.Sprintf(", the pattern %.64q", patterns[0])
	}
	return about
}
