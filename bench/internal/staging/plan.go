package staging

import (
	"cmp"
	"fmt"

	"github.com/needlebench/needlebench/bench/internal/timed"
	"github.com/needlebench/needlebench/corpus"
	"github.com/needlebench/needlebench/internal/operation"
)

const (
	// workBudget is about how much text a one-pattern search crosses for one cell.
	workBudget = 256 << 20
	// compileCost is the text that takes as long to search as one pattern byte to compile.
	compileCost = 1024

	// Every default number of draws is a multiple of this, the default number of rounds.
	drawStep = 6
	// Patterns from real text differ most, and SMART draws 500 of them.
	maxRealDraws      = 480
	maxGeneratedDraws = 96
	// A draw is dear for a runner that starts anew, and for a compile, which hardly varies.
	maxDearDraws = 24

	// Draws that bring their own text share this much room by default, and never pass the limit.
	ownTextsBudget, ownTextsLimit = 16 << 20, 256 << 20

	// unlearnable is more text than a branch predictor can learn.
	unlearnable = 512 << 10
	// learnable is the size below which it has been seen to learn enough to matter.
	learnable = 128 << 10
	maxTexts  = 8192

	// A window is long enough for starting to cost nothing, even beside the longest pattern.
	windowSize, maxWindowedPattern = 2 << 20, 4 << 10
	// With a budget, each round of a user's patterns on a longer text than this takes a part of at most this size.
	largestPart = 16 << 20
	// Reading this many times the cache's size leaves nothing else in it.
	cacheFlushes = 4
)

// A plan says how a case is varied.
type plan struct {
	Settings
	source corpus.Case
	first  corpus.Workload

	draws      int
	texts      int
	windows    int // that the text holds, or 0 if each draw crosses all of it
	windowSize int
	notes      []string
}

func newPlan(c corpus.Case, first corpus.Workload, settings Settings) *plan {
	p := &plan{Settings: settings, source: c, first: first, draws: 1, texts: 1}
	p.Draws = cmp.Or(settings.Draws, c.Draws)
	if p.Draws != 1 {
		p.chooseTexts()
		if first.Redraw != nil {
			p.chooseWindows()
			p.chooseDraws()
		} else {
			p.chooseParts()
		}
	}
	if c.Kind == corpus.Own && len(first.Text) < learnable {
		p.note("the processor learns a text this small, so byte-at-a-time searches " +
			"can look several times as fast as on text they have not seen; 512 KiB or more avoids that")
	}
	return p
}

func (p *plan) note(text string) { p.notes = append(p.notes, p.source.Name+": "+text) }

func (p *plan) isWritten() bool { return p.source.Kind == corpus.Real || p.source.Kind == corpus.Own }

func (p *plan) chooseTexts() {
	n := len(p.first.Text)
	if p.first.Texts == nil || len(p.first.Haystacks) > 0 || n == 0 || n >= unlearnable {
		return
	}
	if !p.OneHaystack {
		p.texts = min(maxTexts, (unlearnable+n-1)/n)
	} else if n < learnable {
		p.note("rebar's protocol repeats one haystack, so all matchers do, and a branch predictor can learn one this small")
	}
}

func (p *plan) chooseWindows() {
	_, m, _ := p.first.Size()
	if p.isWritten() && !p.OneHaystack && len(p.first.Text) > 2*windowSize && m <= maxWindowedPattern {
		p.windows, p.windowSize = len(p.first.Text)/windowSize, windowSize
	}
}

// chooseParts gives each round a window, so that together they cross the text about once, and not once each.
func (p *plan) chooseParts() {
	n := len(p.first.Text)
	_, m, _ := p.first.Size()
	hasBudget := p.Budgets && p.source.Budget > 0
	if p.source.Kind != corpus.Own || !hasBudget || p.OneHaystack || n <= largestPart || m > maxWindowedPattern {
		return
	}
	p.windowSize = max(windowSize, min(largestPart, n/p.Rounds))
	p.draws, p.windows = p.Rounds, n/p.windowSize
	p.note("each sample times another part of this long text; --budget 0 times all of it in each")
}

func (p *plan) isInParts() bool { return p.windows > 0 && p.first.Redraw == nil }

func (p *plan) chooseDraws() {
	crossed := len(p.first.Text) / timed.UnitsPerPass(p.first)
	if p.windows > 0 {
		crossed = windowSize
	}
	p.draws = cmp.Or(p.Draws, p.affordableDraws(crossed))
	if !p.drawsBringText() {
		return
	}
	size := max(1, p.texts*len(p.first.Text))
	if p.Draws == 0 {
		p.draws = min(p.draws, inWholeSteps(ownTextsBudget/size))
	}
	if p.draws*size > ownTextsLimit {
		p.note(fmt.Sprintf("one choice of patterns only, as %d, each with its own text, would pass the limit of 256 MiB", p.draws))
		p.draws = 1
	}
}

// affordableDraws returns the default number for draws that each cross so many bytes.
func (p *plan) affordableDraws(crossed int) int {
	_, m, k := p.first.Size()
	limit := maxGeneratedDraws
	switch {
	case p.OneHaystack, !p.isWritten() && k > 1:
		limit = maxDearDraws
	case p.isWritten():
		limit = maxRealDraws
	}
	costPerDraw := max(1, k*(crossed+compileCost*m))
	return min(limit, inWholeSteps(workBudget/costPerDraw))
}

func inWholeSteps(draws int) int { return max(1, draws/drawStep) * drawStep }

// drawsBringText reports whether another draw has another text. Real text stays,
// and for the others a draw is tried.
func (p *plan) drawsBringText() bool {
	if p.isWritten() {
		return false
	}
	other, err := p.first.Redraw(1)
	return err == nil && len(other.Text) > 0 && (len(p.first.Text) == 0 || &other.Text[0] != &p.first.Text[0])
}

// usesWindows is false for a search that may end at a first match, as a window says nothing of that.
func (p *plan) usesWindows(op corpus.Op) bool {
	endsEarly := operation.Named(op).EndsEarly && len(p.first.Haystacks) == 0
	return p.windows > 0 && isSearch(op) && !endsEarly
}

// drawsOf returns how many of the draws, from the first on, an operation takes.
func (p *plan) drawsOf(op corpus.Op) int {
	switch {
	case p.isInParts() && !p.usesWindows(op):
		return 1
	case op == operation.Compile:
		return min(p.draws, maxDearDraws)
	case p.windows > 0 && !p.usesWindows(op):
		return min(p.draws, p.affordableDraws(len(p.first.Text)))
	}
	return p.draws
}

func (p *plan) newOperation(op corpus.Op) *Operation {
	o := &Operation{Texts: 1, InParts: p.isInParts(), rounds: p.Rounds, textSize: len(p.first.Text)}
	if isSearch(op) {
		o.Texts = p.texts
	}
	if p.usesWindows(op) {
		o.precede = min(len(p.first.Text), cacheFlushes*p.CacheBytes)
	}
	return o
}

// window returns the place of a draw's window. Those of one round follow each
// other, as in one long search, and the rounds start evenly spaced.
func (p *plan) window(draw int) int {
	rounds := min(p.Rounds, p.draws)
	round, turn := draw%rounds, draw/rounds
	return (round*p.windows/rounds + turn) % p.windows
}
