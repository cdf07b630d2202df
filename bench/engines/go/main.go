// This runner puts a built-in algorithm, named by its argument, behind rebar's
// protocol. Measured beside the built-in one, it shows what the protocol costs.
package main

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"os"
	"strconv"
	"strings"
	"time"

	"github.com/needlebench/needlebench/algorithms/catalog"
)

func main() {
	if err := run(); err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(1)
	}
}

func readRecords(input []byte) (map[string][][]byte, error) {
	records := map[string][][]byte{}
	for len(input) > 0 {
		key, rest, _ := bytes.Cut(input, []byte(":"))
		digits, rest, _ := bytes.Cut(rest, []byte(":"))
		length, err := strconv.Atoi(string(digits))
		if err != nil || length < 0 || length >= len(rest) {
			return nil, errors.New("a record is cut off")
		}
		records[string(key)], input = append(records[string(key)], rest[:length]), rest[length+1:]
	}
	return records, nil
}

func run() error {
	algorithm, err := catalog.Lookup(os.Args[len(os.Args)-1])
	if err != nil {
		return err
	}
	input, err := io.ReadAll(os.Stdin)
	if err != nil {
		return err
	}
	records, err := readRecords(input)
	if err != nil {
		return err
	}
	value := func(key string) []byte { return bytes.Join(records[key], nil) }
	patterns, haystack, timesCompile := records["pattern"], value("haystack"), string(value("model")) == "compile"
	for i, escaped := range patterns {
		plain, err := strconv.Unquote(`"` + strings.ReplaceAll(string(escaped), `"`, `\"`) + `"`)
		if err != nil {
			return fmt.Errorf("pattern %d: %w", i, err)
		}
		patterns[i] = []byte(plain)
	}
	if string(value("case-insensitive")) == "true" {
		algorithm = algorithm.IgnoringCase()
	}
	matcher, err := algorithm.Compile(patterns)
	if err != nil {
		return err
	}
	iterate := func(itersKey, timeKey string, out io.Writer) {
		iters, _ := strconv.Atoi(string(value(itersKey))) // absent means none
		limit, _ := strconv.Atoi(string(value(timeKey)))
		for i, began := 0, time.Now(); i < iters && (i == 0 || time.Since(began) < time.Duration(limit)); i++ {
			start := time.Now()
			if timesCompile {
				matcher, _ = algorithm.Compile(patterns) // the same call has succeeded
				fmt.Fprintf(out, "%d,%d\n", time.Since(start), matcher.CountDisjoint(haystack))
			} else {
				count := matcher.CountDisjoint(haystack)
				fmt.Fprintf(out, "%d,%d\n", time.Since(start), count)
			}
		}
	}
	out := bufio.NewWriterSize(os.Stdout, 1<<20)
	iterate("max-warmup-iters", "max-warmup-time", io.Discard)
	iterate("max-iters", "max-time", out)
	return out.Flush()
}
