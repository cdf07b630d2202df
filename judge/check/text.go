package check

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/kballard/go-shellquote"

	"github.com/needlebench/needlebench/internal/exam"
	"github.com/needlebench/needlebench/internal/names"
	"github.com/needlebench/needlebench/internal/units"
)

// Text writes the result for a person. builtin names the language's own search.
func (r *Result) Text(builtin string) string {
	var out strings.Builder
	section := func(label string, lines ...string) {
		for _, line := range lines {
			fmt.Fprintf(&out, "%-9s%s\n", label, units.Printable(line))
			label = ""
		}
	}
	section("Found", names.Of(r.Functions, func(f *Function) string { return f.Description })...)
	section("Skipped", r.NotChecked...)
	out.WriteString("\n")
	section("Right?", r.rightLines()...)
	section("Linear?", r.linearLines()...)
	section("Fast?", r.fastLines(builtin)...)
	section("Note", r.noteLines()...)
	return out.String()
}

func (r *Result) searches() []*Function {
	return slices.DeleteFunc(slices.Clone(r.Functions), func(f *Function) bool { return f.search == nil })
}

// about names a search only where there are several.
func (r *Result) about(f *Function, sentence string) string {
	if len(r.searches()) > 1 {
		return f.Name + ": " + sentence
	}
	return sentence
}

func (r *Result) rightLines() (lines []string) {
	if r.Right && len(r.searches()) == 0 {
		return []string{"Yes, on every small pattern and some long ones."}
	}
	if r.Right {
		return []string{"Yes, on thousands of inputs: small, periodic, wide, colliding and long."}
	}

	var right, steps []string
	for _, f := range r.Functions {
		if f.Right {
			right = append(right, f.Name)
			continue
		}
		problem := f.Counterexample.Problem
		isSame := func(s *Function) bool { return !s.Right && s.Counterexample.Pattern == f.Counterexample.Pattern }
		if f.table != nil && slices.ContainsFunc(r.searches(), isSame) {
			problem = "The table is the cause: " + problem
		}
		lines = append(lines, problem)
		if f.Diagnosis != "" {
			lines = append(lines, f.Diagnosis)
		}
		if f.table != nil && steps == nil &&
			strings.Trim(r.Counterexample.Text+r.Counterexample.Pattern, exam.LowerCase) == "" {
			steps = slices.DeleteFunc([]string{r.Counterexample.Pattern, r.Counterexample.Text}, func(s string) bool {
				return s == ""
			})
		}
	}
	lines[0] = "No. " + lines[0]
	if right != nil {
		lines = append(lines, "Nothing is wrong with "+strings.Join(right, ", ")+".")
	}
	if command := shellquote.Join(steps...); steps != nil && len(command) <= 80 {
		lines = append(lines, "To see the steps: needlebench explain "+command)
	}
	return lines
}

func (r *Result) linearLines() (lines []string) {
	var linear, untried []string
	families := math.MaxInt
	for _, f := range r.Functions {
		switch {
		case f.Linear == nil:
			untried = append(untried, f.Name)
		case *f.Linear:
			linear, families = append(linear, f.Name), min(families, f.Families)
		case f.table != nil:
			lines = append(lines, fmt.Sprintf("In %s, %s.", f.Name, f.Hostile.Growth), "  pattern "+f.Hostile.Pattern)
		default:
			lines = append(lines, fmt.Sprintf("In %s, %s.", f.Name, f.Hostile.Growth),
				"  text "+f.Hostile.Text+", pattern "+f.Hostile.Pattern)
		}
	}
	if lines != nil {
		lines[0] = "No. " + lines[0]
	}
	switch {
	case lines == nil && untried == nil:
		lines = []string{fmt.Sprintf("Yes, on %d hostile corpora, in %s.", families, strings.Join(linear, " and "))}
	case linear != nil:
		lines = append(lines, fmt.Sprintf("No growth shows in %s.", strings.Join(linear, ", ")))
	}
	if untried != nil {
		lines = append(lines, fmt.Sprintf("Not settled for %s, which failed on most inputs or had too little time; hunt --function has more.", strings.Join(untried, ", ")))
	}
	return lines
}

func (r *Result) fastLines(builtin string) (lines []string) {
	const tie = 1.25 // of two speeds that were taken so briefly
	for _, f := range r.searches() {
		if f.MBPerSecond == 0 {
			lines = append(lines, r.about(f, "Not measured, as it failed on prose or had no time left."))
			continue
		}
		comparison := builtin + " is about as fast"
		if ratio := f.BuiltinMBPerSecond / f.MBPerSecond; ratio > tie {
			comparison = fmt.Sprintf("%s is %s times as fast", builtin, units.Rounded(ratio))
		} else if ratio < 1/tie {
			comparison = fmt.Sprintf("That is %s times as fast as %s", units.Rounded(1/ratio), builtin)
		}
		lines = append(lines, r.about(f, fmt.Sprintf("%s MB/s on prose. %s.", units.Rounded(f.MBPerSecond), comparison)))
	}
	return lines
}

func (r *Result) noteLines() (lines []string) {
	for _, f := range r.searches() {
		for _, note := range f.Notes {
			lines = append(lines, r.about(f, note))
		}
	}
	return lines
}
