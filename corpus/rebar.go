package corpus

import (
	"slices"
	"strings"

	"github.com/needlebench/needlebench/corpus/internal/generate"
	"github.com/needlebench/needlebench/corpus/internal/rebar"
	"github.com/needlebench/needlebench/internal/mode"
	"github.com/needlebench/needlebench/internal/private"
)

// Rebar reads the definitions under dir, in rebar's format. A case that cannot
// run becomes a note. Of the selection, only Corpora, Ops and Count apply.
func Rebar(dir string, selection Selection) (plan Plan, err error) {
	cases, err := rebar.Read(dir, func(text []byte, patterns [][]byte, in Mode) int {
		_, disjoint := selection.Count(Workload{Text: text, Patterns: patterns, Mode: in})
		return disjoint
	})
	if err != nil {
		return plan, err
	}
	for _, c := range cases {
		switch {
		case !selection.includes(c.Name):
		case c.Err != nil:
			why := private.Text{Full: c.Err.Error()}
			why.Public, _, _ = strings.Cut(why.Full, ": ") // a path or a pattern may follow
			plan.Notes = append(plan.Notes, private.Sprintf("skipped %s: %s", c.Name, why))
		case len(selection.Ops) == 0 || slices.Contains(selection.Ops, c.Op):
			plan.Cases = append(plan.Cases, fromRebar(c))
		}
	}
	return plan, nil
}

func fromRebar(c rebar.Case) Case {
	const longestShort = 256
	kind := Real
	if c.Contrived {
		kind = Adversarial
	} else if c.Size <= longestShort {
		kind = Short
	}
	load := func() (Workload, error) {
		text, err := c.Haystack()
		return newWorkload(generate.Input{Text: text, Patterns: c.Patterns}, c.Mode), err
	}
	return Case{Name: mode.CaseName(c.Name, c.Mode), Kind: kind, Mode: c.Mode, Ops: []Op{c.Op}, Expected: map[Op]int{c.Op: c.Count}, Load: load}
}
