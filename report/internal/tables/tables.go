// Package tables has benchstat make its tables for a run, one for each comparison that someone would make.
package tables

import (
	"cmp"
	"fmt"
	"os/exec"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/needlebench/needlebench/bench/benchfile"
	"github.com/needlebench/needlebench/internal/names"
	"github.com/needlebench/needlebench/internal/units"
	"github.com/needlebench/needlebench/report/internal/analysis"
	"github.com/needlebench/needlebench/report/internal/results"
)

// A measure is one of a cell's lists of samples.
type measure struct {
	name, unit string
	samples    func(*results.Cell) []float64
}

var (
	time   = measure{name: "Time", unit: "ns/op", samples: func(c *results.Cell) []float64 { return c.Ns }}
	memory = measure{name: "Memory kept", unit: benchfile.RetainedUnit, samples: func(c *results.Cell) []float64 { return c.RetainedBytes }}
)

// A comparison is some contestants, of which benchstat takes the first as its base.
type comparison struct {
	measure
	contestants []string
}

// comparisons begins with those of the first table's matchers, in every case. Then it holds everyone against the baseline, two at a time.
func comparisons(set *results.Set) (all []comparison) {
	timed := results.Distinct(results.Filter(set.Cells, (*results.Cell).OK), results.ByAlgorithm)
	if len(timed) == 0 {
		return nil
	}
	add := func(m measure, contestants ...string) {
		if present := results.Filter(contestants, func(name string) bool { return slices.Contains(timed, name) }); len(present) > 1 {
			all = append(all, comparison{measure: m, contestants: present})
		}
	}
	add(time, "naive", "kmp-length")
	add(time, "kmp-length", "kmp-sentinel-table", "kmp-index-table")
	add(time, "kmp-length", "kmp-sentinel", "kmp-index")
	add(time, units.Standard, "kmp-length", "aho-corasick")
	add(time, "aho-corasick", "cloudflare", "adaptive")
	add(memory, "aho-corasick", "cloudflare", "adaptive")

	baseline := cmp.Or(set.Baseline(), benchfile.DefaultBaseline)
	if !slices.Contains(timed, baseline) {
		baseline = timed[0]
	}
	rivals := results.Filter(timed, func(name string) bool {
		isShown := slices.ContainsFunc(all, func(c comparison) bool { return c.contestants[0] == baseline && slices.Contains(c.contestants, name) })
		return name != baseline && !isShown && !set.Algorithm(name).Scope.Aside
	})
	for pair := range slices.Chunk(rivals, 2) {
		add(time, append([]string{baseline}, pair...)...)
	}
	if all == nil {
		all = append(all, comparison{measure: time, contestants: timed})
	}
	return all
}

// Of returns the tables, of which the front's come first if there is one. Each heading opens with the prefix.
func Of(set *results.Set, front *analysis.Front, prefix, benchstat string) (string, error) {
	var out strings.Builder
	for _, t := range frontTables(front) {
		text, err := runBenchstat(benchstat, t.input(front), "-row", "matcher", "-col", "case")
		if err != nil {
			return "", err
		}
		out.WriteString(section(prefix+"Time: "+t.title, text))
	}
	for _, c := range comparisons(set) {
		text, err := c.table(set, prefix, benchstat)
		if err != nil {
			return "", err
		}
		out.WriteString(text)
	}
	return out.String(), nil
}

// table makes one for each rival, if one for all of them would be too wide.
func (c comparison) table(set *results.Set, prefix, benchstat string) (tables string, err error) {
	const mostColumns = 160
	input := c.input(set)
	if input == "" {
		return "", nil
	}
	text, err := runBenchstat(benchstat, input, "-table", "operation", "-row", "case", "-col", c.columns())
	if err != nil {
		return "", err
	}

	isTooWide := func(line string) bool { return utf8.RuneCountInString(line) > mostColumns }
	if len(c.contestants) <= 2 || !slices.ContainsFunc(strings.Split(text, "\n"), isTooWide) {
		who := units.List(names.Of(c.contestants, units.Matcher), len(c.contestants))
		return section(prefix+c.name+": "+who, text), nil
	}
	for _, rival := range c.contestants[1:] {
		one, err := comparison{measure: c.measure, contestants: []string{c.contestants[0], rival}}.table(set, prefix, benchstat)
		if err != nil {
			return "", err
		}
		tables += one
	}
	return tables, nil
}

func runBenchstat(program, input string, flags ...string) (string, error) {
	cmd := exec.Command(program, append(flags, "-")...)
	cmd.Stdin = strings.NewReader(input)
	text, err := cmd.Output()
	if err != nil {
		return "", fmt.Errorf("%s failed: %w", program, err)
	}
	return string(text), nil
}

func section(heading, tables string) string {
	for _, legend := range results.MarksIn(tables) {
		tables += legend + "\n"
	}
	return fmt.Sprintf("== %s\n\n%s\n", heading, tables)
}

// columns fixes their order, as the first case may lack the base.
func (c comparison) columns() string {
	var quoted []string
	for _, name := range c.contestants {
		for _, mark := range []string{"", " ‡", " †"} {
			quoted = append(quoted, strconv.Quote(units.Matcher(name)+mark))
		}
	}
	return "matcher@(" + strings.Join(quoted, " ") + ")"
}

// input writes the samples again, under labels in words. benchstat keeps the order in which it meets those.
func (c comparison) input(set *results.Set) string {
	place := func(cell *results.Cell) int { return slices.Index(c.contestants, cell.Algorithm) }
	cells := results.Filter(set.Cells, func(cell *results.Cell) bool { return cell.OK() && place(cell) >= 0 })
	type column struct{ op, matcher string }
	marks := map[column]string{}
	for _, same := range results.GroupBy(cells, func(cell *results.Cell) column { return column{cell.Op, cell.Algorithm} }) {
		marks[column{same[0].Op, same[0].Algorithm}] = results.MarkOf(same...)
	}
	slices.SortFunc(cells, func(a, b *results.Cell) int {
		return cmp.Or(cmp.Compare(a.Corpus, b.Corpus), a.K-b.K, a.M-b.M, a.N-b.N, cmp.Compare(a.Op, b.Op), place(a)-place(b))
	})

	var out strings.Builder
	for _, cell := range cells {
		// A row that only the base has a part in compares nothing.
		hasRival := len(c.contestants) == 1 || slices.ContainsFunc(c.contestants[1:], func(name string) bool { return set.Rival(cell, name) != nil })
		if !hasRival || len(c.samples(cell)) == 0 {
			continue
		}
		fmt.Fprintf(&out, "operation: %s\ncase: %s\nmatcher: %s\n", units.Name(cell.Op), results.DescribeWorkload(cell.CaseID), units.Matcher(cell.Algorithm)+marks[column{cell.Op, cell.Algorithm}])
		for _, sample := range c.samples(cell) {
			fmt.Fprintf(&out, "BenchmarkSample 1 %v %s\n", sample, c.unit)
		}
	}
	return out.String()
}
