package engine

import (
	"slices"
	"testing"

	"github.com/needlebench/needlebench/internal/operation"
)

func TestADialectsOffsetsBecomeBytes(t *testing.T) {
	text, pattern := []byte("😀éx😀x"), []byte("x")
	for dialect, starts := range map[Dialect][]int{
		{}: {6, 11}, {Unit: Characters}: {2, 4}, {Unit: UTF16}: {3, 6},
	} {
		got, err := dialect.read(operation.Named(operation.All), starts, text, pattern)
		if err != nil || !slices.Equal(got, []int{0, 6, 7, 0, 11, 12}) {
			t.Errorf("%+v gives %v, %v", dialect, got, err)
		}
	}
	if got := []int{Bytes.Length(string(text)), Characters.Length(string(text)), UTF16.Length(string(text))}; !slices.Equal(got, []int{12, 5, 7}) {
		t.Errorf("the lengths are %v", got)
	}
}

func TestWhatADialectCannotBeSent(t *testing.T) {
	for dialect, refused := range map[Dialect]string{{Unit: UTF16}: "a\xff", {NoNUL: true}: "\x00a", {NoDigits: true}: "a1", {OnlyLetters: true}: "aB"} {
		if dialect.Decline(refused) == nil || dialect.Decline("ab") != nil || (Dialect{}).Decline(refused) != nil {
			t.Errorf("%+v is wrong about %q", dialect, refused)
		}
	}
}
