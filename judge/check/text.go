package check

import (
	"fmt"
	"slices"
	"strings"

	"github.com/kballard/go-shellquote"

	"github.com/needlebench/needlebench/internal/exam"
	"github.com/needlebench/needlebench/internal/names"
	"github.com/needlebench/needlebench/internal/units"
	"github.com/needlebench/needlebench/judge/function"
	"github.com/needlebench/needlebench/judge/problem"
)

// Text writes the result for a person. It needs some Functions.
func (r *Result) Text() string {
	var out strings.Builder
	section := func(label string, lines ...string) {
		for line := range strings.Lines(strings.Join(lines, "\n")) {
			fmt.Fprintf(&out, "%-9s%s\n", label, units.Printable(strings.TrimSuffix(line, "\n")))
			label = ""
		}
	}
	section("Found", names.Of(r.Functions, func(f *Function) string { return r.place(f) + f.Description })...)
	if r.Helpers != nil {
		section("Helpers", strings.Join(slices.Compact(slices.Sorted(slices.Values(r.Helpers))), ", ")+", judged only through what calls them")
	}
	section("Skipped", r.NotChecked...)
	out.WriteString("\n")
	section("Right?", r.rightLines()...)
	if !r.RightOnly {
		section("Linear?", r.linearLines()...)
		section("Fast?", r.fastLines()...)
	}
	section("Note", r.noteLines()...)
	return out.String()
}

// needsLine reports whether a name alone would not lead the reader to the function.
func (r *Result) needsLine(f *Function) bool {
	return function.IsMarkdown(r.File) || slices.ContainsFunc(r.Functions, func(other *Function) bool { return other.Name == f.Name && other.Line != f.Line })
}

func (r *Result) place(f *Function) string {
	if r.needsLine(f) {
		return fmt.Sprintf("Line %d: ", f.Line)
	}
	return ""
}

func (r *Result) label(f *Function) string {
	name := f.Name
	if f.found != nil && f.found.IsProgram() {
		name = "the program"
	}
	if r.needsLine(f) {
		return fmt.Sprintf("%s (line %d)", name, f.Line)
	}
	return name
}

func (r *Result) labels(functions []*Function) string {
	const mostNamed = 6
	return units.List(slices.Compact(names.Of(functions, r.label)), mostNamed)
}

func (r *Result) where(test func(*Function) bool) []*Function {
	return slices.DeleteFunc(slices.Clone(r.Functions), func(f *Function) bool { return !test(f) })
}

func isTable(f *Function) bool { return f.Kind == problem.Table.Name }

// about names a function only where there are several besides tables.
func (r *Result) about(f *Function, sentence string) string {
	if len(r.Functions)-len(r.where(isTable)) > 1 || isTable(f) && len(r.Functions) > 1 {
		return r.label(f) + ": " + sentence
	}
	return sentence
}

// opened puts the answer before the first line.
func opened(v Verdict, lines []string) []string {
	lines[0] = map[Verdict]string{Yes: "Yes, ", No: "No. ", CannotTell: "Cannot tell: "}[v] + lines[0]
	return lines
}

func (r *Result) rightLines() (lines []string) {
	for _, f := range r.where(func(f *Function) bool { return f.Counterexample != nil }) {
		sentence := r.place(f) + f.Counterexample.Problem
		isCause := func(other *Function) bool {
			return isTable(f) && slices.Contains(f.found.Callers, other.found) && other.Counterexample != nil && other.Counterexample.Pattern == f.Counterexample.Pattern
		}
		if slices.ContainsFunc(r.Functions, isCause) {
			sentence = "The table is the cause: " + sentence
		}
		if lines = append(lines, sentence); f.Diagnosis != "" {
			lines = append(lines, f.Diagnosis)
		}
	}
	lines = append(lines, r.gaps...)
	for _, f := range r.where(func(f *Function) bool { return f.rightDoubt != "" }) {
		lines = append(lines, r.label(f)+" "+f.rightDoubt)
	}

	right := r.where(func(f *Function) bool { return verdictOf(f.Right) == Yes })
	if lines == nil {
		each := names.Of(right, func(f *Function) string {
			return fmt.Sprintf("%s of %s, with up to %s", units.Plural(f.Calls, "call"), r.label(f), units.Bytes(float64(f.LargestBytes)))
		})
		lines = []string{"in " + strings.Join(each, ";\nand ") + "."}
	} else if len(right) > 0 {
		lines = append(lines, "Nothing is wrong with "+r.labels(right)+".")
	}
	for _, f := range right {
		for _, name := range f.LeftOut {
			lines = append(lines, r.about(f, "Left out: some larger inputs ("+name+")."))
		}
	}
	return opened(verdictOf(r.Right), append(lines, r.steps()...))
}

