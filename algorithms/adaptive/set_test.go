package adaptive

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"runtime/debug"
	"slices"
	"strings"
	"testing"
	"testing/iotest"
	"unicode/utf8"

	"github.com/needlebench/needlebench/algorithms"
	"github.com/needlebench/needlebench/algorithms/adaptive/internal/kernel"
	"github.com/needlebench/needlebench/algorithms/matchertest"
	"github.com/needlebench/needlebench/internal/exam"
)

func (o Options) mode() algorithms.Mode {
	return algorithms.Mode{IgnoreCase: o.IgnoreCase, Unicode: o.Unicode, Words: o.Words, Longest: o.Longest}
}

func everyOption() (all []Options) {
	for i := range 16 {
		all = append(all, Options{Words: i&1 != 0, Longest: i&2 != 0, IgnoreCase: i&4 != 0, Unicode: i&8 != 0})
	}
	return all
}

func label(match Match) string {
	return fmt.Sprintf("<%d@%d-%d>", match.Pattern, match.Start, match.End)
}

// A cutReader gives pieces of random sizes, some of them empty.
type cutReader struct {
	rest    string
	longest int
	random  *rand.Rand
}

func (r *cutReader) Read(buffer []byte) (int, error) {
	size := copy(buffer, r.rest[:min(len(r.rest), r.random.IntN(1+r.longest))])
	if r.rest = r.rest[size:]; r.rest == "" {
		return size, io.EOF
	}
	return size, nil
}

// checkSet holds the contestant to the contract, and the rest of a Set to the same oracle.
func checkSet(t testing.TB, random *rand.Rand, patterns []string, o Options, text string) {
	t.Helper()
	in := o.mode()
	if random.IntN(3) == 0 {
		in.Chunk = 1 + random.IntN(100)
	}
	if err := matchertest.CheckCase(Algorithm.In(in), text, patterns...); err != nil {
		t.Fatal(kernel.Active, err)
	}

	var want []Match
	occurrences := exam.Occurrences(text, patterns, in)
	for _, match := range exam.Disjoint(occurrences) {
		want = append(want, Match(match))
	}
	wantText := withRunsLabelled(text, occurrences)

	s, which := MustCompile(patterns, o), []int{len(patterns)}
	for number := range patterns {
		if slices.ContainsFunc(occurrences, func(match exam.Match) bool { return match.Pattern == number }) {
			which = append(which, number)
		}
	}
	if got := s.AppendWhichString([]int{len(patterns)}, text); !slices.Equal(got, which) {
		t.Fatalf("%v, %+v: of %q, those in %q are %v, want %v", kernel.Active, o, patterns, text, got[1:], which[1:])
	}
	stream := func() io.Reader {
		return &cutReader{rest: text, longest: 1 + random.IntN(2<<random.IntN(12)), random: random}
	}
	var read []Match
	for match, err := range s.FindAllReader(stream()) {
		if read = append(read, match); err != nil {
			t.Fatal(err)
		}
	}
	var written strings.Builder
	writer := s.ReplaceWriter(&written, label)
	_, err := io.Copy(writer, stream())
	if err := cmp.Or(err, writer.Close()); err != nil {
		t.Fatal(err)
	}
	if !slices.Equal(read, want) || written.String() != wantText || s.CountString(text) != len(want) {
		t.Fatalf("%v, %+v, %q in a stream of %q:\ngot  %v, %q\nwant %v, %q",
			kernel.Active, o, patterns, text, read, &written, want, wantText)
	}
	if s.ReplaceString(text, label) != wantText ||
		string(s.AppendReplace([]byte(">"), []byte(text), label)) != ">"+wantText {
		t.Fatalf("%v, %+v: replacing %q in %q gives %q, want %q",
			kernel.Active, o, patterns, text, s.ReplaceString(text, label), wantText)
	}
}

