package corpus

import (
	"bytes"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/needlebench/needlebench/corpus/internal/literals"
)

// A rebarBench is a [[bench]] table. Three of its keys take several TOML types.
type rebarBench struct {
	Name            string `toml:"name"`
	Model           string `toml:"model"`
	Regex           any    `toml:"regex"`
	Haystack        any    `toml:"haystack"`
	Count           any    `toml:"count"`
	CaseInsensitive bool   `toml:"case-insensitive"`
	Unicode         bool   `toml:"unicode"`
}

// A rebarCase is a definition whose patterns have been read in both forms.
type rebarCase struct {
	Case
	// A reading has no error only if it gives the expected count.
	asExpression, asLiteral reading
	// formsDiffer says that the two readings are not the same patterns.
	formsDiffer bool
	count       int
	ignoreCase  bool
	haystack    func() ([]byte, error)
}

type reading struct {
	patterns [][]byte
	err      error
}

func (b rebarBench) read(dir string) (rebarCase, error) {
	op, known := map[string]Op{"count": CountDisjoint, "compile": Compile}[b.Model]
	if !known {
		return rebarCase{}, fmt.Errorf("the model %q is not count or compile", b.Model)
	}
	count, err := rebarCount(b.Count)
	if err != nil {
		return rebarCase{}, err
	}
	regex, err := readRebarRegex(dir, b.Regex)
	if err != nil {
		return rebarCase{}, err
	}
	c := rebarCase{count: count, ignoreCase: b.CaseInsensitive, haystack: func() ([]byte, error) { return rebarHaystack(dir, b.Haystack) }}
	text, err := c.haystack()
	if err != nil {
		return rebarCase{}, err
	}
	c.Case = Case{Name: b.Name, Kind: b.kind(text), Ops: []Op{op}, Expected: map[Op]int{op: count}}
	c.asLiteral.patterns, c.asLiteral.err = regex.asLiterals()
	c.asExpression.patterns, c.asExpression.err = regex.asExpressions(b.Unicode)
	c.formsDiffer = c.asExpression.err != nil || !slices.EqualFunc(c.asLiteral.patterns, c.asExpression.patterns, slices.Equal)
	c.asLiteral.check(b, text, count)
	if c.formsDiffer {
		c.asExpression.check(b, text, count)
	} else {
		c.asExpression = c.asLiteral
	}
	return c, nil
}

// check keeps a misread definition from counting against a contestant.
func (r *reading) check(b rebarBench, text []byte, want int) {
	if r.err != nil {
		return
	}
	// In Unicode, the Kelvin sign is a k and the long s is an s.
	if b.CaseInsensitive && b.Unicode && (unfoldedWarning(r.patterns) != "" || bytes.ContainsAny(text, "\u212a\u017f")) {
		r.patterns, r.err = nil, errors.New("it needs Unicode's case folding, and we fold only ASCII")
		return
	}
	if got := literals.CountDisjoint(text, r.patterns, b.CaseInsensitive); got != want {
		r.patterns, r.err = nil, fmt.Errorf("as we read it the count is %d, and the definition says %d", got, want)
	}
}

// vote is 1 if the case shows that its suite holds literals, and -1 if it shows
// regular expressions. A count of 0 fits almost any reading.
func (c rebarCase) vote() int {
	switch {
	case !c.formsDiffer:
		return 0
	case c.asLiteral.err != nil:
		return -1
	case c.asExpression.err != nil && c.count > 0:
		return 1
	}
	return 0
}

func (c rebarCase) toCase(suiteIsLiteral bool) (Case, error) {
	chosen := c.asExpression
	if suiteIsLiteral && c.asLiteral.err == nil {
		chosen = c.asLiteral
	}
	haystack := c.haystack
	c.Load = func() (Workload, error) {
		text, err := haystack()
		return Workload{Text: text, Patterns: chosen.patterns}, err
	}
	if c.ignoreCase {
		return c.ignoringCase(), chosen.err
	}
	return c.Case, chosen.err
}

func (b rebarBench) kind(text []byte) Kind {
	const longestShort = 256
	table, _ := b.Haystack.(map[string]any)
	switch {
	case table["path"] == nil || strings.Contains(b.Name, "pathological"):
		return Adversarial
	case len(text) <= longestShort:
		return Short
	}
	return Real
}

// rebarEngine is the name by which a definition can give us a count of our own.
const rebarEngine = "go/needlebench"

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
