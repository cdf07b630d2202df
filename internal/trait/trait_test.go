package trait

import (
	"iter"
	"testing"

	"github.com/needlebench/needlebench/internal/operation"
)

type onlyAll struct{}

func (onlyAll) All([]byte) iter.Seq[int] { return nil }

type withWhich struct{ onlyAll }

func (withWhich) Which([]byte) []int { return nil }

func TestAnOperationIsDerivedOnlyIfTheMatcherLacksIt(t *testing.T) {
	for op, want := range map[string][2]bool{operation.Count: {}, operation.Which: {true, false}, operation.FindAll: {true, true}} {
		if got := [2]bool{Derives[int](onlyAll{}, op), Derives[int](withWhich{}, op)}; got != want {
			t.Errorf("%s is derived: %v, want %v", op, got, want)
		}
	}
}
