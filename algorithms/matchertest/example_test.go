package matchertest_test

import (
	"bytes"
	"fmt"
	"strings"

	"github.com/needlebench/needlebench/algorithms"
	"github.com/needlebench/needlebench/algorithms/matchertest"
)

// A search that forgets the text's last byte is caught, and the input is shrunk.
func Example() {
	forgetful := algorithms.FromIndex("forgetful", func(text, pattern []byte) int {
		return bytes.Index(text[:max(0, len(text)-1)], pattern)
	})
	firstLine, _, _ := strings.Cut(matchertest.Check(forgetful).Error(), "\n")
	fmt.Println(firstLine)
	// Output: forgetful: got contains = 0, want 1
}