// steps returns the command that shows how a wrong table should have been built.
func (r *Result) steps() []string {
	const longest = 80
	for _, table := range r.where(func(f *Function) bool { return isTable(f) && f.Counterexample != nil }) {
		example := table.Counterexample
		if r.Counterexample.Pattern == example.Pattern {
			example = r.Counterexample
		}
		command := shellquote.Join(strings.Fields(example.Pattern + " " + example.Text)...)
		if strings.Trim(example.Text+example.Pattern, exam.LowerCase) == "" && len(command) <= longest {
			return []string{"To see the steps: needlebench explain " + command}
		}
	}
	return nil
}

func (r *Result) linearLines() (lines []string) {
	const longestRecipe = 100
	for _, f := range r.where(func(f *Function) bool { return f.Hostile != nil }) {
		var recipes []string
		for _, part := range [][2]string{{"text", f.Hostile.Text}, {"pattern", f.Hostile.Pattern}} {
			if len(part[1]) > longestRecipe {
				part[1] = part[1][:longestRecipe] + "…"
			}
			if part[1] != "" {
				recipes = append(recipes, part[0]+" "+part[1])
			}
		}
		lines = append(lines, fmt.Sprintf("In %s, %s.", r.label(f), f.Hostile.Growth), "  "+strings.Join(recipes, ", "))
	}
	for _, f := range r.where(func(f *Function) bool { return f.linearDoubt != "" }) {
		lines = append(lines, r.label(f)+" "+f.linearDoubt)
	}
	if untimed := r.where(func(f *Function) bool { return f.Linear == nil && f.linearDoubt == "" && f.found != nil }); len(untimed) > 0 {
		lines = append(lines, r.labels(untimed)+" could not be timed.")
	} else if lines == nil && r.Linear == nil {
		lines = append(lines, "not every function was judged.")
	}

	linear := r.where(func(f *Function) bool { return verdictOf(f.Linear) == Yes })
	if lines == nil {
		fewest := slices.Min(names.Of(linear, func(f *Function) int { return f.Families }))
		lines = []string{fmt.Sprintf("in %s, on at least %d hostile inputs that grow past %s bytes.", r.labels(linear), fewest, units.Count(leastSize))}
	} else if len(linear) > 0 {
		lines = append(lines, "Time grows in step with the input in "+r.labels(linear)+".")
	}
	return opened(verdictOf(r.Linear), lines)
}

func (r *Result) fastLines() (lines []string) {
	const tie = 1.25 // of two speeds that were taken so briefly
	for _, f := range r.where(func(f *Function) bool { return f.MBPerSecond > 0 }) {
		comparison := " " + f.builtin + " is about as fast."
		switch ratio := f.BuiltinMBPerSecond / f.MBPerSecond; {
		case ratio == 0:
			comparison = ""
		case ratio > tie:
			comparison = fmt.Sprintf(" %s is %s times as fast.", f.builtin, units.Rounded(ratio))
		case ratio < 1/tie:
			comparison = fmt.Sprintf(" That is %s times as fast as %s.", units.Rounded(1/ratio), f.builtin)
		}
		lines = append(lines, r.about(f, units.Rounded(f.MBPerSecond)+" MB/s on prose."+comparison))
	}
	return lines
}

func (r *Result) noteLines() (lines []string) {
	for _, f := range r.Functions {
		for _, note := range f.Notes {
			// In a long document, what each does with the empty pattern would bury the rest.
			if !function.IsMarkdown(r.File) || strings.Contains(note, "--expect") {
				lines = append(lines, r.about(f, note))
			}
		}
	}
	return append(lines, r.Notes...)
}
