package exam

import (
	"slices"
	"testing"

	"github.com/needlebench/needlebench/internal/mode"
	"github.com/needlebench/needlebench/internal/operation"
)

func TestJudgePassesOnlyTheRightAnswer(t *testing.T) {
	all := Occurrences("aaab-ab", []string{"aa", "ab", "c"}, mode.Mode{})
	for op, right := range map[string][]int{
		operation.Contains: {1}, operation.Count: {4}, operation.CountDisjoint: {3}, operation.Which: {0, 1},
		operation.Find:    {0, 0, 2},
		operation.FindAll: {0, 0, 2, 1, 2, 4, 1, 5, 7},
		operation.All:     {0, 0, 2, 0, 1, 3, 1, 2, 4, 1, 5, 7},
	} {
		if err := Judge(op, right, all); err != nil {
			t.Errorf("%s: %v", op, err)
		}
		var wrong [][]int
		for i := range right {
			changed := slices.Clone(right)
			changed[i]++
			wrong = append(wrong, changed)
		}
		if step := map[int]int{2: 1, 3: 3, 9: 3, 12: 3}[len(right)]; step > 0 {
			wrong = append(wrong, right[step:], right[:len(right)-step], slices.Concat(right, right[:step]))
		}
		for _, answer := range wrong {
			if Judge(op, answer, all) == nil {
				t.Errorf("%s passes %v", op, answer)
			}
		}
	}
}

func TestOnlyFindAllHasAnOrder(t *testing.T) {
	all, backwards := Occurrences("a-a", []string{"a"}, mode.Mode{}), []int{0, 2, 3, 0, 0, 1}
	if Judge(operation.All, backwards, all) != nil || Judge(operation.FindAll, backwards, all) == nil {
		t.Error("the order is judged wrongly")
	}
}

func TestWhatJoinsAWord(t *testing.T) {
	for neighbour, joins := range map[string]bool{
		"x": true, "7": true, "_": true, "é": true, "٣": true, "\u0301": true, "𐐀": true,
		" ": false, "-": false, "€": false, "😀": false, "\xff": false, "": false, "中": false, "ー": false, "\ufe0f": false,
	} {
		for _, text := range []string{neighbour + "ab", "ab" + neighbour} {
			if found := Occurrences(text, []string{"ab"}, mode.Mode{Words: true}); (found == nil) != joins {
				t.Errorf("%q has %v", text, found)
			}
		}
	}
}
