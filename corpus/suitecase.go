package corpus

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"path/filepath"
	"slices"
	"time"

	"github.com/needlebench/needlebench/corpus/internal/recipe"
	"github.com/needlebench/needlebench/internal/mode"
	"github.com/needlebench/needlebench/internal/private"
	"github.com/needlebench/needlebench/internal/suitefile"
	"github.com/needlebench/needlebench/internal/units"
)

// parseEach checks and parses each value, but returns override if that has any.
func parseEach[T any](value suitefile.OneOrMany, parse func(string) (T, error), override []T) ([]T, error) {
	var parsed []T
	for _, word := range suitefile.Words(value) {
		item, err := parse(word)
		if err != nil {
			return nil, err
		}
		parsed = append(parsed, item)
	}
	return firstGiven(override, parsed), nil
}

// A suiteCase adds cases to a plan.
type suiteCase suitefile.Case

const maxDraws = 10_000

// addTo returns, with an error, the key that is at fault.
func (c suiteCase) addTo(pl *planner, dir string, selection Selection) (key string, err error) {
	sweep := Selection{Seed: selection.Seed, Mode: mode.Union(mode.Simplest(selection.Mode), c.Mode), Count: selection.Count, NameFolders: selection.NameFolders}
	if sweep.N, err = parseEach(c.N, units.ParseSize, selection.N); err != nil {
		return "n", err
	}
	if sweep.M, err = parseEach(c.M, units.ParseSize, selection.M); err != nil {
		return "m", err
	}
	if sweep.K, err = parseEach(c.K, units.ParseSize, selection.K); err != nil {
		return "k", err
	}
	if sweep.Ops, err = parseEach(c.Op, ParseOp, selection.Ops); err != nil {
		return "op", err
	}
	chunks, err := parseEach(c.Chunks, units.ParseSize, nil)
	if err != nil {
		return "chunk", err
	}
	if chunks == nil || selection.Mode.Chunk > 0 {
		chunks = []int{selection.Mode.Chunk}
	}
	var expected map[Op]int
	if len(c.Expect) > 0 {
		expected = map[Op]int{}
	}
	for name, answer := range c.Expect {
		op, err := ParseOp(name)
		if err != nil {
			return "expect", err
		}
		if len(selection.N)+len(selection.M)+len(selection.K) == 0 && mode.Whole(sweep.Mode) == c.Mode { // else the answers are others
			expected[op] = answer
		}
	}
	settings := Case{Expected: expected}
	if c.Text != "" && c.About == "" {
		settings.About = private.Text{Public: "a recipe of the suite's", Full: c.Pattern + " in " + c.Text}
	}
	for _, op := range slices.Sorted(maps.Keys(expected)) {
		if len(selection.Ops) == 0 {
			settings.Ops = append(settings.Ops, op)
		} else if !slices.Contains(selection.Ops, op) {
			pl.note(private.Sprintf("the suite's expected answers for %s are not checked, as --op leaves it out", op))
		}
	}
	if c.Draws != nil {
		if *c.Draws < 1 || *c.Draws > maxDraws {
			return "draws", errors.New("draws must be from 1 to 10,000")
		}
		settings.Draws = *c.Draws
	}
	if c.Budget != "" {
		if settings.Budget, err = time.ParseDuration(c.Budget); err != nil || settings.Budget < 0 {
			return "budget", fmt.Errorf(`budget %q is not a time such as "2s"`, c.Budget)
		}
	}
	if settings.Timeout, err = parseTimeout(c.Timeout); err != nil {
		return "timeout", err
	}
	families, key, err := c.families()
	if err != nil {
		return key, err
	}
	for _, family := range families {
		source := Source{
			Name: c.Name, Family: family, File: resolve(dir, c.File), Encoding: c.Encoding, Lines: c.Lines,
			Patterns: c.Patterns, Hex: c.Hex, Raw: c.Raw, Comments: c.Comments,
			Separator: c.Separator, inSuite: true, isRecipe: c.Text != "",
		}
		if c.PatternsFile != "" {
			source.Lists = []string{resolve(dir, c.PatternsFile)}
		}
		if !selection.includes(cmp.Or(c.Name, family.Name, source.fileName())) {
			continue
		}
		before := len(pl.plan.Cases)
		for _, sweep.Mode.Chunk = range chunks {
			if err := pl.add(source, sweep, settings); err != nil {
				return source.keyAtFault(err), err
			}
		}
		if c.Text != "" && before < len(pl.plan.Cases) {
			if err := tryRecipes(family, sweep); err != nil {
				return "text", err
			}
		}
	}
	return "", nil
}

