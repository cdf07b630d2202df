package analysis

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/needlebench/needlebench/bench/benchfile"
	"github.com/needlebench/needlebench/internal/mode"
	"github.com/needlebench/needlebench/internal/operation"
	"github.com/needlebench/needlebench/internal/trait"
	"github.com/needlebench/needlebench/internal/units"
	"github.com/needlebench/needlebench/report/internal/results"
)

// A Front is the comparison that the project exists for: naive, the KMPs, strings.Index and Aho-Corasick on
// "aaaa…ab", on the text that defeats strings.Index, and on real text. It has as much of that as the run does.
type Front struct {
	// Matchers are those that it is about, and the user's own. Others were measured on its cases too.
	Matchers, Others []string
	// Runs are up to three lengths of pattern on "aaaa…ab". Any of the three may be nil.
	Runs          []Column
	Crafted, Real *Column
	// ByPattern and ByText are all of "aaaa…ab" as the one or the other grows, or nil.
	ByPattern, ByText []*results.Cell
	// N is the size of text for which every time is given.
	N int

	set *results.Set
}

// A Column is one or more cases, each with a cell for every matcher.
type Column struct {
	Heading string
	cases   [][]*results.Cell
}

const runCorpus, craftedCorpus = "run-then-b", "hash-collision"

// newFront returns nil if the run has none of it.
func newFront(set *results.Set) *Front {
	f, main := &Front{set: set}, set.Modes()[0]
	searches := func(keep func(*results.Cell) bool) []*results.Cell {
		return results.Filter(set.Cells, func(c *results.Cell) bool { return searchesOnePattern(c) && c.Mode == main && c.N > 0 && keep(c) })
	}
	on := func(corpus string) []*results.Cell {
		return searches(func(c *results.Cell) bool {
			return c.Corpus == mode.CaseName(corpus, main) && c.Kind() == results.Adversarial
		})
	}

	runs := f.largest(results.GroupBy(on(runCorpus), Axis("m").held), "")
	slices.SortStableFunc(runs, func(a, b *results.Cell) int { return a.M - b.M })
	op := ""
	if cases := results.GroupBy(runs, results.ByCase); cases != nil {
		op = runs[0].Op
		for _, i := range slices.Compact([]int{0, len(cases) / 2, len(cases) - 1}) {
			f.Runs = append(f.Runs, Column{Heading: units.Count(cases[i][0].M), cases: cases[i : i+1]})
		}
		f.Runs[0].Heading = "pattern of " + f.Runs[0].Heading
		f.ByPattern, f.ByText = f.fairest(f.largest(Axis("m").Sweeps(runs), op)), f.fairest(f.largest(Axis("n").Sweeps(on(runCorpus)), op))
	}
	if crafted := f.ofOneOp(on(craftedCorpus), op); crafted != nil {
		longest := slices.MaxFunc(crafted, func(a, b []*results.Cell) int { return cmp.Or(a[0].M-b[0].M, a[0].N-b[0].N) })
		f.Crafted = &Column{Heading: "crafted", cases: [][]*results.Cell{longest}}
	}
	if real := searches(func(c *results.Cell) bool { return c.Kind() == results.Real && !c.FromMemory }); len(real) > 0 {
		const usualLength = 16
		oddness := func(c *results.Cell) float64 { return math.Abs(math.Log(float64(c.M) / usualLength)) }
		m := slices.MinFunc(real, func(a, b *results.Cell) int { return cmp.Compare(oddness(a), oddness(b)) }).M
		// A search that ends at the first match passes another part of the text each time, and so is noisier.
		f.Real = &Column{Heading: "real text", cases: f.ofOneOp(results.Filter(real, func(c *results.Cell) bool { return c.M == m }), operation.Count)}
	}

	columns := f.Columns()
	if columns == nil || !f.chooseMatchers(columns) {
		return nil
	}
	f.N = columns[0].cases[0][0].N
	return f
}

// Columns returns all, in the table's order.
func (f *Front) Columns() []Column {
	all := slices.Clone(f.Runs)
	for _, column := range []*Column{f.Crafted, f.Real} {
		if column != nil {
			all = append(all, *column)
		}
	}
	return all
}

// largest returns the group with most cases. It prefers those of an operation, and then those of contains.
func (f *Front) largest(groups [][]*results.Cell, op string) []*results.Cell {
	if len(groups) == 0 {
		return nil
	}
	merit := func(group []*results.Cell) []int {
		return []int{oneIf(group[0].Op == op), len(results.GroupBy(group, results.ByCase)), oneIf(group[0].Op == operation.Contains)}
	}
	return slices.MaxFunc(groups, func(a, b []*results.Cell) int { return slices.Compare(merit(a), merit(b)) })
}

func oneIf(isSo bool) int {
	if isSo {
		return 1
	}
	return 0
}

func (f *Front) ofOneOp(cells []*results.Cell, op string) (cases [][]*results.Cell) {
	return results.GroupBy(f.largest(results.GroupBy(cells, results.ByOp), op), results.ByCase)
}

