package staging

import (
	"runtime"
	"sort"

	"golang.org/x/sync/errgroup"

	"github.com/needlebench/needlebench/bench/internal/oracle"
	"github.com/needlebench/needlebench/corpus"
	"github.com/needlebench/needlebench/internal/operation"
)

// A solvedDraw has the right results for each operation that takes it.
type solvedDraw struct {
	workload corpus.Workload
	parts    map[corpus.Op]part
	matches  int
	// whole is the solution for the draw's own text, if some part needed just that.
	whole map[corpus.Op]oracle.Expectation
}

func (d solvedDraw) hasMatch() bool { return d.matches > 0 }

// A part is the haystacks on which one operation of a draw is timed.
type part struct {
	oracle.Expectation
	haystacks   []corpus.Span
	perHaystack bool
	scale       float64
}

func (p part) start() int {
	if len(p.haystacks) == 0 {
		return 0
	}
	return int(p.haystacks[0].Start)
}

func (p *plan) solveDraws() ([]solvedDraw, error) {
	draws := make([]solvedDraw, p.draws)
	textSpans := equalSpans(p.texts, len(p.first.Text))
	var group errgroup.Group
	group.SetLimit(runtime.NumCPU())
	for number := range draws {
		group.Go(func() error {
			w, err := p.workload(number, textSpans)
			if err == nil {
				draws[number] = p.solve(number, w)
			}
			return err
		})
	}
	return draws, group.Wait()
}

func equalSpans(count, size int) []corpus.Span {
	spans := make([]corpus.Span, count)
	for i := range spans {
		spans[i] = corpus.Span{Start: uint32(i * size), End: uint32((i + 1) * size)}
	}
	return spans
}

// workload returns a draw, with all its texts.
func (p *plan) workload(number int, textSpans []corpus.Span) (w corpus.Workload, err error) {
	w = p.first
	if p.draws > 1 && p.FirstDraw+number > 0 && !p.isInParts() {
		if w, err = p.first.Redraw(p.FirstDraw + number); err != nil {
			return w, err
		}
		w.Mode = p.first.Mode
	}
	if p.texts > 1 {
		w.Text, err = w.Texts(p.texts)
		w.Haystacks, w.PerHaystack = textSpans, true
		if len(w.Text) != p.texts*len(p.first.Text) { // a recipe need not make n bytes each time
			w.Haystacks = equalSpans(p.texts, len(w.Text)/p.texts)
		}
	}
	return w, err
}

func (p *plan) solve(number int, w corpus.Workload) solvedDraw {
	draw := solvedDraw{workload: w, parts: map[corpus.Op]part{}}
	var all, inWindow map[corpus.Op]oracle.Expectation
	for _, op := range p.source.Ops {
		switch {
		case number >= p.drawsOf(op):
		case op == operation.Compile:
			draw.parts[op] = compilePart(w)
		case p.usesWindows(op):
			window := w
			window.Haystacks = windowOf(w, p.window(number), p.windowSize)
			if inWindow == nil {
				inWindow = oracle.Solve(window)
			}
			crossed := window.Haystacks[len(window.Haystacks)-1].End - window.Haystacks[0].Start
			scale := float64(len(w.Text)) / float64(max(1, crossed))
			draw.parts[op] = part{Expectation: inWindow[op], haystacks: window.Haystacks, scale: scale}
		default:
			if all == nil {
				all = oracle.Solve(w)
			}
			draw.parts[op] = part{Expectation: all[op], haystacks: w.Haystacks, perHaystack: w.PerHaystack, scale: 1}
		}
	}
	draw.matches = all[operation.Count].Value + inWindow[operation.Count].Value
	if p.texts == 1 && p.FirstDraw == 0 {
		draw.whole = all
	}
	return draw
}

// compilePart checks each matcher that is built on the start of the text.
func compilePart(w corpus.Workload) part {
	const maxBytes = 4 << 10
	w.Haystacks, w.PerHaystack = []corpus.Span{{End: uint32(min(maxBytes, compileCheckBytes(w)))}}, false
	solved := oracle.Solve(w)[operation.CountDisjoint]
	solved.Bytes = 0
	return part{Expectation: solved, haystacks: w.Haystacks, scale: 1}
}

// windowOf returns the haystacks of a numbered window: itself, or the lines that reach into it.
func windowOf(w corpus.Workload, window, size int) []corpus.Span {
	start, end := uint32(window*size), uint32((window+1)*size)
	lines := w.Haystacks
	if len(lines) == 0 {
		return []corpus.Span{{Start: start, End: end}}
	}
	first := sort.Search(len(lines), func(i int) bool { return lines[i].End >= start })
	last := sort.Search(len(lines), func(i int) bool { return lines[i].Start >= end })
	return lines[min(first, last-1):last]
}
