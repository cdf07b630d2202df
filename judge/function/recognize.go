package function

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"time"

	"github.com/needlebench/needlebench/internal/child"
	"github.com/needlebench/needlebench/internal/engine"
	"github.com/needlebench/needlebench/internal/exam"
	"github.com/needlebench/needlebench/internal/names"
)

const (
	// tryLimit is for one call on a tiny input.
	tryLimit = 1500 * time.Millisecond
	// recognizeTime is for trying every function. Past it, each gets only its likeliest binding.
	recognizeTime = 8 * time.Second
	// Memory is the bytes that a function's runner may use.
	Memory = 2 << 30
)

// A caller makes single calls, with any binding. It must be stopped.
type caller struct {
	ctx context.Context
	*engine.Engine
	hurryAfter time.Time
}

func (f *File) newCaller(ctx context.Context) *caller {
	return &caller{ctx: ctx, hurryAfter: time.Now().Add(recognizeTime), Engine: &engine.Engine{
		Command: f.command(f.checked, "builtin", "plain"),
		Habits:  engine.Habits{Abilities: "plain"}, MemoryLimit: Memory,
	}}
}

// call returns the numbers that the function gives for each text, up to the first on which it fails.
func (c *caller) call(b binding, pattern string, texts ...string) (results [][]int, err error) {
	c.CallLimit = tryLimit
	return c.Ask(c.ctx, engine.Job{Op: "=" + b.spec(), Patterns: exam.Bytes(pattern), Texts: exam.Bytes(texts...)})
}

var searchName = regexp.MustCompile(`(?i)search|kmp|knuth|find|match|index|str_?str|contains|occur|count|rabin|boyer|horspool|sunday|naive|brute`)

// recognize finds the file's searches and tables. With a name, it keeps only that one, and the tables beside a search.
func (f *File) recognize(ctx context.Context) error {
	isWanted := func(s signature) bool { return f.Wanted == "" || s.isNamed(f.Wanted) }
	if !slices.ContainsFunc(f.signatures, isWanted) {
		return f.cannotTell(strings.TrimSuffix("has no function named "+f.Wanted, " named "))
	}
	c := f.newCaller(ctx)
	defer c.Stop()
	if _, err := c.Runner(ctx); err != nil {
		return fmt.Errorf("%s cannot be started: %s", f.Path, f.asUsers(err.Error()))
	}

	var doubtful []*Search
	setups := f.recognizeTables(c)
	for number, s := range f.signatures {
		isKnown := func(found *Search) bool { return found.Name == s.Name && found.isSure() }
		if !isWanted(s) || slices.ContainsFunc(f.Searches, isKnown) {
			continue
		}
		switch best := f.bestSearch(c, number, setups); {
		case best == nil:
		case best.isSure():
			f.Searches = append(f.Searches, best)
		default:
			doubtful = append(doubtful, best)
		}
	}
	if ctx.Err() != nil {
		return ctx.Err()
	}

	// One that gives the wrong answer to most of the easy inputs is a search only by its name.
	hasSure := len(f.Searches) > 0
	for _, s := range doubtful {
		isCalledSearch := f.Wanted != "" ||
			searchName.MatchString(s.shortName()) && (!hasSure || s.score >= len(samples)/2)
		switch {
		case slices.ContainsFunc(f.Searches, func(found *Search) bool { return found.Name == s.Name }):
		case s.whyNot == "" && isCalledSearch:
			f.Searches = append(f.Searches, s)
		case isCalledSearch || !hasSure || searchName.MatchString(s.shortName()) && s.whyNot != "":
			f.Others = append(f.Others, fmt.Sprintf("%s %s",
				s.signature, cmp.Or(s.whyNot, "does not act like a search")))
		}
	}
	for _, s := range f.Searches {
		s.findLimits(c)
	}
	if f.Wanted != "" && len(f.Searches) == 0 {
		f.Tables = slices.DeleteFunc(f.Tables, func(t *Table) bool { return !t.isNamed(f.Wanted) })
	}
	if len(f.Searches) == 0 && (len(f.Tables) == 0 || len(f.Others) > 0) {
		return f.cannotTell("has no function that can be called as a search")
	}
	return nil
}

// cannotTell lists the functions, and says what to do.
func (f *File) cannotTell(problem string) error {
	const mostListed = 20
	listed := slices.Compact(names.Of(f.signatures, signature.String))
	lines := []string{f.Path + " " + problem + "."}
	if len(listed) > 0 {
		lines = append(lines, "Its functions are: "+strings.Join(listed[:min(len(listed), mostListed)], ", ")+".")
	}
	for _, other := range f.Others {
		lines = append(lines, other+".")
	}
	lines = append(lines, "A search takes the text and the pattern as parameters, and returns or prints its positions, a count or a truth value.")
	isLikely := func(s signature) bool { return len(s.roleChoices(true)) > 0 && searchName.MatchString(s.shortName()) }
	if len(listed) > 0 {
		name := "NAME"
		if at := slices.IndexFunc(f.signatures, isLikely); at >= 0 {
			name = f.signatures[at].shortName()
		}
		lines = append(lines, fmt.Sprintf("Name one that does as %s:%s, or add one that calls yours.", f.Path, name))
	}
	return ShownError(strings.Join(lines, "\n"))
}

func isHang(err error) bool {
	return errors.Is(err, child.ErrHang) || errors.Is(err, child.ErrMemory)
}