// chooseMatchers reports whether any is one that the Front is about.
func (f *Front) chooseMatchers(columns []Column) bool {
	var present []string
	for _, a := range f.set.Algorithms {
		if a.Scope == (trait.Scope{}) && slices.ContainsFunc(columns, func(c Column) bool { return f.Cells(c, a.Name) != nil }) {
			present = append(present, a.Name)
		}
	}
	f.Matchers = slices.Concat(
		results.Filter(trait.Classic, func(name string) bool { return slices.Contains(present, name) }),
		results.Filter(present, func(name string) bool { return f.set.IsUsers(name) && !slices.Contains(trait.Classic, name) }))
	f.Others = results.Filter(present, func(name string) bool { return !slices.Contains(f.Matchers, name) })
	isAbout := len(f.Matchers) > 0
	if len(present) <= len(trait.Classic) { // so few were asked for by name
		f.Matchers, f.Others = append(f.Matchers, f.Others...), nil
	}
	return isAbout
}

// fairest puts another operation on the same input in place of one that a matcher lacks, or has only with our help.
func (f *Front) fairest(cells []*results.Cell) (fair []*results.Cell) {
	isOwnCall := func(c *results.Cell) bool { return c != nil && !c.Adapted && c.Status != benchfile.Unsupported }
	for _, c := range cells {
		for _, op := range operation.Searches() { // which is left out, as one library passes all of the text for it and others stop
			if other := f.set.Sibling(c, op); !isOwnCall(c) && isOwnCall(other) && op != operation.Which {
				c = other
			}
		}
		fair = append(fair, c)
	}
	return fair
}

// Cells returns a matcher's in a column, or nil unless it has one for each case.
func (f *Front) Cells(column Column, matcher string) (cells []*results.Cell) {
	for _, rivals := range column.cases {
		c := cellOf(rivals, matcher)
		if c == nil {
			return nil
		}
		cells = append(cells, c)
	}
	return f.fairest(cells)
}

// Time returns the nanoseconds for N bytes, from one time for each of the cells.
func (f *Front) Time(cells []*results.Cell, of func(*results.Cell) float64) float64 {
	logs := 0.0
	for _, c := range cells {
		logs += math.Log(of(c) / max(1, c.Bytes))
	}
	return float64(f.N) * math.Exp(logs/float64(len(cells)))
}

const slowBuild = "slow build"

// Figure writes a matcher's entry in a column. Its time is 0 if it has none.
func (f *Front) Figure(column Column, matcher string) (text string, ns float64) {
	cells := f.Cells(column, matcher)
	for _, c := range cells {
		switch {
		case f.set.GaveWrongAnswer(matcher):
			return "wrong", 0
		case c.TimedOutCompiling():
			return slowBuild, 0
		case c.TimeIsOver() > 0 && c.N == f.N && len(cells) == 1:
			return "> " + milliseconds(c.TimeIsOver()), 0
		case !c.OK():
			return c.Outcome(), 0
		}
	}
	if cells == nil {
		return "-", 0
	}
	ns = f.Time(cells, func(c *results.Cell) float64 { return c.Time.Center })
	return milliseconds(ns) + results.MarkOf(cells...), ns
}

func milliseconds(ns float64) string { return units.Rounded(ns/1e6) + " ms" }

// Title heads the column of names.
func (f *Front) Title() string {
	if f.Runs == nil {
		return "Time to search " + units.Bytes(float64(f.N))
	}
	return fmt.Sprintf(`Searching %s of "aaaa…ab"`, units.Bytes(float64(f.N)))
}

// Legend says what the columns are, and explains what the entries say besides times.
func (f *Front) Legend(entries string) (legend []string) {
	if f.Runs != nil {
		legend = append(legend, fmt.Sprintf(`"aaaa…ab" (%s) is searched for "aa…ab"`, corpusName(f.Runs[0].cases[0][0])))
	}
	if f.Crafted != nil {
		c := f.Crafted.cases[0][0]
		legend = append(legend, fmt.Sprintf("The crafted pair (%s) defeats strings.Index", corpusName(c)))
	}
	if f.Real != nil {
		corpora := results.Distinct(slices.Concat(f.Real.cases...), corpusName)
		legend = append(legend, fmt.Sprintf("Real text is %s, with patterns of %s", units.List(corpora, 3), units.Plural(f.Real.cases[0][0].M, "byte")))
	}
	if slices.ContainsFunc(f.Columns(), func(c Column) bool { return c.cases[0][0].N != f.N || c.cases[0][0].Kind() == results.Real }) {
		legend = append(legend, "All times are for "+units.Bytes(float64(f.N)))
	}
	if strings.Contains(entries, slowBuild) {
		legend = append(legend, fmt.Sprintf("A %s took over %s", slowBuild, units.Time(float64(f.Columns()[0].cases[0][0].Case.TimeoutNs))))
	}
	return append(legend, results.MarksIn(entries)...)
}

var tutorialNames = map[string]string{
	"kmp-length": "KMP, LPS array (kmp-length)", "kmp-sentinel": "KMP, next array with -1 (kmp-sentinel)",
	"kmp-index": "KMP, failure function (kmp-index)", "kmp-strong": "KMP, nextval (kmp-strong)",
	automaton: "Aho-Corasick, ours", cloudflare: "Aho-Corasick, cloudflare's",
}

// Name writes a matcher's name as a tutorial would.
func (f *Front) Name(matcher string) string {
	if f.set.IsUsers(matcher) {
		return Called(matcher) + " (yours)"
	}
	return cmp.Or(tutorialNames[matcher], Called(matcher))
}
