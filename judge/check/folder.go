package check

import (
	"cmp"
	"context"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"sync"
	"text/tabwriter"

	"github.com/needlebench/needlebench/internal/names"
	"github.com/needlebench/needlebench/internal/units"
	"github.com/needlebench/needlebench/judge/function"
)

// An Entry is a file to check, as FILE[:NAME].
type Entry struct {
	Spec       string
	isInFolder bool
}

// passedOver matches what a folder holds besides people's own solutions.
var passedOver = regexp.MustCompile(`^\.|^(node_modules|vendor|__pycache__|venv|__init__\.py|test_.*\.py)$|(_test|\.test|\.spec|\.d|[a-z]Tests?)\.\w+$`)

// Expand puts the sources and documents in each folder, to any depth, in its place.
func Expand(paths []string) (entries []Entry, err error) {
	for _, path := range paths {
		if info, err := os.Stat(path); err != nil || !info.IsDir() {
			entries = append(entries, Entry{Spec: path})
			continue
		}
		before := len(entries)
		// With the separator it follows a link to a folder.
		filepath.WalkDir(path+string(filepath.Separator), func(found string, entry fs.DirEntry, err error) error {
			isBelow := filepath.Clean(found) != filepath.Clean(path)
			switch {
			case isBelow && passedOver.MatchString(entry.Name()) && entry.IsDir():
				return fs.SkipDir
			case isBelow && passedOver.MatchString(entry.Name()):
			case err != nil || !entry.IsDir() && function.CanRead(found): // reading it says what is wrong
				entries = append(entries, Entry{Spec: found, isInFolder: err == nil})
			}
			return nil
		})
		if len(entries) == before {
			return nil, fmt.Errorf("%s holds no source file and no Markdown", path)
		}
	}
	return entries, nil
}

// Files checks the files on every core. It calls done after each, never twice at once.
func (o Options) Files(ctx context.Context, entries []Entry, done func(*Result)) ([]*Result, error) {
	results := make([]*Result, len(entries))
	var one sync.Mutex
	inParallel(len(entries), func(i int) {
		if ctx.Err() == nil {
			results[i], _ = o.File(ctx, entries[i].Spec)
			one.Lock()
			defer one.Unlock()
			done(results[i])
		}
	})
	if ctx.Err() != nil {
		return nil, ctx.Err()
	}
	for i, r := range results {
		r.isAside = entries[i].isInFolder && len(r.Functions) == 0 && r.gaps == nil && (function.IsMarkdown(r.File) || isNeighbour(r, results))
	}
	if !slices.ContainsFunc(results, func(r *Result) bool { return !r.isAside }) {
		results[0].isAside = false // there is no yes without evidence
	}
	return results, nil
}

// isNeighbour reports whether a judged file of the same folder uses something that this one defines.
func isNeighbour(r *Result, all []*Result) bool {
	own, _ := function.Read(r.File)
	defined, _ := own.Names()
	return slices.ContainsFunc(all, func(other *Result) bool {
		if len(other.Functions) == 0 || other.Language != r.Language && !strings.HasSuffix(r.File, ".h") || !strings.HasPrefix(filepath.Dir(r.File), filepath.Dir(other.File)) {
			return false
		}
		theirs, _ := function.Read(other.File)
		_, used := theirs.Names()
		for name, counts := range defined {
			if counts && used[name] {
				return true
			}
		}
		return false
	})
}

// Worst returns the verdict on them all.
func Worst(results []*Result) (worst Verdict) {
	for _, r := range results {
		if !r.isAside {
			worst = max(worst, r.Verdict())
		}
	}
	return worst
}

// Table has a row for each file.
func Table(results []*Result) string {
	var out strings.Builder
	table := tabwriter.NewWriter(&out, 0, 0, 2, ' ', 0)
	fmt.Fprintln(table, "file\tfound\tright\tlinear\tMB/s\tsmallest failing input")
	for _, r := range results {
		fmt.Fprintln(table, strings.Join(names.Of(r.row(), units.Printable), "\t"))
	}
	table.Flush()
	return regexp.MustCompile(` +\n`).ReplaceAllString(out.String(), "\n")
}

func (r *Result) row() []string {
	const none, widest = "–", 100
	if r.isAside {
		return []string{r.File, "nothing to judge", none, none, none, ""}
	}
	word := func(answer *bool) string {
		return map[Verdict]string{Yes: "yes", No: "NO", CannotTell: "cannot tell"}[verdictOf(answer)]
	}
	var kinds []string
	fastest := 0.0
	for _, f := range r.Functions {
		if fastest = max(fastest, f.MBPerSecond); f.Kind != "" && !slices.Contains(kinds, f.Kind) {
			kinds = append(kinds, f.Kind)
		}
	}
	row := []string{r.File, cmp.Or(strings.Join(kinds, ", "), "nothing"), word(r.Right), word(r.Linear), none, ""}
	if r.RightOnly {
		row[3] = none
	}
	if fastest > 0 {
		row[4] = units.Rounded(fastest)
	}

	if r.Counterexample != nil {
		row[5] = r.Counterexample.arguments
	} else if r.Error != "" {
		row[5] = "(" + strings.TrimPrefix(strings.Join(strings.Fields(r.Error), " "), r.File+" ") + ")"
	}
	if short := fmt.Sprintf("%.*s", widest, row[5]); short != row[5] {
		row[5] = short + "…"
	}
	return row
}
