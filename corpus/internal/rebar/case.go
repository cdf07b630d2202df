package rebar

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/needlebench/needlebench/corpus/internal/diagnose"
	"github.com/needlebench/needlebench/internal/mode"
	"github.com/needlebench/needlebench/internal/operation"
)

// A definition is a [[bench]] table. Three of its keys take several TOML types.
type definition struct {
	Name            string `toml:"name"`
	Model           string `toml:"model"`
	Regex           any    `toml:"regex"`
	Haystack        any    `toml:"haystack"`
	Count           any    `toml:"count"`
	CaseInsensitive bool   `toml:"case-insensitive"`
	Unicode         bool   `toml:"unicode"`
}

// bothReadings is a definition whose patterns have been read as expressions and as literals.
type bothReadings struct {
	Case
	// A reading has no error only if it gives the expected count.
	asExpression, asLiteral reading
	// formsDiffer says that the two readings are not the same patterns.
	formsDiffer bool
}

type reading struct {
	patterns [][]byte
	err      error
}

func (b definition) read(dir string, counter Counter) (bothReadings, error) {
	op := operation.Where(func(row operation.Row) bool { return row.RebarModel == b.Model && b.Model != "" })
	if op.Name == "" {
		return bothReadings{}, fmt.Errorf("the model %q is not count or compile", b.Model)
	}
	count, err := readCount(b.Count)
	if err != nil {
		return bothReadings{}, err
	}
	regex, err := readRegex(dir, b.Regex)
	if err != nil {
		return bothReadings{}, err
	}
	haystack := func() ([]byte, error) { return readHaystack(dir, b.Haystack) }
	text, err := haystack()
	if err != nil {
		return bothReadings{}, err
	}

	table, _ := b.Haystack.(map[string]any)
	c := bothReadings{Case: Case{
		Op: op.Name, Mode: mode.Mode{IgnoreCase: b.CaseInsensitive}, Count: count, Haystack: haystack, Size: len(text),
		Contrived: table["path"] == nil || strings.Contains(b.Name, "pathological"),
	}}
	c.asLiteral.patterns, c.asLiteral.err = regex.asLiterals()
	c.asExpression.patterns, c.asExpression.err = regex.asExpressions(b.Unicode)
	c.formsDiffer = c.asExpression.err != nil || !slices.EqualFunc(c.asLiteral.patterns, c.asExpression.patterns, slices.Equal)
	c.asLiteral.check(b, text, count, counter)
	if c.formsDiffer {
		c.asExpression.check(b, text, count, counter)
	} else {
		c.asExpression = c.asLiteral
	}
	return c, nil
}

// check keeps a misread definition from counting against a contestant.
func (r *reading) check(b definition, text []byte, want int, counter Counter) {
	if r.err != nil {
		return
	}
	// In Unicode, the Kelvin sign is a k and the long s is an s.
	if b.CaseInsensitive && b.Unicode && (slices.ContainsFunc(r.patterns, diagnose.NeedsUnicode) || bytes.ContainsAny(text, "\u212a\u017f")) {
		r.patterns = nil
		r.err = errors.New("it needs Unicode's case folding, and rebar's definitions are read with ASCII's")
		return
	}
	if got := counter(text, r.patterns, mode.Mode{IgnoreCase: b.CaseInsensitive}); got != want {
		r.patterns, r.err = nil, fmt.Errorf("as we read it the count is %d, and the definition says %d", got, want)
	}
}

// vote is 1 if the case shows that its suite holds literals, and -1 if it shows
// regular expressions. A count of 0 fits almost any reading.
func (c bothReadings) vote() int {
	switch {
	case !c.formsDiffer:
		return 0
	case c.asLiteral.err != nil:
		return -1
	case c.asExpression.err != nil && c.Count > 0:
		return 1
	}
	return 0
}

func (c bothReadings) choose(suiteIsLiteral bool) Case {
	chosen := c.asExpression
	if suiteIsLiteral && c.asLiteral.err == nil {
		chosen = c.asLiteral
	}
	c.Patterns, c.Err = chosen.patterns, cmp.Or(c.Err, chosen.err)
	return c.Case
}

// ourName is the name by which a definition can give us a count of our own.
const ourName = "go/needlebench"

func readCount(value any) (int, error) {
	if count, plain := value.(int64); plain {
		return int(count), nil
	}
	entries, _ := value.([]any)
	for _, entry := range entries {
		table, _ := entry.(map[string]any)
		engine, _ := table["engine"].(string)
		count, isCount := table["count"].(int64)
		matches, err := regexp.MatchString("^(?:"+engine+")$", ourName)
		if err != nil || !isCount {
			return 0, errors.New("an entry of count is malformed")
		}
		if matches {
			return int(count), nil
		}
	}
	return 0, errors.New("it gives no count for the engine " + ourName)
}