func (s Source) keyAtFault(err error) string {
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		if pathErr.Path == s.File {
			return "file"
		}
		return "patterns-file"
	}
	return ""
}

// tryRecipes evaluates the first case, to report most mistakes before a run starts.
func tryRecipes(family Family, sweep Selection) error {
	p := Params{N: firstGiven(sweep.N, []int{defaultN})[0], M: firstGiven(sweep.M, []int{defaultM})[0], K: 1, Seed: sweep.Seed}
	if p.N+p.M > 4<<20 {
		return nil
	}
	_, err := family.Generate(p)
	return err
}

func resolve(dir, path string) string {
	if path == "" || filepath.IsAbs(path) {
		return path
	}
	if path = filepath.Join(dir, path); path == "-" { // a suite never reads standard input
		return "./-"
	}
	return path
}

// families returns one zero Family for a case that reads a file.
func (c suiteCase) families() (families []Family, key string, err error) {
	sources := 0
	for _, given := range []bool{c.Corpus != nil, c.File != "", c.Text != ""} {
		if given {
			sources++
		}
	}
	listed := c.Patterns != nil || c.PatternsFile != ""
	switch {
	case sources != 1:
		return nil, "", errors.New("a case needs exactly one of corpus, file and text")
	case c.Pattern != "" && (c.Text == "" || listed):
		return nil, "pattern", errors.New(`pattern is a recipe and goes with text alone; for literal patterns write patterns = ["…"]`)
	case c.Patterns != nil && len(c.Patterns) == 0:
		return nil, "patterns", errors.New("patterns is an empty list")
	case c.Encoding != "" && c.File == "" && c.PatternsFile == "":
		return nil, "encoding", errors.New("encoding goes with file or patterns-file")
	case c.Raw && c.File == "" && !listed:
		return nil, "raw", errors.New("raw goes with file, patterns or patterns-file")
	case c.Comments && c.PatternsFile == "":
		return nil, "comments", errors.New("comments goes with patterns-file")
	case c.Separator != "" && c.PatternsFile == "":
		return nil, "separator", errors.New("separator goes with patterns-file")
	case c.Hex && !listed:
		return nil, "hex", errors.New("hex goes with patterns or patterns-file")
	case c.File != "":
		return []Family{{About: c.About}}, "", nil
	case c.Text != "":
		return c.recipeFamily(listed)
	}
	if families, err = parseEach(c.Corpus, Lookup, nil); err == nil && len(families) != 1 && (c.Name != "" || families == nil) {
		err = errors.New("corpus needs a name, and exactly one if the case has a name")
	}
	for i := range families {
		families[i].About = cmp.Or(c.About, families[i].About)
	}
	return families, "corpus", err
}

func (c suiteCase) recipeFamily(listed bool) ([]Family, string, error) {
	if _, err := recipe.Parse(c.Text); err != nil {
		return nil, "text", err
	}
	if c.Pattern == "" && !listed {
		return nil, "text", errors.New("text needs pattern, patterns or patterns-file")
	}
	if _, err := recipe.Parse(c.Pattern); err != nil && !listed {
		return nil, "pattern", err
	}
	if c.Name == "" {
		return nil, "", errors.New("a case with a recipe needs a name")
	}
	return []Family{{Name: c.Name, About: c.About, Kind: Adversarial, Text: c.Text, Pattern: c.Pattern}}, "", nil
}
