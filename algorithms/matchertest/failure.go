package matchertest

import (
	"fmt"

	"github.com/needlebench/needlebench/internal/exam"
	"github.com/needlebench/needlebench/internal/mode"
)

// A Failure is a breach of the contract, with the input that shows it.
type Failure struct {
	Algorithm string
	Text      string
	Patterns  []string
	Problem   string

	mode         mode.Mode
	needsCheck   bool   // as CheckCase may pass on this input
	patternsCode string // builds Patterns, if they are many
}

func newFailure(algorithm string, in mode.Mode, fault *exam.Fault) *Failure {
	return &Failure{
		Algorithm: algorithm, Text: fault.Text, Patterns: fault.Patterns, Problem: fault.Problem,
		mode: in, patternsCode: fault.PatternsCode,
	}
}

// Error describes the problem and gives a Go test that reproduces it. A large
// input appears as an expression that builds it.
func (f *Failure) Error() string {
	fault := exam.Fault{Text: f.Text, Patterns: f.Patterns, Problem: f.Problem, PatternsCode: f.patternsCode}
	description := f.Algorithm + ": " + fault.Describe(f.mode)
	subject := "algorithm"
	for _, option := range mode.On(f.mode) {
		subject += "." + option.Method + "()"
	}
	if f.mode.Chunk > 0 {
		subject += fmt.Sprintf(".In(algorithms.Mode{Chunk: %d})", f.mode.Chunk)
	}
	call := fmt.Sprintf("CheckCase(%s, %s)", subject, fault.Arguments())
	if f.needsCheck {
		call = fmt.Sprintf("Check(%s)", subject)
	}
	return fmt.Sprintf(`%s

func TestRegression(t *testing.T) {
	// algorithm is the algorithms.Algorithm named %q.
	if err := matchertest.%s; err != nil {
		t.Fatal(err)
	}
}`, description, f.Algorithm, call)
}
