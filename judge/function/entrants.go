package function

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"slices"

	"github.com/needlebench/needlebench/internal/operation"
)

// Entrants are the searches that have been entered as matchers. They must be closed.
type Entrants struct {
	files    []*File
	searches []*Function
}

// Open builds FILE[:NAME], and returns its searches.
func (e *Entrants) Open(ctx context.Context, spec string) (searches []*Function, err error) {
	d, err := Read(spec)
	if err != nil {
		return nil, err
	}
	for _, source := range d.Sources {
		if len(d.Sources) > 1 && !source.MayHave() {
			continue
		}
		file, err := Open(ctx, source, nil)
		if err != nil {
			return nil, err
		}
		e.files = append(e.files, file)
		for _, f := range file.Functions {
			isRepeated := len(searches) > 0 && searches[len(searches)-1].Line == f.Line && searches[len(searches)-1].Name == f.Name
			if f.Form.Op != "" && !isRepeated && (source.Wanted == "" || f.last().signature.isNamed(source.Wanted)) {
				searches = append(searches, f)
			}
		}
		for _, s := range file.Skipped {
			if s.MayBeSearch {
				fmt.Fprintf(os.Stderr, "needlebench: warning: %s of %s is left out, as it %s\n", s.Name, d.Path, s.Why)
			}
		}
	}
	if searches == nil {
		return nil, fmt.Errorf("%s has no search; needlebench check says what it has", spec)
	}
	e.searches = append(e.searches, searches...)
	return searches, nil
}

// Close removes what was built.
func (e *Entrants) Close() {
	for _, file := range e.files {
		file.Close()
	}
}

// MatcherName is its file's, or with several searches in that, the file's and its own. One that was asked for by name has that.
func (f *Function) MatcherName(searchesInFile int, taken map[string]bool) string {
	base := filepath.Base(f.file.Path)
	choices := []string{f.Name, base, filepath.ToSlash(f.file.Path), base + ":" + f.Name, filepath.ToSlash(f.file.Path) + ":" + f.Name, fmt.Sprint(base, ":", f.Line)}
	if f.file.Wanted != "" {
		choices = slices.Delete(choices, 1, 3)
	} else if choices = choices[1:]; searchesInFile > 1 {
		choices = choices[2:]
	}
	at := slices.IndexFunc(choices, func(name string) bool { return !taken[name] })
	return choices[max(0, at)]
}

// Ops returns the one operation on which they are best compared: one that they all have, if they do, and else what says most of
// those that follow from each one's own. It is nil if there are no searches.
func (e *Entrants) Ops() []string {
	if e.searches == nil {
		return nil
	}
	for _, op := range append(e.searches[0].Ops(), operation.Contains) {
		if !slices.ContainsFunc(e.searches, func(f *Function) bool { return !slices.Contains(f.Ops(), op) }) {
			return []string{op}
		}
	}
	return nil
}
