package exam

import (
	"slices"
	"testing"

	"github.com/needlebench/needlebench/internal/operation"
)

func TestOtherCharactersBecomeLettersThatAreNotInUse(t *testing.T) {
	trial := Trial{Patterns: []string{"a-"}, Texts: []string{"bb-éa"}}
	if got, fits := trial.InLetters("abcd"); !fits || got.Patterns[0] != "ad" || got.Texts[0] != "bbdca" {
		t.Errorf("got %q in %q, %v", got.Patterns, got.Texts, fits)
	}
	if _, fits := trial.InLetters("abc"); fits {
		t.Error("one spare letter does for two characters")
	}
}

func TestADearRemoteGetsSomeSmallInputsAndEveryLargeOne(t *testing.T) {
	r := Remote{Ops: []string{operation.CountDisjoint}, Dear: true}
	count := func(trials []Trial) (small, large int) {
		large = len(slices.DeleteFunc(slices.Clone(trials), func(t Trial) bool { return !t.Large || !t.hasPatterns() }))
		return len(trials) - large, large
	}
	_, allLarge := count(slices.Collect(Trials(r.Groups())))
	if small, large := count(slices.Collect(r.fewTrials)); small < len(r.Groups()) || small > 1000 || large < allLarge {
		t.Errorf("%d small ones, and %d of the %d large", small, large, allLarge)
	}
}
