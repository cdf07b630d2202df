package corpus

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"slices"
	"time"
	"unicode/utf8"

	"github.com/needlebench/needlebench/corpus/internal/diagnose"
	"github.com/needlebench/needlebench/corpus/internal/generate"
	"github.com/needlebench/needlebench/corpus/internal/textfile"
	"github.com/needlebench/needlebench/internal/mode"
	"github.com/needlebench/needlebench/internal/operation"
	"github.com/needlebench/needlebench/internal/private"
)

// A planner merges the operations of cases that are otherwise equal, so that each is loaded once.
type planner struct {
	plan  Plan
	index map[caseKey]int
	// planned is set where a selection replaces sizes or operations. That can make
	// cases alike, and only the first of those is wanted, whatever their settings.
	planned map[workloadKey][]Op
	lists   map[listKey]diagnose.List
	// texts has the paths of those that have each name.
	texts map[string][]string
}

func newPlanner() *planner {
	return &planner{index: map[caseKey]int{}, lists: map[listKey]diagnose.List{}, texts: map[string][]string{}}
}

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

// add makes the source's cases. Their About, Expected, Draws, Budget and Timeout are those of
// settings, whose Ops run besides the sweep's.
func (pl *planner) add(s Source, sweep Selection, settings Case) error {
	if s.Family.Maker.Missing != nil {
		if err := s.Family.Maker.Missing(); err != nil {
			return pl.addStandIn(s, sweep, settings, err)
		}
	}
	g, err := pl.givenPatterns(s)
	if err != nil {
		return err
	}
	patterns, in := g.patterns, mode.Simplest(sweep.Mode)
	template := settings
	template.Name, template.Kind = cmp.Or(s.Name, s.Family.Name), s.Family.Kind
	template.About, template.BuiltIn = cmp.Or(settings.About, private.Plain(s.Family.About)), s.File == "" && patterns == nil && !s.isRecipe
	ops := []Op{operation.Count}
	makeInput := generate.Family(s.Family).Input
	defaults := Selection{N: []int{defaultN}, M: []int{defaultM}, K: []int{1}}
	if s.Family.Maker.Length != nil {
		defaults.K = []int{defaultSetSize}
	}
	var text *textfile.Text
	if s.File != "" {
		template.Kind, ops = Own, []Op{operation.CountDisjoint, operation.Compile}
		if s.Lines {
			ops[0] = operation.Contains
		}
		if template.Name == "" {
			template.Name = pl.nameText(s, sweep.NameFolders)
		}
		tell := func(note private.Text) { pl.note(private.Sprintf("%s: %s", template.Name, note)) }
		if text, err = s.openFile(sweep.N, tell); err != nil {
			return err
		}
		makeInput, defaults = fileInput(text, patterns == nil), fileSizes(text, patterns == nil)
	}
	template.Ops = appendNew(firstGiven(sweep.Ops, ops), settings.Ops...)
	if note := g.Unfolded(patterns); in.IgnoreCase && note.Full != "" {
		pl.note(note)
	}
	if at := slices.IndexFunc(patterns, func(p []byte) bool { return !utf8.Valid(p) }); at >= 0 && in.Unicode {
		return fmt.Errorf("the pattern %.60q is not UTF-8, so Unicode's case cannot be folded in it; if its list is in another encoding, name that with --encoding", patterns[at])
	}
	if patterns != nil {
		defaults.K = []int{len(patterns)}
	}
	combinations, err := combine(sweep, defaults)
	if err != nil {
		return err
	}

	var largest Params
	for _, p := range combinations {
		if p = generate.Family(s.Family).FixLength(p); s.File != "" && patterns != nil {
			p.M = 1 // unused
		}
		if err := s.checkParams(p, defaults.N[0], patterns); err != nil {
			return fmt.Errorf("%s: %w", template.Name, err)
		}
		if p.N > largest.N {
			largest = p
		}
		c := template
		c.Name, c.Mode = mode.CaseName(c.Name, in), in
		c.Load = func() (Workload, error) { return s.load(makeInput, p, g, in) }
		// Only plain families are the same whenever their names are.
		plainFamily := s.Name == "" && s.File == "" && patterns == nil && !s.Lines && c.Expected == nil
		pl.insert(c, caseKey{workloadKey: workloadKey{name: c.Name, about: c.About.Full, params: p}, draws: c.Draws, budget: c.Budget, timeout: c.Timeout}, plainFamily)
	}
	if len(pl.plan.Cases) > maxCases {
		return errTooManyCases
	}
	if sweep.Count == nil || s.Raw || s.Hex || s.File == "" && patterns == nil {
		return nil
	}

	w, err := s.load(makeInput, largest, g, mode.Whole(in))
	if err != nil {
		return fmt.Errorf("%s: %w", template.Name, err)
	}
	warnings, err := proofreader{Source: s, given: g, file: text, workload: w, count: sweep.Count, vouched: len(settings.Expected) > 0}.check()
	pl.plan.Warnings = appendNew(pl.plan.Warnings, warnings...)
	return err
}

// nameText numbers the texts that would share a name, and tells the terminal which is which.
func (pl *planner) nameText(s Source, namesFolders bool) string {
	name := s.fileName()
	if info, err := os.Stat(s.File); err == nil && info.IsDir() && !namesFolders {
		name = "folder"
	} else if s.inSuite { // stored runs have them under one name
		return name
	}
	pl.texts[name] = appendNew(pl.texts[name], s.File)
	if number := 1 + slices.Index(pl.texts[name], s.File); number > 1 {
		name = fmt.Sprintf("%s (%d)", name, number)
		pl.note(private.Text{Full: fmt.Sprintf("%s is %s", name, s.File)})
	}
	return name
}

// addStandIn uses embedded text, unless the case has a name or answers that belong to the missing one.
func (pl *planner) addStandIn(s Source, sweep Selection, settings Case, missing error) error {
	why := private.Text{Public: "the Go installation's files were not found", Full: missing.Error()}
	standIn, err := Lookup("embedded-" + s.Family.Name)
	if err != nil || s.Name != "" || settings.Expected != nil {
		pl.note(private.Sprintf("skipped %s: %s", s.Family.Name, why))
		return nil
	}
	pl.note(private.Sprintf("the embedded corpora stand in for real text: %s. They are small and repeat, which flatters searches that branch on each byte", why))
	s.Family = standIn
	return pl.add(s, sweep, settings)
}

func (pl *planner) note(text private.Text) { pl.plan.Notes = appendNew(pl.plan.Notes, text) }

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
