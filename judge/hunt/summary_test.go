package hunt

import (
	"strings"
	"testing"

	"github.com/needlebench/needlebench/corpus"
	"github.com/needlebench/needlebench/internal/operation"
)

// The cost is for each unit of work, and along n, or in compiling, that work grows too.
func TestTheGrowthThatIsToldIsThatOfTheWholeTime(t *testing.T) {
	shown := climbWith(func(m float64) float64 { return m / 4 }, 1, 1)
	for _, c := range []struct {
		along axis
		op    corpus.Op
		want  string
	}{{axisM, operation.Count, "m^1.00"}, {axisN, operation.Count, "n^2.00"}, {axisM, operation.Compile, "m^2.00"}} {
		shown.along = c.along
		if got := (&finding{op: c.op, proof: shown}).describeGrowth(); !strings.Contains(got, c.want) {
			t.Errorf("%+v: %s", c, got)
		}
	}
}

func TestAWeaveSaysWhichPatternsItIsMadeOf(t *testing.T) {
	for count, want := range map[int]string{
		1: "repeats pattern 1.", 2: "repeats each of 2 patterns from number 1 on, in random order.", 3: "repeats each pattern, in random order.",
	} {
		if got := (weave{cut: whole, count: count, shuffled: true}).words(make([][]byte, 3)); !strings.Contains(got, want) {
			t.Errorf("%d of 3: %s", count, got)
		}
	}
}
