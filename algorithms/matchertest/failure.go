package matchertest

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/needlebench/needlebench/internal/mode"
)

// A Failure is a breach of the contract, with the input that shows it.
type Failure struct {
	Algorithm string
	Text      string
	Patterns  []string
	Problem   string

	hung         bool
	mode         mode.Mode
	onlyCounts   bool   // so there is no Algorithm to write a test for
	patternsCode string // builds Patterns, if they are many
}

// Error describes the problem and gives a Go test that reproduces it. A large
// input appears as an expression that builds it.
func (f *Failure) Error() string {
	var quoted []string
	for i := 0; f.patternsCode == "" && i < len(f.Patterns); i++ {
		quoted = append(quoted, expression(f.Patterns[i]))
	}
	text := expression(f.Text)
	shown, arguments := "["+strings.Join(quoted, " ")+"]", strings.Join(append([]string{text}, quoted...), ", ")
	if f.patternsCode != "" {
		shown, arguments = f.patternsCode, text+", "+f.patternsCode+"..."
	}
	description := fmt.Sprintf("%s: %s\ntext %s, patterns %s", f.Algorithm, f.Problem, text, shown)
	if f.onlyCounts {
		return description
	}
	subject := "algorithm"
	for _, option := range mode.On(f.mode) {
		subject += "." + option.Method + "()"
	}
	return fmt.Sprintf(`%s

func TestRegression(t *testing.T) {
	// algorithm is the algorithms.Algorithm named %q.
	if err := matchertest.CheckCase(%s, %s); err != nil {
		t.Fatal(err)
	}
}`, description, f.Algorithm, subject, arguments)
}

// expression writes s in Go, with strings.Repeat for each long stretch that repeats.
func expression(s string) string {
	const longestPeriod, shortestStretch = 8, 48
	var parts []string
	plain := 0 // where the bytes that are not yet written start
	for at := 0; at < len(s); at++ {
		for period := 1; period <= longestPeriod; period++ {
			end := at + period
			for end < len(s) && s[end] == s[end-period] {
				end++
			}
			if end-at < shortestStretch {
				continue
			}
			if plain < at {
				parts = append(parts, strconv.Quote(s[plain:at]))
			}
			times := (end - at) / period
			parts = append(parts, fmt.Sprintf("strings.Repeat(%q, %d)", s[at:at+period], times))
			plain = at + times*period
			at = plain - 1
			break
		}
	}
	if plain < len(s) || parts == nil {
		parts = append(parts, strconv.Quote(s[plain:]))
	}
	return strings.Join(parts, "+")
}