// differentialInModes has patterns that nest and repeat, of characters that fold, end words, or are cut short.
func differentialInModes(t testing.TB, seed uint64) {
	random := rand.New(rand.NewPCG(seed, 1))
	o := everyOption()[seed%16]
	letters := []string{"a", "A", " ", "-", "k", "\u212a", "s", "ſ", "я", "Я", "中", "\n", "\xd1", "\x8f", "\xe4\xb8"}
	random.Shuffle(len(letters), func(i, j int) { letters[i], letters[j] = letters[j], letters[i] })
	letters = letters[:2+random.IntN(6)]
	draw := func(from []string, most int) (joined string) {
		for range 1 + random.IntN(most) {
			joined += from[random.IntN(len(from))]
		}
		return joined
	}

	patterns := []string{draw(letters, 2<<random.IntN(7))}
	for range random.IntN(1 << random.IntN(7)) {
		earlier := patterns[random.IntN(len(patterns))]
		patterns = append(patterns, []string{earlier + draw(letters, 2), earlier, draw(letters, 5)}[random.IntN(3)])
	}
	if o.Unicode {
		patterns = slices.DeleteFunc(patterns, func(pattern string) bool { return !utf8.ValidString(pattern) })
	}
	checkSet(t, random, patterns, o, draw(slices.Concat(letters, letters, patterns), 4<<random.IntN(8)))
}

func TestCompileRefusesWhatCannotMatch(t *testing.T) {
	if _, err := Compile([]string{"a", ""}, Options{}); !errors.Is(err, algorithms.ErrEmptyPattern) {
		t.Errorf("an empty pattern gives %v", err)
	}
	if _, err := Compile([]string{"\xff"}, Options{Unicode: true}); !errors.Is(err, algorithms.ErrUnsupported) {
		t.Errorf("an invalid pattern gives %v", err)
	}
}

// Each shape of set, with a text that sends it to its walker.
func shapes() (sets [][]string, text string) {
	random := rand.New(rand.NewPCG(1, 1))
	var words, hashes []string
	for range 20_000 {
		words, hashes = append(words, fmt.Sprintf("%x", random.IntN(1<<(4*(1+random.IntN(8)))))),
			append(hashes, fmt.Sprintf("%x", random.Uint64()))
	}
	long := strings.Repeat("ks ", 3000)
	text = strings.Join(slices.Concat(words[:2000], hashes[:200]), " ") + " Я \u212a " + long
	return [][]string{nil, {"ks"}, {long[:900]}, {"ks", "я", "ks"}, {"ks", long[:5000]}, words[:300], words, hashes}, text
}

// Other tests have searched at once, so a sync.Pool is in use, which allocates its lists again after a collection.
func allocationsOf(run func()) float64 {
	defer debug.SetGCPercent(debug.SetGCPercent(-1))
	return testing.AllocsPerRun(2, run)
}

func TestASearchAllocatesNothing(t *testing.T) {
	sets, text := shapes()
	for _, o := range everyOption() {
		for _, patterns := range sets {
			s, found, replaced := MustCompile(patterns, o), 0, make([]byte, 0, 2*len(text))
			which := make([]int, 0, len(patterns))
			allocations := allocationsOf(func() {
				for _, part := range []string{text, text[:50], "no"} {
					s.ContainsString(part)
					s.FindString(part)
					s.CountString(part)
					s.AppendWhichString(which, part)
					s.AppendReplace(replaced, view(part), func(Match) string { return "" })
					for range s.FindAllString(part) {
						found++
					}
					for range s.OverlappingString(part) {
						found++
					}
				}
			})
			if allocations != 0 || (found == 0) != (patterns == nil) && !o.Words {
				t.Errorf("%+v, %d patterns: %v allocations, for %d matches", o, len(patterns), allocations, found)
			}
		}
	}
}

func TestAStreamAllocatesOnlyAsItStarts(t *testing.T) {
	sets, text := shapes()
	for _, o := range []Options{{}, {IgnoreCase: true, Longest: true}, {Unicode: true, Words: true}} {
		for _, patterns := range sets {
			s := MustCompile(patterns, o)
			writer := s.ReplaceWriter(io.Discard, func(Match) string { return "*" })
			writing := allocationsOf(func() {
				for piece := range slices.Chunk(view(text), 1500) {
					writer.Write(piece)
				}
			})
			reading := func(text string) float64 {
				return allocationsOf(func() {
					for range s.FindAllReader(iotest.HalfReader(strings.NewReader(text))) {
					}
				})
			}
			if once, often := reading("a"), reading(text+text); writing != 0 || often != once {
				t.Errorf("%+v, %d patterns: writing allocates %v times, and reading %v where a short stream takes %v",
					o, len(patterns), writing, often, once)
			}
		}
	}
}

