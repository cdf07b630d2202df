package analysis

import (
	"slices"

	"github.com/needlebench/needlebench/internal/units"
	"github.com/needlebench/needlebench/report/internal/results"
)

// An Answer settles one of the comparisons that the suite was made for.
type Answer struct {
	// Label asks the question in a few words, and Question, which says what the Ratios are, heads its plot.
	Label, Question string
	Ratios          []LabelledRatio

	sentences []string
}

// A LabelledRatio is a row of an Answer's plot.
type LabelledRatio struct {
	Label string
	// Mark is that of the cells on either side.
	Mark string
	results.Ratio
}

// answerAll leaves out the questions that the run cannot answer.
func answerAll(set, withAsides *results.Set, front *Front) (answers []Answer) {
	for _, answer := range []Answer{automatonAgainstLoop(set), kmpStyles(withAsides, front), kmpOnStreams(set), cloudflareAgainstOurs(set)} {
		if len(answer.sentences) > 0 {
			answers = append(answers, answer)
		}
	}
	return answers
}

// A duel is two algorithms' cells on the cases in which both can be ranked.
type duel struct {
	set          *results.Set
	mine, theirs []*results.Cell
}

func newDuel(set *results.Set, algorithm, rival string, keep func(*results.Cell) bool) duel {
	d := duel{set: set}
	main := set.Modes()[0]
	for _, c := range set.Cells {
		if c.Algorithm != algorithm || c.Mode != main || !keep(c) || !set.IsRankable(c) {
			continue
		}
		if other := set.Rival(c, rival); other != nil && set.IsRankable(other) {
			d.mine, d.theirs = append(d.mine, c), append(d.theirs, other)
		}
	}
	return d
}

func (d duel) isEmpty() bool        { return len(d.mine) == 0 }
func (d duel) ratio() results.Ratio { return d.set.SpeedRatio(d.mine, d.theirs) }

func (d duel) row(label string) LabelledRatio {
	return LabelledRatio{Label: label, Mark: results.MarkOf(slices.Concat(d.mine, d.theirs)...), Ratio: d.ratio()}
}

// rows has one for the cases of each label.
func (d duel) rows(label func(*results.Cell) string) (rows []LabelledRatio) {
	for _, cells := range results.GroupBy(d.mine, label) {
		part := duel{set: d.set, mine: cells}
		for _, c := range cells {
			part.theirs = append(part.theirs, d.set.Rival(c, d.theirs[0].Algorithm))
		}
		rows = append(rows, part.row(label(cells[0])))
	}
	return rows
}

func corpusName(c *results.Cell) string { return units.Name(c.Corpus) }

func searchesOnePattern(c *results.Cell) bool { return !c.IsCompile() && c.K == 1 }

func isWritten(c *results.Cell) bool { return c.Kind() == results.Real || c.Kind() == results.Own }

func onePatternInWrittenText(c *results.Cell) bool { return searchesOnePattern(c) && isWritten(c) }

func onePatternInAdversarialText(c *results.Cell) bool {
	return searchesOnePattern(c) && c.Kind() == results.Adversarial
}
