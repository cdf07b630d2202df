package analysis

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/needlebench/needlebench/bench/benchfile"
	"github.com/needlebench/needlebench/internal/mode"
	"github.com/needlebench/needlebench/internal/names"
	"github.com/needlebench/needlebench/internal/units"
	"github.com/needlebench/needlebench/report/internal/results"
)

// An Analysis is all the conclusions from one machine's results.
type Analysis struct {
	// Front is nil if the run has none of it.
	Front      *Front
	Rankings   []Ranking
	Growths    []Growth
	Answers    []Answer
	Crossovers []Crossover
	Verdict    Verdict
}

// A Verdict is those conclusions in words, in the order in which they are shown.
type Verdict struct {
	// Opening is what must be known first: faults, and for a user's text, what was searched and what to use.
	Opening []Line
	// Choice follows the Front, and says which of its matchers to use.
	Choice []Line
	Jobs   JobTable
	// Findings need a place on the screen, and the page has room for the other Answers.
	Findings, Answers []Line
	// Trust says how far the figures hold.
	Trust []Line
}

// Lines returns all of it but the jobs.
func (v Verdict) Lines() []Line {
	return slices.Concat(v.Opening, v.Choice, v.Findings, v.Answers, v.Trust)
}

// Analyze takes the baseline that was asked for, or "".
func Analyze(whole *results.Set, baseline string) Analysis {
	set := whole.WithoutAsides()
	a := Analysis{Front: newFront(set), Rankings: rankAll(set, baseline), Growths: fitAll(set), Crossovers: findCrossovers(set)}
	a.Answers = answerAll(set, whole, a.Front)
	a.Verdict = Verdict{
		Opening: a.opening(set), Jobs: newJobTable(a.Jobs(), cmp.Or(baseline, benchfile.DefaultBaseline)),
		Findings: superlinear(set, a.Growths), Trust: a.trust(set),
	}
	a.addAnswers(set)
	return a
}

// Jobs returns the rankings that the verdict gives.
func (a Analysis) Jobs() []Ranking {
	return results.Filter(a.Rankings, func(r Ranking) bool { return r.Main })
}

func (a Analysis) ownJobs() []Ranking {
	return results.Filter(a.Jobs(), func(r Ranking) bool { return r.topic == ownTitle })
}

func (a Analysis) opening(set *results.Set) (lines []Line) {
	if set.Partial {
		lines = statement("PARTIAL", "The run was cut short, so this covers only what was measured.")
	}
	lines = slices.Concat(lines, searched(set), missed(set), faults(set),
		explainedFailures(set, "WRONG ANSWERS", benchfile.Wrong), explainedFailures(set, "CRASHED", benchfile.Crashed))
	if !slices.ContainsFunc(set.Cells, (*results.Cell).OK) {
		lines = append(lines, explainedFailures(set, "Unsupported", benchfile.Unsupported)...)
	}
	if own := a.ownJobs(); len(own) > 0 {
		lines = append(lines, statement("Use", a.recommend(own[0])...)...)
	}
	if a.Front == nil {
		lines = append(lines, usersRanks(set, a.Jobs())...)
	}
	return append(lines, stalls(set)...)
}

func (a *Analysis) addAnswers(set *results.Set) {
	var lines, choices []Line
	own := a.ownJobs()
	if len(own) > 0 {
		lines = slices.Concat(pointToPositions(own), own[0].estimates())
	}
	for _, option := range mode.On(set.Modes()[0]) {
		lines = append(lines, whoNeedsHelp(set, option)...)
	}
	lines = append(lines, whoStreams(set)...)
	if len(a.Jobs()) == len(own) || len(a.Jobs()) == 1 { // among many jobs, one sweep says little
		lines = append(lines, crossoverLines(a.Crossovers)...)
	}
	choice := a.Front.choice()
	for _, answer := range a.Answers {
		switch {
		case answer.Label == choiceLabel && len(own) > 0: // the advice on the user's text says more
		case answer.Label == choiceLabel:
			choice = append(choice, answer.sentences...)
		case answer.Label == stylesLabel && a.Front != nil:
			choices = statement(answer.Label, answer.sentences...)
		default:
			lines = append(lines, statement(answer.Label, answer.sentences...)...)
		}
	}
	if a.Front != nil {
		choices = append(usersRanks(set, a.Jobs()), choices...)
	}
	for i, paragraph := range choice {
		if a.Verdict.Choice = append(a.Verdict.Choice, Line{Text: paragraph}); i == 0 {
			a.Verdict.Choice[0].Label = choiceLabel
		}
	}
	a.Verdict.Choice, a.Verdict.Answers = append(a.Verdict.Choice, choices...), append(lines, limitsReached(set)...)
}

// whoNeedsHelp says how the contestants met an option of the mode.
func whoNeedsHelp(set *results.Set, option mode.Option) []Line {
	var own, sentences []string
	for _, a := range set.Algorithms {
		if option.IsOn(results.Native(a, set.Modes()[0])) {
			own = append(own, Called(a.Name))
		}
	}
	if len(own) > 0 {
		sentences = append(sentences, fmt.Sprintf("That is built into %s.", units.List(own, 4)))
	}
	if len(own) < len(set.Algorithms) {
		sentences = append(sentences, fmt.Sprintf("A Go matcher with no such option %s.", option.Otherwise))
	}
	return statement(units.Capital(option.Phrase), sentences...)
}

// whoStreams does the same for a run whose texts all come in pieces.
func whoStreams(set *results.Set) []Line {
	in := set.Modes()[0]
	if in.Chunk == 0 {
		return nil
	}
	timed := results.Filter(set.Cells, func(c *results.Cell) bool { return c.OK() && !c.IsCompile() && c.Mode == in })
	own := results.Distinct(results.Filter(timed, func(c *results.Cell) bool { return c.OwnStream }),
		results.ByAlgorithm)
	var sentences []string
	if len(own) > 0 {
		sentences = append(sentences, fmt.Sprintf("That is built into %s.", units.List(names.Of(own, Called), 4)))
	}
	if len(own) < len(results.Distinct(timed, results.ByAlgorithm)) {
		sentences = append(sentences,
			"Any other Go matcher searches the end of each piece again with the next, inside its time.")
	}
	return statement("Pieces of "+mode.PieceSize(in), sentences...)
}
