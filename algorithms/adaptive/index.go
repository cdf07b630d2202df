package adaptive

import (
	"strings"
	"unsafe"

	"github.com/needlebench/needlebench/algorithms/adaptive/internal/kernel"
)

// view is safe because searching never writes.
func view(s string) []byte { return unsafe.Slice(unsafe.StringData(s), len(s)) }

// oneShotReach is how many alignments are worth trying before a pattern is studied.
const oneShotReach = 2048

// Index returns the offset of the first substr in s, or -1, as strings.Index does.
func Index(s, substr string) int {
	m, from := len(substr), 0
	switch {
	case m <= 1:
		return strings.Index(s, substr)
	case m <= kernel.MaxShort:
		if len(s) < oneShotReach+m {
			return kernel.IndexShort(view(s), view(substr), false)
		}
		if at := kernel.IndexShort(view(s[:oneShotReach+m-1]), view(substr), false); at >= 0 {
			return at
		}
		from = oneShotReach
	case m > len(s):
		return -1
	}
	return indexStudied(s, substr, from)
}

// indexStudied is apart from Index so that short searches do not pay for its stack.
func indexStudied(s, substr string, from int) int {
	f := finder{Needle: kernel.Needle{Pattern: view(substr)}}
	f.study()
	return f.Index(view(s), from)
}

// Contains reports whether substr is in s, as strings.Contains does.
func Contains(s, substr string) bool { return Index(s, substr) >= 0 }

// Count counts the occurrences of substr in s that do not overlap, as strings.Count does.
func Count(s, substr string) int {
	switch m := len(substr); {
	case m <= 1:
		return strings.Count(s, substr)
	case m > len(s):
		return 0
	case m <= kernel.MaxShort && len(s) < oneShotReach+m:
		return countShort(view(s), view(substr))
	}
	f := finder{Needle: kernel.Needle{Pattern: view(substr)}}
	f.study()
	return f.CountDisjoint(view(s))
}

func countShort(text, pattern []byte) (count int) {
	for at := kernel.IndexShort(text, pattern, false); at >= 0; at = kernel.IndexShort(text, pattern, false) {
		count, text = count+1, text[at+len(pattern):]
	}
	return count
}
