package check

import (
	"strings"
	"sync"
	"time"

	"github.com/needlebench/needlebench/corpus"
	"github.com/needlebench/needlebench/judge/function"
	"github.com/needlebench/needlebench/judge/problem"
)

// absentFromProse make every kind of search cross the whole text.
var absentFromProse = []string{"the lantern", "reflected upon the mirror", "crimson hue", "of glass and wool"}

var prose = sync.OnceValue(func() string {
	family, _ := corpus.Lookup("embedded-prose") // it is built in, and needs no file
	if real, _ := corpus.Lookup("prose"); real.Maker.Missing() == nil {
		family = real
	}
	w, _ := family.Generate(corpus.Params{N: 128 << 10, M: 1, K: 1, Seed: 1})
	return string(w.Text)
})

// race times a search and its language's own on prose. Each has its best time on each pattern. A search that fails gets no speed.
func (f *Function) race(caller *function.Caller) {
	// Any function can be sent ASCII with no digits. A wrong one may take only small letters.
	plain := func(text string) string {
		return strings.Map(func(r rune) rune {
			if r > '~' || '0' <= r && r <= '9' || (r < 'a' || r > 'z') && (f.Counterexample != nil || f.found.Dialect.OnlyLetters) {
				return -1
			}
			return r
		}, text)
	}
	var inputs []problem.Input
	for _, pattern := range absentFromProse {
		inputs = append(inputs, problem.Input{Text: plain(prose()), Patterns: []string{plain(pattern)}})
	}
	if f.found.Kind == problem.Many {
		for _, other := range inputs[1:] {
			inputs[0].Patterns = append(inputs[0].Patterns, other.Patterns...)
		}
		f.MBPerSecond = speed(f.found, caller, inputs[:1])
	} else if f.MBPerSecond = speed(f.found, caller, inputs); f.MBPerSecond > 0 {
		f.BuiltinMBPerSecond = speed(f.found.Builtin(), caller, inputs)
	}
}

func speed(found *function.Function, caller *function.Caller, inputs []problem.Input) (mbPerSecond float64) {
	const (
		samples, sample = 2, 5 * time.Millisecond
		// A JVM compiles what is called often, however long each call takes.
		warmingCalls, warmingBytes, warming = 20_000, 64, 20 * time.Millisecond
	)
	short := problem.Input{Text: inputs[0].Text[:warmingBytes], Patterns: inputs[0].Patterns}
	if t, err := found.Time(caller, short, 10, hangLimit); err == nil {
		found.Time(caller, short, min(warmingCalls, 1+int(10*warming/t.Worked)), hangLimit)
	}

	var bytes int
	var total time.Duration
	for _, in := range inputs {
		calls, best := 1, hangLimit
		for range samples {
			t, err := found.Time(caller, in, calls, hangLimit)
			if err != nil {
				return 0
			}
			best = min(best, t.Worked/time.Duration(calls))
			calls = 1 + int(sample/max(best, time.Microsecond))
		}
		bytes, total = bytes+len(in.Text), total+best
	}
	return float64(bytes) / float64(max(1, total)) * 1e3
}
