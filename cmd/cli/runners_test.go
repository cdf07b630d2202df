package cli

import (
	"bytes"
	"fmt"
	"io"
	"os"
	"regexp"
	"strconv"
	"time"
)

// testRunner is a runner that reads patterns in the form that its argument names, or has the habit that it names.
func testRunner() {
	input, _ := io.ReadAll(os.Stdin)
	values := map[string][][]byte{}
	for len(input) > 0 {
		parts := bytes.SplitN(input, []byte(":"), 3)
		size, _ := strconv.Atoi(string(parts[1]))
		values[string(parts[0])], input = append(values[string(parts[0])], parts[2][:size]), parts[2][size+1:]
	}
	if len(values["pattern"]) != 1 {
		fmt.Fprintln(os.Stderr, "expected 1 pattern")
		os.Exit(1)
	}
	pattern, haystack := values["pattern"][0], values["haystack"][0]
	count := func() int { return bytes.Count(haystack, pattern) }
	switch os.Args[1] {
	case "escaped":
		pattern = regexp.MustCompile(`\\x..`).ReplaceAllFunc(pattern, func(escape []byte) []byte {
			b, _ := strconv.ParseUint(string(escape[2:]), 16, 8)
			return []byte{byte(b)}
		})
	case "folding":
		prefix := map[string]string{"true": "(?i)"}[string(values["case-insensitive"][0])]
		expression := regexp.MustCompile(prefix + string(pattern))
		count = func() int { return len(expression.FindAllIndex(haystack, -1)) }
	case "short-sighted": // it gives up after 2^16 bytes
		haystack = haystack[:min(len(haystack), 1<<16)]
	case "regex":
		expression := regexp.MustCompile(string(pattern))
		count = func() int { return len(expression.FindAllIndex(haystack, -1)) }
	}
	start := time.Now()
	found := count()
	fmt.Printf("%d,%d\n", max(1, time.Since(start).Nanoseconds()), found)
}
