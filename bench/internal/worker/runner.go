package worker

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"time"
	"unicode/utf8"

	"github.com/needlebench/needlebench/algorithms"
	"github.com/needlebench/needlebench/bench/benchfile"
	"github.com/needlebench/needlebench/bench/internal/timed"
	"github.com/needlebench/needlebench/corpus"
	"github.com/needlebench/needlebench/internal/engine"
	"github.com/needlebench/needlebench/internal/exam"
	"github.com/needlebench/needlebench/internal/operation"
)

// A runnerWork is one request, for a runner that speaks our protocol.
type runnerWork struct {
	*server
	runner  *engine.Runner
	request Request
}

func (r runnerWork) do() Reply {
	if r.request.Verb == SampleDraws {
		return r.sampleDraws()
	}
	w := r.request.Contents.workload(r.mapping)
	switch r.request.Verb {
	case Load:
		return timeOrFailure(r.compile(w.Patterns))
	case Try:
		return tryPrefixes(w, func(prefix corpus.Workload) Reply {
			if len(prefix.Haystacks) == 0 {
				prefix.Text = withoutCutCharacter(prefix.Text)
			}
			return timeOrFailure(r.timePass(prefix))
		})
	}
	reply, err := r.check(w)
	if err != nil {
		return engineFailure(err)
	}
	return reply
}

func timeOrFailure(elapsed time.Duration, err error) Reply {
	if err != nil {
		return engineFailure(err)
	}
	return Reply{Status: benchfile.OK, Elapsed: elapsed}
}

// search returns what the matcher is built for. For a compile that is the first search of its case that the engine has.
func (r runnerWork) search() string {
	return cmp.Or(r.engine.FirstOf(r.request.Searches...), r.engine.FirstOf(operation.Searches()...))
}

func (r runnerWork) compile(patterns [][]byte) (time.Duration, error) {
	if err := r.runner.SendPatterns(patterns); err != nil {
		return 0, err
	}
	return r.runner.Compile(r.search(), r.request.Contents.Mode, 1)
}

// send leaves the runner with the workload's matcher and haystacks.
func (r runnerWork) send(w corpus.Workload) error {
	if err := r.runner.Prepare(r.search(), r.request.Contents.Mode, w.Patterns); err != nil {
		return err
	}
	r.showProgress()
	return r.runner.SendTexts(haystacks(w))
}

func (r runnerWork) timePass(w corpus.Workload) (time.Duration, error) {
	if err := r.send(w); err != nil {
		return 0, err
	}
	elapsed, _, err := r.runner.Time(0, len(timed.Spans(w)))
	return elapsed, err
}

func (r runnerWork) check(w corpus.Workload) (Reply, error) {
	if r.request.Op == operation.Compile {
		results, err := r.countWithBuilt(w.Patterns, w.Text[:r.request.CheckBytes])
		if err != nil {
			return Reply{}, err
		}
		elapsed, err := r.compile(w.Patterns)
		return Reply{Status: benchfile.OK, Answer: results.Answer, Elapsed: elapsed}, err
	}

	if err := r.send(w); err != nil {
		return Reply{}, err
	}
	start := time.Now()
	results, _, err := r.answer(w)
	reply := Reply{Status: benchfile.OK, Answer: results.Answer, Elapsed: time.Since(start)}

	// That time has the reply's in it, which only a long search with a short result can make up for.
	const long = 100 * time.Millisecond
	isShort := len(w.Haystacks) == 0 && !operation.Named(r.request.Op).Visits()
	if err != nil || isShort && reply.Elapsed > long {
		return reply, err
	}
	r.showProgress()
	reply.Elapsed, _, err = r.runner.Time(0, len(timed.Spans(w)))
	return reply, err
}

// countWithBuilt gives the results by which a compile is checked.
func (r runnerWork) countWithBuilt(patterns [][]byte, text []byte) (results timed.Results, err error) {
	if !slices.ContainsFunc(patterns, func(pattern []byte) bool { return !utf8.Valid(pattern) }) {
		text = withoutCutCharacter(text) // no such pattern can match there
	}
	defer r.showProgress()
	job := engine.Job{Mode: r.request.Contents.Mode, Patterns: patterns, Texts: [][]byte{text}}
	if job.Op = r.engine.FirstOf(operation.CountDisjoint, operation.FindAll, operation.All); job.Op == "" {
		return results, fmt.Errorf("%w: a compile is checked with count-disjoint, find-all or all, and it has none", engine.ErrUnsupported)
	}
	answers, err := r.engine.Answers(context.Background(), job)
	switch {
	case err != nil:
	case job.Op == operation.CountDisjoint:
		results.AddCount(answers[0][0])
	case job.Op == operation.FindAll:
		results.AddCount(len(answers[0]) / engine.NumbersInMatch)
	default:
		results.AddCount(len(exam.Disjoint(exam.Leftmost(exam.Matches(answers[0]), job.Mode))))
	}
	return results, err
}

// withoutCutCharacter mends the end of a text's start, for a library that takes only UTF-8.
func withoutCutCharacter(text []byte) []byte {
	for at := len(text) - 1; at >= max(0, len(text)-utf8.UTFMax); at-- {
		if utf8.RuneStart(text[at]) && !utf8.FullRune(text[at:]) {
			return text[:at]
		}
	}
	return text
}

// answer searches the haystacks that have been sent. Besides the results it
// returns, for each i, the sum that timing the first i of them must give.
func (r runnerWork) answer(w corpus.Workload) (results timed.Results, sums []uint32, err error) {
	results, sums = timed.NewResults(w), []uint32{0}
	op := operation.Named(r.request.Op)
	err = r.runner.Answer(func(answer engine.Answer, sum uint32) {
		addAnswer(&results, op, answer)
		sums = append(sums, sums[len(sums)-1]+sum)
	})
	return results, sums, err
}

func addAnswer(results *timed.Results, op operation.Row, answer engine.Answer) {
	switch op.Result {
	case operation.Number:
		results.AddCount(answer[0])
		return
	case operation.Patterns:
		results.AddWhich(answer)
		return
	}

	var match algorithms.Match
	var visits timed.Visits
	for numbers := range slices.Chunk(answer, engine.NumbersInMatch) {
		match = algorithms.Match{Pattern: numbers[0], Start: numbers[1], End: numbers[2]}
		if op.Name == operation.FindAll {
			visits.TakeInOrder(match)
		} else {
			visits.Take(match)
		}
	}
	if op.Visits() {
		results.AddVisits(visits)
	} else {
		results.AddMatch(match, len(answer) > 0)
	}
}
