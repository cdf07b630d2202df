package function

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/needlebench/needlebench/internal/engine"
	"github.com/needlebench/needlebench/internal/exam"
	"github.com/needlebench/needlebench/internal/mode"
	"github.com/needlebench/needlebench/internal/operation"
)

// A Search is a function that has been found to look for a pattern in a text.
type Search struct {
	binding
	// Op is the operation that its results fit best, read in this Dialect.
	Op      string
	Dialect engine.Dialect
	// IgnoresCase says that it takes capitals for small letters, in the text and in the pattern.
	IgnoresCase bool

	file  *File
	score int // how many of the samples it gets right
	// whyNot says why it cannot be judged, if it cannot.
	whyNot string
}

// samples are easy, so that a function with a bug still gets most of them right. Each way to answer differs on most.
var samples = []struct{ text, pattern string }{
	{"cccabdccabdcc", "abd"}, {"ccccdeccdecccdecc", "de"}, {"cdefghijcd", "ghi"}, {"abcabdabcd", "abc"},
	{"cdefcdef", "xy"}, {"ccccccc", "ab"}, {"dddddkdkddkd", "k"}, {"mississippi", "ssi"}, {"ffffffxyz", "xyz"},
	{"eeaaabeeaaaabee", "aab"}, {"ggabababcggababcg", "ababc"}, {"hhhaaaahh", "aa"}, {"hhababahh", "aba"},
}

func (s *Search) isSure() bool { return s.whyNot == "" && 4*s.score >= 3*len(samples) }

// readings are the ways that a function's numbers may be meant, the likeliest first.
func readings() (all []Search) {
	for _, op := range []string{operation.All, operation.FindAll, operation.Find, operation.Count, operation.CountDisjoint, operation.Contains} {
		all = append(all, Search{Op: op, Dialect: engine.Dialect{Plain: true}})
	}
	all = append(all, Search{Op: operation.Find, Dialect: engine.Dialect{Plain: true, NoneIsLength: true}})
	for _, op := range []string{operation.All, operation.FindAll, operation.Find} {
		all = append(all, Search{Op: op, Dialect: engine.Dialect{Plain: true, FromOne: true}})
	}
	return all
}

// fits reports whether the numbers are the right answer, read as the search's are.
func (s *Search) fits(numbers []int, text, pattern string) bool {
	answer, err := s.Dialect.Read(operation.Named(s.Op), slices.Clone(numbers), []byte(text), []byte(pattern))
	return err == nil && exam.Judge(s.Op, answer, exam.Occurrences(text, []string{pattern}, mode.Mode{})) == nil
}

// bindingsOf returns the ways to call a function as a search, the likeliest first.
func (f *File) bindingsOf(number int, setups []binding) (all []binding) {
	s := f.signatures[number]
	for _, setup := range append([]*binding{nil}, pointersTo(setups)...) {
		for _, roles := range s.roleChoices(true) {
			b := binding{signature: s, number: number, roles: roles, setup: setup}
			// A function may leave its table in a global, for a search that takes none.
			if setup == nil && b.has(roleTable) || setup != nil && !b.has(roleTable) && setup.has(roleBuffer) {
				continue
			}
			// Only a C array can be filled with positions, as the function then returns their count.
			if at := strings.IndexRune(roles, roleBuffer); at >= 0 &&
				(s.Void || !strings.HasSuffix(s.Params[at].Type, "*")) {
				continue
			}
			isFilled := b.has(roleBuffer) || b.has(roleEmpty)
			if !s.Void || isFilled {
				all = append(all, b)
			}
			if b.printed = true; !isFilled {
				all = append(all, b)
			}
			if b.printed, b.inBytes = false, true; f.language == python {
				all = append(all, b)
			}
		}
	}
	return all
}

func pointersTo(bindings []binding) (pointers []*binding) {
	for i := range bindings {
		pointers = append(pointers, &bindings[i])
	}
	return pointers
}

// bestSearch returns the binding and the reading that get the most samples right, or
// nil if the function takes no search's parameters.
func (f *File) bestSearch(c *caller, number int, setups []binding) (best *Search) {
	for _, b := range f.bindingsOf(number, setups) {
		if best != nil && (best.score == len(samples) || time.Now().After(c.hurryAfter)) {
			break
		}
		if tried := f.tryBinding(c, b); tried != nil && (best == nil || tried.score > best.score) {
			best = tried
		}
	}
	return best
}

// tryBinding returns nil for a call that could not be built.
func (f *File) tryBinding(c *caller, b binding) *Search {
	const mostFailures = 4
	results := map[int][]int{}
	for i, failures := 0, 0; i < len(samples) && failures < mostFailures; i++ {
		got, err := c.call(b, samples[i].pattern, samples[i].text)
		switch {
		case errors.Is(err, engine.ErrUnsupported) && strings.Contains(err.Error(), "does not compile"):
			return nil
		case errors.Is(err, engine.ErrUnsupported):
			return &Search{
				binding: b, whyNot: "cannot run: " + f.asUsers(strings.TrimPrefix(err.Error(), "declined: ")),
			}
		case isHang(err):
			failures += mostFailures / 2
		case err != nil:
			failures++
		default:
			results[i] = got[0]
		}
	}

	var best Search
	for i, reading := range readings() {
		for sample, numbers := range results {
			if reading.fits(numbers, samples[sample].text, samples[sample].pattern) {
				reading.score++
			}
		}
		if i == 0 || reading.score > best.score {
			best = reading
		}
	}
	best.binding, best.file = b, f
	if isConstant(results) { // true is the answer to most samples
		best.score = 0
	}
	if !best.isSure() {
		best.whyNot = whyNoSearch(b, results)
	}
	return &best
}

