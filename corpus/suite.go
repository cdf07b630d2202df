package corpus

import (
	"embed"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"time"

	"github.com/needlebench/needlebench/corpus/internal/textfile"
	"github.com/needlebench/needlebench/corpus/internal/tomlfile"
	"github.com/needlebench/needlebench/internal/mode"
	"github.com/needlebench/needlebench/internal/suitefile"
	"github.com/needlebench/needlebench/internal/units"
)

// A suiteFile makes a Plan.
type suiteFile suitefile.File

//go:embed profiles/*.toml
var profiles embed.FS

// Profile returns the built-in suite classic, quick, default or full. A family that the
// selection names and the profile lacks is added at its default sizes.
func Profile(name string, selection Selection) (Plan, error) {
	content, err := profiles.ReadFile("profiles/" + name + ".toml")
	if err != nil {
		return Plan{}, fmt.Errorf("unknown profile %q; choose from classic, quick, default, full", name)
	}
	var suite suiteFile
	if _, err := tomlfile.Decode(name, content, &suite, true); err != nil {
		return Plan{}, err
	}
	if in := mode.Simplest(selection.Mode); len(selection.Corpora) > 0 { // a family by name is the exact one, on a whole text
		keepsCaseless := !in.Unicode && (in.IgnoreCase || in.Words || in.Longest)
		suite.Cases = slices.DeleteFunc(suite.Cases, func(c suitefile.Case) bool {
			return c.Chunks != nil || c.Unicode || c.Mode != Mode{} && !keepsCaseless
		})
	}
	for _, wanted := range selection.Corpora {
		family, err := Lookup(wanted)
		if err != nil {
			return Plan{}, err
		}
		if !slices.ContainsFunc(suite.Cases, func(c suitefile.Case) bool { return slices.Contains(suitefile.Words(c.Corpus), family.Name) }) {
			suite.Cases = append(suite.Cases, suitefile.Case{Corpus: family.Name})
		}
	}
	// A profile is sound, so any mistake lies in the selection and has no line.
	plan, err := suite.plan("", selection, func(_ int, _ string, err error) error { return err })
	for i := range plan.Cases {
		plan.Cases[i].BuiltIn = true
	}
	return plan, err
}

// Suite reads a suite file. docs/suites.md describes the format.
func Suite(path string, selection Selection) (Plan, error) {
	content, err := textfile.Clean(path, tomlfile.MaxSize)
	if err != nil {
		return Plan{}, err
	}
	return parseSuite(path, content, selection)
}

func parseSuite(path string, content []byte, selection Selection) (Plan, error) {
	var suite suiteFile
	file, err := tomlfile.Decode(path, content, &suite, true)
	if err != nil {
		return Plan{}, err
	}
	return suite.plan(filepath.Dir(path), selection, file.At)
}

func (s suiteFile) plan(dir string, selection Selection, at func(table int, key string, err error) error) (Plan, error) {
	pl := newPlanner()
	if len(selection.N)+len(selection.M)+len(selection.K)+len(selection.Ops) > 0 {
		pl.planned = map[workloadKey][]Op{}
	}
	var err error
	switch {
	case s.Format < 0 || s.Format > suitefile.Format:
		return Plan{}, at(tomlfile.Top, "format", fmt.Errorf("format %d is unknown to this needlebench, which reads format %d", s.Format, suitefile.Format))
	case s.Count < 0 || s.Count > 1000:
		return Plan{}, at(tomlfile.Top, "count", errors.New("count must be from 1 to 1000"))
	case len(s.Cases) == 0:
		return Plan{}, at(tomlfile.Top, "", errors.New("the suite has no [[case]]"))
	}

	pl.plan.Count = s.Count
	if pl.plan.Timeout, err = parseTimeout(s.Timeout); err != nil {
		return Plan{}, at(tomlfile.Top, "timeout", err)
	}
	if s.Precision != "" {
		if pl.plan.Precision, err = units.ParsePrecision(s.Precision); err != nil {
			return Plan{}, at(tomlfile.Top, "precision", fmt.Errorf("precision %w", err))
		}
	}
	if s.Seed != nil {
		selection.Seed = *s.Seed
	}
	for i, c := range s.Cases {
		if key, err := suiteCase(c).addTo(pl, dir, selection); err != nil {
			return Plan{}, at(i, key, err)
		}
	}
	return pl.plan, nil
}

// parseTimeout returns 0 if none is given.
func parseTimeout(text string) (time.Duration, error) {
	timeout, err := time.ParseDuration(text)
	if text != "" && (err != nil || timeout <= 0) {
		return 0, fmt.Errorf(`timeout %q is not a positive time such as "2s"`, text)
	}
	return timeout, nil
}
