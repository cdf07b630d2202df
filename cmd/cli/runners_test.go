package cli

import (
	"bufio"
	"bytes"
	"fmt"
	"io"
	"os"
	"regexp"
	"slices"
	"strconv"
	"strings"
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
	case "overlapping":
		count = func() (count int) {
			for at := range haystack {
				if bytes.HasPrefix(haystack[at:], pattern) {
					count++
				}
			}
			return count
		}
	case "turkish": // as Python's re does, it takes İ for an i
		if string(values["case-insensitive"][0]) == "true" {
			haystack, pattern = bytes.ToLower(haystack), bytes.ToLower(pattern)
		}
	case "regex":
		expression := regexp.MustCompile(string(pattern))
		count = func() int { return len(expression.FindAllIndex(haystack, -1)) }
	}
	start := time.Now()
	found := count()
	fmt.Printf("%d,%d\n", max(1, time.Since(start).Nanoseconds()), found)
}

// ourRunner speaks our protocol, and counts one pattern. Its argument names what it does on a text that has "trap".
func ourRunner() {
	input := bufio.NewReader(os.Stdin)
	var pattern []byte
	var texts [][]byte
	ignoresCase := false
	count := func(text []byte) int {
		if ignoresCase {
			return bytes.Count(bytes.ToLower(text), bytes.ToLower(pattern))
		}
		if bytes.Contains(text, []byte("trap")) {
			misbehave(os.Args[1])
		}
		return bytes.Count(text, pattern)
	}

	fmt.Println("a banner\n@needlebench 1 count-disjoint ignore-case")
	for line, err := input.ReadString('\n'); err == nil; line, err = input.ReadString('\n') {
		words := strings.Fields(line)
		var numbers []int
		for _, word := range words[1:] {
			number, _ := strconv.Atoi(word)
			numbers = append(numbers, number)
		}
		switch words[0] {
		case "patterns":
			pattern = readItems(input, numbers)[0]
			fmt.Println("@ok")
		case "texts":
			texts = readItems(input, numbers)
			fmt.Println("@ok")
		case "compile":
			ignoresCase = slices.Contains(words, "ignore-case")
			fmt.Println("@ok 1")
		case "answer":
			for _, text := range texts {
				fmt.Println("@ok", count(text))
			}
		case "time":
			start, sum := time.Now(), 0
			for i := range numbers[1] {
				sum += count(texts[(numbers[0]+i)%len(texts)])
			}
			elapsed := time.Since(start).Nanoseconds()
			switch os.Args[1] {
			case "microseconds":
				elapsed /= 1000
			case "careless":
				sum++
			}
			fmt.Println("@ok", elapsed, sum)
		}
	}
}

func readItems(input io.Reader, sizes []int) (items [][]byte) {
	for _, size := range sizes {
		items = append(items, make([]byte, size))
		io.ReadFull(input, items[len(items)-1])
	}
	return items
}

func misbehave(how string) {
	switch how {
	case "hang":
		time.Sleep(time.Hour)
	case "crash":
		panic("<oops>")
	case "print":
		fmt.Println("1")
	case "flood":
		for fmt.Print("@ok"); ; {
			fmt.Print(strings.Repeat(" 1", 1<<15))
		}
	}
}
