package corpus

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/needlebench/needlebench/corpus/internal/textfile"
	"github.com/needlebench/needlebench/corpus/internal/tomlfile"
)

// A rebarBench is a [[bench]] table. Three of its keys take several TOML types.
type rebarBench struct {
	Name            string `toml:"name"`
	Model           string `toml:"model"`
	Regex           any    `toml:"regex"`
	Haystack        any    `toml:"haystack"`
	Count           any    `toml:"count"`
	CaseInsensitive bool   `toml:"case-insensitive"`
}

// rebarEngine is the name by which a definition can give us a count of our own.
const rebarEngine = "go/needlebench"

// Rebar reads the definitions under dir, in rebar's format. A case that cannot
// run becomes a note. Of the selection, only Corpora and Ops apply.
func Rebar(dir string, selection Selection) (Plan, error) {
	var plan Plan
	definitions := os.DirFS(filepath.Join(dir, "definitions"))
	files := 0
	err := fs.WalkDir(definitions, ".", func(path string, entry fs.DirEntry, err error) error {
		group, isTOML := strings.CutSuffix(path, ".toml")
		if err != nil || entry.IsDir() || !isTOML {
			return err
		}
		files++
		return plan.addRebarFile(dir, group, selection)
	})
	if files == 0 {
		return Plan{}, fmt.Errorf("%s holds no definitions/**/*.toml", dir)
	}
	return plan, err
}

func (p *Plan) addRebarFile(dir, group string, selection Selection) error {
	path := filepath.Join(dir, "definitions", group+".toml")
	content, err := textfile.Clean(path, tomlfile.MaxSize)
	if err != nil {
		return err
	}
	var file struct {
		Benches []rebarBench `toml:"bench"`
	}
	if _, err := tomlfile.Decode(path, content, &file, false); err != nil {
		return err
	}
	for _, b := range file.Benches {
		name := group + "/" + b.Name
		if !selection.includes(name) {
			continue
		}
		c, err := b.toCase(dir, name)
		if err != nil {
			p.Notes = append(p.Notes, fmt.Sprintf("skipped %s: %v", name, err))
		} else if len(selection.Ops) == 0 || slices.Contains(selection.Ops, c.Ops[0]) {
			p.Cases = append(p.Cases, c)
		}
	}
	return nil
}

func (b rebarBench) toCase(dir, name string) (Case, error) {
	op, known := map[string]Op{"count": CountDisjoint, "compile": Compile}[b.Model]
	if !known {
		return Case{}, fmt.Errorf("the model %q is not count or compile", b.Model)
	}
	if b.CaseInsensitive {
		return Case{}, errors.New("it needs case folding")
	}
	count, err := rebarCount(b.Count)
	if err != nil {
		return Case{}, err
	}
	load := func() (w Workload, err error) {
		if w.Patterns, err = rebarPatterns(dir, b.Regex); err != nil {
			return w, err
		}
		w.Text, err = rebarHaystack(dir, b.Haystack)
		return w, err
	}
	w, err := load()
	if err != nil {
		return Case{}, err
	}
	kind := Adversarial
	if table, _ := b.Haystack.(map[string]any); table["path"] != nil && !strings.Contains(name, "pathological") {
		if kind = Real; len(w.Text) <= 256 {
			kind = Short
		}
	}
	return Case{Name: name, Kind: kind, Ops: []Op{op}, Expected: map[Op]int{op: count}, Load: load}, nil
}

func rebarCount(value any) (int, error) {
	if count, plain := value.(int64); plain {
		return int(count), nil
	}
	entries, _ := value.([]any)
	for _, entry := range entries {
		table, _ := entry.(map[string]any)
		engine, _ := table["engine"].(string)
		count, isCount := table["count"].(int64)
		matches, err := regexp.MatchString("^(?:"+engine+")$", rebarEngine)
		if err != nil || !isCount {
			return 0, errors.New("an entry of count is malformed")
		}
		if matches {
			return int(count), nil
		}
	}
	return 0, errors.New("it gives no count for the engine " + rebarEngine)
}