func TestAWriterHoldsBackOnlyWhatItMust(t *testing.T) {
	key := strings.Repeat("0123456789", 200)
	for _, c := range []struct {
		patterns      []string
		options       Options
		written, want string
	}{
		{[]string{"secret"}, Options{}, "a street", "a street"},
		{[]string{"secret"}, Options{}, "a street sec", "a street "},
		{[]string{"secret"}, Options{}, "a secret", "a *"},
		{[]string{"secret"}, Options{IgnoreCase: true}, "a SEC", "a "},
		{[]string{"secret"}, Options{Words: true}, "a secret", "a "},
		{[]string{"secret"}, Options{Words: true}, "a secret\xc3", "a "},
		{[]string{"secret"}, Options{Words: true}, "a secret\n", "a *\n"},
		{[]string{"secret"}, Options{Words: true}, "insec", "insec"},
		{[]string{"密码"}, Options{Words: true}, "a\xe5\xaf", "a"},
		{[]string{"key"}, Options{Words: true}, "的ke", "的"},
		{[]string{"ab", "abc"}, Options{}, "ab", ""},
		{[]string{"ab", "abc"}, Options{}, "ab ", "* "},
		{[]string{"abab", "c"}, Options{}, "ababc", "**"},
		{[]string{"aba", "bcd"}, Options{}, "x abab", "x "},
		{[]string{"aba", "bcd"}, Options{}, "ababa\n", "*\n"},
		{[]string{"a\nb"}, Options{}, "line a\n", "line "},
		{[]string{"пароль", "key"}, Options{Unicode: true}, "Пар Паро\xd0", "Пар "},
		{[]string{"пароль", "key"}, Options{Unicode: true}, "a \u212aE", "a "},
		{[]string{key, "x"}, Options{}, key[1:] + "\n" + key + "x", key[1:] + "\n**"},
		{[]string{key, "x"}, Options{}, key[:900] + "5", key[:900] + "5"},
	} {
		var out strings.Builder
		io.WriteString(MustCompile(c.patterns, c.options).ReplaceWriter(&out, func(Match) string { return "*" }),
			c.written)
		if out.String() != c.want {
			t.Errorf("%.20q, %+v: of %.30q it passes on %.30q, want %.30q",
				c.patterns, c.options, c.written, &out, c.want)
		}
	}
}

type failingWriter struct{ calls int }

var errBroken = errors.New("broken")

func (w *failingWriter) Write([]byte) (int, error) {
	w.calls++
	return 0, errBroken
}

func TestErrorsArePassedOn(t *testing.T) {
	s := MustCompile([]string{"needle"}, Options{})
	var results []string
	for match, err := range s.FindAllReader(io.MultiReader(strings.NewReader("needle nee"), iotest.ErrReader(errBroken))) {
		results = append(results, fmt.Sprint(match, err))
	}
	if want := []string{"{0 0 6} <nil>", "{0 0 0} broken"}; !slices.Equal(results, want) {
		t.Errorf("reading gives %q, want %q", results, want)
	}

	broken := new(failingWriter)
	writer := s.ReplaceWriter(broken, label)
	_, first := io.WriteString(writer, "a needle")
	_, second := io.WriteString(writer, "more")
	if first != errBroken || second != errBroken || writer.Close() != errBroken || broken.calls != 1 {
		t.Errorf("writing gives %v and then %v, in %d calls", first, second, broken.calls)
	}

	held := s.ReplaceWriter(broken, label)
	if _, err := io.WriteString(held, "nee"); err != nil || held.Close() != errBroken {
		t.Errorf("what is held back gives %v at once, and Close %v", err, held.Close())
	}
	closed := s.ReplaceWriter(io.Discard, label)
	if _, err := io.WriteString(closed, "a"); err != nil || closed.Close() != nil {
		t.Fatal(err)
	}
	if _, err := io.WriteString(closed, "a"); err == nil {
		t.Error("a closed writer takes more")
	}
}
