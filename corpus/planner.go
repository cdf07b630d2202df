package corpus

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"time"
	"unicode/utf8"

	"github.com/needlebench/needlebench/corpus/internal/diagnose"
	"github.com/needlebench/needlebench/internal/mode"
)

// A planner merges the operations of cases that are otherwise equal, so that each is loaded once.
type planner struct {
	plan  Plan
	index map[caseKey]int
	// planned is set where a selection replaces sizes or operations. That can make
	// cases alike, and only the first of those is wanted, whatever their settings.
	planned map[workloadKey][]Op
}

func newPlanner() *planner { return &planner{index: map[caseKey]int{}} }

type workloadKey struct {
	name, about string
	params      Params
}

// A caseKey has all of a case but its operations.
type caseKey struct {
	workloadKey
	draws           int
	budget, timeout time.Duration
}

// add makes the source's cases. Their Expected, Draws, Budget and Timeout are those of
// settings, whose Ops run besides the sweep's.
func (pl *planner) add(s Source, sweep Selection, settings Case) (Plan, error) {
	if s.Family.maker.Missing != nil {
		if err := s.Family.maker.Missing(); err != nil {
			return pl.addStandIn(s, sweep, settings, err)
		}
	}
	patterns, warnings, err := s.givenPatterns()
	if err != nil {
		return Plan{}, err
	}
	pl.plan.Warnings = appendNew(pl.plan.Warnings, warnings...)
	template := settings
	template.Name, template.About, template.Kind = s.Family.Name, s.Family.About, s.Family.Kind
	ops := []Op{Count}
	makeInput := s.Family.input
	defaults := Selection{N: []int{defaultN}, M: []int{defaultM}, K: []int{1}}
	if s.Family.maker.Length != nil {
		defaults.K = []int{defaultSetSize}
	}
	if s.File != "" {
		template.Name, template.Kind, ops = s.fileName(), Own, []Op{CountDisjoint, Compile}
		if s.Lines {
			ops[0] = Contains
		}
		tell := func(note string) { pl.note(cmp.Or(s.Name, template.Name) + ": " + note) }
		text, err := s.openFile(sweep.N, tell)
		if err != nil {
			return Plan{}, err
		}
		makeInput, defaults = fileInput(text, patterns == nil), fileSizes(text, patterns == nil)
	}
	template.Name = cmp.Or(s.Name, template.Name)
	template.Ops = appendNew(firstGiven(sweep.Ops, ops), settings.Ops...)
	if warning := diagnose.Unfolded(patterns); sweep.mode().IgnoreCase && warning != "" {
		pl.note(warning)
	}
	at := slices.IndexFunc(patterns, func(p []byte) bool { return !utf8.Valid(p) })
	if at >= 0 && sweep.mode().Unicode {
		return Plan{}, fmt.Errorf("the pattern %.60q is not UTF-8, so Unicode's case cannot be folded in it",
			patterns[at])
	}
	if patterns != nil {
		defaults.K = []int{len(patterns)}
	}
	combinations, err := combine(sweep, defaults)
	if err != nil {
		return Plan{}, err
	}
	for _, p := range combinations {
		if p = s.Family.fixLength(p); s.File != "" && patterns != nil {
			p.M = 1 // unused
		}
		if err := s.checkParams(p, defaults.N[0], patterns); err != nil {
			return Plan{}, fmt.Errorf("%s: %w", template.Name, err)
		}
		c := template
		c.Name, c.Mode = mode.CaseName(c.Name, sweep.mode()), sweep.mode()
		c.Load = func() (Workload, error) { return s.load(makeInput, p, patterns, sweep.mode()) }
		// Only plain families are the same whenever their names are.
		plainFamily := s.Name == "" && s.File == "" && patterns == nil && !s.Lines && c.Expected == nil
		pl.insert(c, caseKey{workloadKey: workloadKey{name: c.Name, about: c.About, params: p}, draws: c.Draws, budget: c.Budget, timeout: c.Timeout}, plainFamily)
	}
	if len(pl.plan.Cases) > maxCases {
		return Plan{}, errTooManyCases
	}
	return pl.plan, nil
}

// addStandIn uses embedded text, unless the case has a name or answers that belong to the missing one.
func (pl *planner) addStandIn(s Source, sweep Selection, settings Case, why error) (Plan, error) {
	standIn, err := Lookup("embedded-" + s.Family.Name)
	if err != nil || s.Name != "" || settings.Expected != nil {
		pl.note(fmt.Sprintf("skipped %s: %v", s.Family.Name, why))
		return pl.plan, nil
	}
	pl.note(fmt.Sprintf("the embedded corpora stand in for real text: %v. They are small and repeat, which flatters searches that branch on each byte", why))
	s.Family = standIn
	return pl.add(s, sweep, settings)
}

func (pl *planner) note(text string) { pl.plan.Notes = appendNew(pl.plan.Notes, text) }

const maxCases = 10_000

var errTooManyCases = errors.New("more than the limit of 10,000 cases")

func combine(sweep, defaults Selection) ([]Params, error) {
	ns, ms, ks := firstGiven(sweep.N, defaults.N), firstGiven(sweep.M, defaults.M), firstGiven(sweep.K, defaults.K)
	if len(ns)*len(ms)*len(ks) > maxCases {
		return nil, errTooManyCases
	}
	var all []Params
	for _, n := range ns {
		for _, m := range ms {
			for _, k := range ks {
				all = append(all, Params{N: n, M: m, K: k, Seed: sweep.Seed})
			}
		}
	}
	return all, nil
}

func (pl *planner) insert(c Case, key caseKey, mergeable bool) {
	if mergeable && pl.planned != nil {
		c.Ops = slices.DeleteFunc(slices.Clone(c.Ops), func(op Op) bool { return slices.Contains(pl.planned[key.workloadKey], op) })
		if len(c.Ops) == 0 {
			return
		}
		pl.planned[key.workloadKey] = appendNew(pl.planned[key.workloadKey], c.Ops...)
	}
	if at, seen := pl.index[key]; seen && mergeable {
		pl.plan.Cases[at].Ops = appendNew(pl.plan.Cases[at].Ops, c.Ops...)
		return
	}
	if mergeable {
		pl.index[key] = len(pl.plan.Cases)
	}
	pl.plan.Cases = append(pl.plan.Cases, c)
}

// appendNew leaves out what the list has, and never writes into the list's own array.
func appendNew[T comparable](list []T, more ...T) []T {
	for _, item := range more {
		if !slices.Contains(list, item) {
			list = append(slices.Clip(list), item)
		}
	}
	return list
}