func isConstant(results map[int][]int) bool {
	all := slices.Collect(maps.Values(results))
	return len(slices.CompactFunc(all, slices.Equal)) <= 1
}

// whyNoSearch is for a function that gets few samples right. It returns "" if that may be a bug.
func whyNoSearch(b binding, results map[int][]int) string {
	last, silent, strays := 0, 0, 0
	for sample, numbers := range results {
		text, pattern := samples[sample].text, samples[sample].pattern
		if slices.Equal(numbers, []int{strings.LastIndex(text, pattern)}) {
			last++
		}
		if len(numbers) == 0 || slices.Equal(numbers, []int{-1}) {
			silent++
		}
		if len(numbers) > len(exam.Occurrences(text, []string{pattern}, mode.Mode{})) && len(numbers) > 1 {
			strays++
		}
	}
	switch {
	case last == len(samples):
		return "returns the last position, which is not checked"
	case silent == len(samples) && (b.Void || b.signature.Params[0].Type == ""):
		return "gives no number; have it return its positions"
	case strays > len(samples)/2:
		return "gives other numbers than positions; have it return only those"
	}
	return ""
}

// findLimits finds the unit of its positions, and what it must not be sent.
func (s *Search) findLimits(c *caller) {
	isRightOn := func(text, pattern string) bool {
		got, err := c.call(s.binding, pattern, text)
		return err == nil && s.fits(got[0], text, pattern)
	}
	own := s.file.language.unit
	for i, p := range s.Params {
		isString := p.kind == stringKind
		hasLength := s.has(map[byte]rune{roleText: roleTextLength, rolePattern: rolePatternLength}[s.roles[i]])
		switch {
		case s.inBytes, p.Type == "byte[]":
			own = engine.Bytes
		case p.Type == "[]rune":
			own = engine.Characters
		case isString && strings.HasSuffix(p.Type, "*"):
			// With a length too, it may still be a C string. That is its choice, and no bug.
			s.Dialect.NoNUL = s.Dialect.NoNUL || !hasLength || !isRightOn("c\x00cc\x00abc", "\x00ab")
		}
	}

	// A function may well count characters where its language counts otherwise.
	for _, s.Dialect.Unit = range []engine.Unit{own, engine.Characters, own} {
		if isRightOn("é🚀é🚀cabccab", "ab") {
			break
		}
	}
	foldsOn := func(text, pattern string) bool {
		got, err := c.call(s.binding, pattern, text)
		return err == nil && s.fits(got[0], strings.ToLower(text), strings.ToLower(pattern))
	}
	s.IgnoresCase = foldsOn("ccAbcaB", "ab") && foldsOn("ccabcab", "AB") && isRightOn("cc@cc", "`")
	s.Dialect.NoDigits = s.printed && !isRightOn("cc7a7cc7a7", "7a7") && isRightOn("ccxaxccxax", "xax")
}

// Command starts its runner, with bounds checks or for speed.
func (s *Search) Command(checked bool, d engine.Dialect) []string {
	runner := s.file.fast
	if checked {
		runner = s.file.checked
	}
	return s.file.command(runner, s.spec(), append([]string{s.Op}, d.Words()...)...)
}

// Builtin returns the name of the language's own search, and the command that runs that as a find.
func (f *File) Builtin() (name string, command []string) {
	abilities := append([]string{operation.Find}, engine.Dialect{Plain: true, Unit: f.language.unit}.Words()...)
	return f.language.name + "'s " + f.language.builtin, f.command(f.fast, "builtin", abilities...)
}

// Describe says what it was found to do.
func (s *Search) Describe() string {
	verb := "returns"
	if s.printed {
		verb = "prints"
	}
	words := fmt.Sprintf("%s, which %s %s", s.signature, verb, map[string]string{
		operation.All: "every position, overlaps too", operation.FindAll: "every position, with no overlaps",
		operation.Find: "the first position", operation.Count: "a count, overlaps too",
		operation.CountDisjoint: "a count, with no overlaps", operation.Contains: "whether there is a match",
	}[s.Op])
	if s.Dialect.NoneIsLength {
		words += ", or else the text's length"
	}
	if s.Dialect.Unit == engine.Characters && s.file.language.unit != engine.Characters {
		words += ", in characters"
	}
	if s.IgnoresCase {
		words += ", ignoring case"
	}
	if s.setup != nil {
		words += ", after " + s.setup.shortName()
	}
	return words
}

// Spell writes its call on an input.
func (s *Search) Spell(text, pattern string) string {
	var arguments []string
	for i, role := range s.roles {
		arguments = append(arguments, map[rune]string{
			roleText: exam.Expression(text), rolePattern: exam.Expression(pattern),
			roleZero: "0", rolePrime: "101", roleBase: "256",
			roleTextLength:    strconv.Itoa(s.Dialect.Unit.Length([]byte(text))),
			rolePatternLength: strconv.Itoa(s.Dialect.Unit.Length([]byte(pattern))),
			roleTable:         s.Params[i].Name, roleBuffer: s.Params[i].Name, roleEmpty: s.Params[i].Name,
		}[role])
	}
	return s.spell(arguments)
}

// IsPrinted reports whether its result is what it prints.
func (s *Search) IsPrinted() bool { return s.printed }

// Try returns the numbers that it gives for one input, in a fresh process.
func (s *Search) Try(ctx context.Context, text, pattern string) ([]int, error) {
	c := s.file.newCaller(ctx)
	defer c.Stop()
	got, err := c.call(s.binding, pattern, text)
	if err != nil {
		return nil, err
	}
	return got[0], nil
}
