package engine

import (
	"io"
	"strings"
	"testing"
)

func TestInput(t *testing.T) {
	reader, _ := RebarJob{Op: "count-disjoint", Patterns: [][]byte{[]byte("a\\\n\xff")}, Haystack: []byte("\xff\n")}.input(Escaped)
	input, _ := io.ReadAll(reader)
	for _, record := range []string{"model:5:count\n", `pattern:13:a\x5C\x0A\xFF` + "\n", "haystack:2:\xff\n\n", "max-warmup-iters:1:0\n"} {
		if !strings.Contains(string(input), record) {
			t.Errorf("%q lacks %q", input, record)
		}
	}
}

func TestParseOutput(t *testing.T) {
	for output, want := range map[string]Result{
		"30,7\r\n\r\n40,7":              {2, 70, 7, false},
		"900,7\n60,7\n50,7\n500,7\n1,7": {2, 110, 7, false},
		"30,7\n30,8\n":                  {2, 60, 7, true},
	} {
		if got, err := parseOutput([]byte(output), 100); got != want || err != nil {
			t.Errorf("%q gives %+v, %v, want %+v", output, got, err, want)
		}
	}
	for output, want := range map[string]string{
		"": "no samples", "1,1\nhello": `line 2 of its output is not nanoseconds,count: "hello"`, "-1,1": "line 1", "0,1": "no time",
		strings.Repeat("1,1\n", maxIterations+1): "more than", strings.Repeat("1", 1<<17): "longer than",
	} {
		if _, err := parseOutput([]byte(output), 100); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%.20q gives %v, want %q", output, err, want)
		}
	}
}

func FuzzOutput(f *testing.F) {
	f.Add([]byte("120,3\n99,3\r\n"))
	f.Fuzz(func(t *testing.T, output []byte) {
		if r, err := parseOutput(output, 100); err == nil && (r.Iterations < 1 || r.Elapsed <= 0 || r.Count < 0) {
			t.Errorf("%q gives %+v", output, r)
		}
	})
}
