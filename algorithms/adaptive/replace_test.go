package adaptive

import (
	"bufio"
	"fmt"
	"io"
	"math/rand/v2"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/needlebench/needlebench/internal/exam"
)

// withRunsLabelled is the oracle. It glues the neighbouring bytes of every occurrence together, and labels each lump.
func withRunsLabelled(text string, occurrences []exam.Match) string {
	gluedToNext, longestAt := make([]bool, len(text)), map[int]exam.Match{}
	for _, o := range occurrences {
		for at := o.Start; at < o.End-1; at++ {
			gluedToNext[at] = true
		}
		if best := longestAt[o.Start]; o.End > best.End || o.End == best.End && o.Pattern < best.Pattern {
			longestAt[o.Start] = o
		}
	}
	var out strings.Builder
	for at := 0; at < len(text); at++ {
		first, found := longestAt[at]
		if !found {
			out.WriteByte(text[at])
			continue
		}
		for gluedToNext[at] {
			at++
		}
		out.WriteString(label(Match{Pattern: first.Pattern, Start: first.Start, End: at + 1}))
	}
	return out.String()
}

func TestReplacingTakesWholeRuns(t *testing.T) {
	for _, c := range []struct {
		patterns   []string
		text, want string
	}{
		{[]string{"hunter2", "hunter2-prod"}, "hunter2-prod", "<1@0-12>"},
		{[]string{"2024", "4f9c1e77"}, "build-2024f9c1e77", "build-<0@6-17>"},
		{[]string{"ab"}, "abab", "<0@0-2><0@2-4>"},
		{[]string{"aa"}, "aaa b", "<0@0-3> b"},
		{[]string{"b", "abc", "abc"}, "abcb", "<1@0-3><0@3-4>"},
	} {
		for _, o := range []Options{{}, {Longest: true}} {
			if got := MustCompile(c.patterns, o).ReplaceString(c.text, label); got != c.want {
				t.Errorf("%q in %q, %+v: got %q, want %q", c.patterns, c.text, o, got, c.want)
			}
		}
	}
}

func TestReplacerAgreesWithStrings(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	draw := func(least, most int) (s string) {
		for range least + random.IntN(1+most-least) {
			s += []string{"a", "b", "é", "\xc3"}[random.IntN(4)]
		}
		return s
	}
	for range 2000 {
		var pairs []string
		shortest, longest := min(1, random.IntN(8)), 1<<random.IntN(4)
		for range random.IntN(2 << random.IntN(7)) {
			pairs = append(pairs, draw(shortest, longest), draw(0, 3))
		}
		text, ours := draw(0, 1<<random.IntN(10)), NewReplacer(pairs...)
		want := strings.NewReplacer(pairs...).Replace(text)
		var written strings.Builder
		n, err := ours.WriteString(&written, text)
		if got := ours.Replace(text); got != want || written.String() != want || n != len(want) || err != nil {
			t.Fatalf("%q in %q: got %q, and wrote %q (%d, %v), want %q", pairs, text, got, &written, n, err, want)
		}
	}
}

func panics(call func()) (did bool) {
	defer func() { did = recover() != nil }()
	call()
	return false
}

func TestMisuseOfReplacingPanics(t *testing.T) {
	s, buffer := MustCompile([]string{"a"}, Options{}), append(make([]byte, 0, 64), "banana"...)
	for name, call := range map[string]func(){
		"into its own text":    func() { s.AppendReplace(buffer[:0], buffer, label) },
		"just before its text": func() { s.AppendReplace(buffer[:1], buffer[5:], label) },
		"an old with no new":   func() { NewReplacer(strings.Fields("a b c")...) },
	} {
		if !panics(call) {
			t.Errorf("%s: no panic", name)
		}
	}
	if got := s.AppendReplace(buffer, buffer[:2], label); string(got) != "bananab<0@1-2>" {
		t.Errorf("appending after its own text gives %q", got)
	}
}

func TestTheZeroSetMatchesNothing(t *testing.T) {
	var s Set
	for _, text := range []string{"", "text", strings.Repeat("long \x00", 1000)} {
		_, found := s.FindString(text)
		matches := slices.Concat(slices.Collect(s.FindAllString(text)), slices.Collect(s.OverlappingString(text)))
		for match := range s.FindAllReader(strings.NewReader(text)) {
			matches = append(matches, match)
		}
		if found || s.ContainsString(text) || s.CountString(text) != 0 || len(matches) != 0 {
			t.Errorf("something matches in %.10q", text)
		}
		var written strings.Builder
		writer := s.ReplaceWriter(&written, label)
		io.WriteString(writer, text)
		if writer.Close(); written.String() != text || s.ReplaceString(text, label) != text || new(Replacer).Replace(text) != text {
			t.Errorf("something is replaced in %.10q", text)
		}
	}
}

// A callLog is not safe to share.
type callLog struct{ calls []string }

func (l *callLog) Write(p []byte) (int, error) {
	l.calls = append(l.calls, string(p))
	return len(p), nil
}

func TestConcurrentUseOfAWriterKeepsEachLineWhole(t *testing.T) {
	const goroutines, lines = 8, 500
	line := func(g, i int, secret string) string {
		return fmt.Sprintf("%d %d %s pw=%s\n", g, i, strings.Repeat("h", 20*i), secret)
	}
	var log callLog
	writer := MustCompile([]string{"hunter2", "token"}, Options{}).ReplaceWriter(&log, func(Match) string { return "***" })
	var want []string
	var group sync.WaitGroup
	for g := range goroutines {
		for i := range lines {
			want = append(want, line(g, i, "***"))
		}
		group.Go(func() {
			for i := range lines {
				io.WriteString(writer, line(g, i, "hunter2"))
			}
		})
	}
	group.Wait()
	slices.Sort(want)
	if slices.Sort(log.calls); !slices.Equal(log.calls, want) {
		t.Errorf("the %d calls are not the %d lines", len(log.calls), len(want))
	}
}

func TestAWriterLeavesFlushingToItsCaller(t *testing.T) {
	var log callLog
	buffered := bufio.NewWriterSize(&log, 1<<20)
	writer := MustCompile([]string{"secret"}, Options{}).ReplaceWriter(buffered, func(Match) string { return "*" })
	for range 10_000 {
		io.WriteString(writer, "a secret\n")
	}
	writer.Close()
	buffered.Flush()
	if want := []string{strings.Repeat("a *\n", 10_000)}; !slices.Equal(log.calls, want) {
		t.Errorf("%d calls reached the file, want one", len(log.calls))
	}
}
