package kmp

// RemoveAll removes the leftmost occurrence of part from s until none is left,
// including those that a removal creates. An empty part leaves s as it is.
func RemoveAll(s, part string) string {
	if part == "" {
		return s
	}
	pattern := []byte(part)
	table := LengthTable(pattern)
	kept := make([]byte, len(s))
	matched := make([]int, len(s)+1) // matched[i] is the search's state after kept[:i]
	// A removal restores an old state, whose fallbacks could then be walked again
	// and again. Lists of the transitions that do not lead to 0 bound that cost.
	transitions := sparseTransitions(pattern, table)
	length := 0
	for _, next := range []byte(s) {
		kept[length] = next
		matched[length+1] = transitions.step(matched[length], next)
		if length++; matched[length] == len(pattern) {
			length -= len(pattern)
		}
	}
	return string(kept[:length])
}

// transitionLists holds, for each state, the states that a mismatch can lead to
// other than 0, longest first. There are at most m in all (Simon's automaton).
type transitionLists struct {
	pattern []byte
	starts  []int // state q's list is targets[starts[q]:starts[q+1]]
	targets []int
}

func sparseTransitions(pattern []byte, table []int) *transitionLists {
	t := &transitionLists{pattern: pattern, starts: make([]int, len(pattern)+1)}
	for q := 1; q < len(pattern); q++ {
		border := table[q-1]
		if pattern[border] != pattern[q] {
			t.targets = append(t.targets, border+1)
		}
		for _, target := range t.targets[t.starts[border]:t.starts[border+1]] {
			if pattern[target-1] != pattern[q] {
				t.targets = append(t.targets, target)
			}
		}
		t.starts[q+1] = len(t.targets)
	}
	return t
}

func (t *transitionLists) step(state int, next byte) int {
	if t.pattern[state] == next {
		return state + 1
	}
	for _, target := range t.targets[t.starts[state]:t.starts[state+1]] {
		if t.pattern[target-1] == next {
			return target
		}
	}
	return 0
}
