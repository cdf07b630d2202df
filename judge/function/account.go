package function

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/needlebench/needlebench/internal/operation"
	"github.com/needlebench/needlebench/judge/problem"
)

// A Skipped function is not judged, and no judged one calls it.
type Skipped struct {
	Name string
	Line int
	Why  string
	// MayBeSearch says that no verdict is whole without it. IsBroken says that its own code does not compile.
	MayBeSearch, IsBroken bool

	signature *signature
}

// An account settles which of a file's functions are judged, and as what.
type account struct {
	*File
	expected *problem.Kind
	// fits are each function's, the best first. A trouble kept them from being found.
	fits     map[*signature][]*Function
	troubles map[*signature]error
}

func (a *account) isWanted(s *signature) bool {
	return a.own.holds(s.Line) && (a.Wanted == "" || s.isNamed(a.Wanted))
}

var (
	searchWords = words(`search\w*|kmp\w*|knuth|strstr|naive|brute|bruteforce|rabin|rabinkarp|boyer|horspool|sunday|occurr?ences?|contains|indexof|index|find|findall|locate`)
	otherWords  = words(`a|algo|algorithm|all|basic|bf|bm|by|classic|count|do|fast|first|for|force|get|impl|in|karp|match|matcher|matches|matching|moore|morris|my|of|` +
		`optimi[sz]ed|overlapping|pattern|position|positions|pratt|rk|run|simple|slow|str|string|sub|substr|substring|text|using|v|with|z`)
	// A function with one of these in its name is not meant to be a plain search, even if it acts like one on letters.
	otherJob = regexp.MustCompile(`(?i)wild|regex|glob|fuzzy|approx|anagram|permut|subseq|rotat|whole|2d|mismatch|cyclic|circular`)
	demoName = regexp.MustCompile(`(?i)^_*(main$|test|demo|example|bench|driver|assert|usage|setup|teardown)|(tests?|demo)$`)

	stringName   = words(`te?xt\w*|hay\w*|needle\w*|pat\w*|\w*str\w*|sub\w*|\w*words?\d?|s\d?|t|p|query|source`)
	notString    = words(`arr\w*|nums?|numbers|\w*list|lst|items|values|root|node|tree|graph|grid|matrix|board|table|lps|next|path|\w*file\w*|\w*dir\w*|label|title|name|msg|message`)
	methodName   = words(`match\w*|query|scan\w*`)
	sharedMethod = words(`find|index|indexOf|count|search|match|contains|includes|get|add|insert|append|push|size|length|replace|split|compare|equals`)
	givesSome    = regexp.MustCompile(`\b(return|yield)[ \t]*[^\s;}]|=>|\bprint|\blog\b|\bcout\b|\bPrint`)
	doesSome     = regexp.MustCompile(`\b(for|while|if)\b|[^=]=[^=]`)
)

func (s *signature) namedKind() *problem.Kind {
	for _, kind := range problem.Kinds {
		if kind.Names != nil && kind.Names.MatchString(strings.Join(s.words(), "")) {
			return kind
		}
	}
	return nil
}

// isNamedSearch goes by every word, so that find_longest_word is none.
func (s *signature) isNamedSearch() bool {
	words := s.words()
	isOther := func(word string) bool { return !searchWords.MatchString(word) && !otherWords.MatchString(word) }
	return (slices.ContainsFunc(words, searchWords.MatchString) || strings.Join(words, "") == "strstr") && !slices.ContainsFunc(words, isOther)
}

// calls goes by the source. A method of a string, such as find, is not taken for the user's own of that name.
func (s *signature) calls(other *signature) bool {
	name := regexp.QuoteMeta(other.shortName())
	if s == other || other.isProgram || !strings.Contains(s.body, other.shortName()) {
		return false
	}
	before := `(^|[^.\w])`
	if class, _, isMember := strings.Cut(other.Name, "."); isMember && sharedMethod.MatchString(other.shortName()) {
		before = `(^|[^.\w]|\b(self|this|cls|(?i:` + regexp.QuoteMeta(class) + `))\.|\)\.)`
		if strings.Contains(s.body, class) && s.Owner != class {
			before = `\b`
		}
	} else if isMember {
		before = `\b`
	}
	isAlsoVariable := regexp.MustCompile(`\b`+name+`\s*[-+:]?=[^=]`).MatchString(s.body) || slices.ContainsFunc(s.Params, func(p param) bool { return p.Name == other.shortName() })
	return regexp.MustCompile(before+name+`\s*(<[^<>()]*>|\[\w+\])?\(`).MatchString(s.body) ||
		!isAlsoVariable && regexp.MustCompile(`[(,=]\s*`+name+`\s*[,)\n;]|\bnew\s+`+name+`\b`).MatchString(s.body) ||
		other.Makes != "" && other.shortName() == other.Makes && wordsOf(s.body)[other.Makes]
}

// takesStrings reports whether the function, with its constructor, takes two strings, or a string and a list of them.
func (a *account) takesStrings(s *signature) bool {
	count := func(s *signature) (strings int) {
		for _, p := range s.Params {
			isUsedAsOne := regexp.MustCompile(`\b` + regexp.QuoteMeta(p.Name) + `(\[|\.(length|find|index|charAt|count|startswith|includes))|\b(len\(|in )` + regexp.QuoteMeta(p.Name) + `\b`)
			switch sort := p.sort(); {
			case len(p.Type) == 1 && !a.language.isScript: // a template's own parameter
				strings += problem.BoolOf(stringName.MatchString(p.Name)).Number
			case !a.language.isScript:
				strings += problem.BoolOf(sort == stringSort || sort == stringsSort).Number
			case p.Type != "":
				strings += problem.BoolOf(stringAnnotation.MatchString(p.Type)).Number
			case stringName.MatchString(p.Name) || !notString.MatchString(p.Name) && isUsedAsOne.MatchString(s.body):
				strings++
			}
		}
		return strings
	}
	own := count(s)
	return own >= 2 || own == 1 && s.Owner != "" && (s.isNamedSearch() || methodName.MatchString(s.shortName())) && slices.ContainsFunc(a.signatures, func(other *signature) bool {
		return other != s && count(other) > 0 && (other.Makes == s.Owner || other.Owner == s.Owner && feederName.MatchString(other.shortName()))
	}) && !a.isTrie(s)
}

var stringAnnotation = regexp.MustCompile(`(?i)\b(any)?(str|bytes|sequence)\b`)

// isTrie reports whether the method only looks a word up.
func (a *account) isTrie(s *signature) bool {
	return strings.Contains(strings.ToLower(s.Owner), "trie") && !usualNames[problem.Text].MatchString(s.Params[0].Name)
}

// sure returns what the function surely does. That is two things if what it prints says more than what it returns.
func (a *account) sure(s *signature) (found []*Function) {
	fits := a.fits[s]
	if named := s.namedKind(); named != nil && len(fits) > 0 && (named.Longest > 0 || !fits[0].IsFamiliar()) {
		fits = slices.DeleteFunc(slices.Clone(fits), func(f *Function) bool { return f.Kind.Problem != named.Problem })
	}
	if len(fits) == 0 || !fits[0].isSure() || fits[0].Form.Refusal != "" || otherJob.MatchString(s.shortName()) && a.Wanted == "" {
		return nil
	}
	// The kinds come in the order of how much they say, in pairs that differ only in overlaps.
	saysMore := func(f, than *Function) bool {
		return slices.Index(problem.Kinds, f.Kind) < slices.Index(problem.Kinds, than.Kind) && f.Kind.Twin != than.Kind.Name
	}
	best := fits[0]
	for _, f := range fits[1:] {
		if f.isSure() && f.Kind.Problem == best.Kind.Problem && f.Form.Refusal == "" && saysMore(f, best) && f.Reading != best.Reading {
			if (f.From == printed) != (best.From == printed) {
				return []*Function{best, f}
			}
			best = f
		}
	}
	if at := slices.IndexFunc(fits, func(f *Function) bool { return f.isSure() && f.From != printed }); at >= 0 && best.From == printed {
		if saysMore(best, fits[at]) {
			return []*Function{fits[at], best}
		}
		best = fits[at]
	}
	return []*Function{best}
}

// byName returns a function that fits nothing well, as what its name says. It returns nil if the fault may lie in how we call or read it.
func (a *account) byName(s *signature) (best *Function) {
	named := s.namedKind()
	if s.isProgram || named == nil && (!s.isNamedSearch() || !a.takesStrings(s)) || len(a.fits[s]) > 0 && a.fits[s][0].Form.Refusal != "" && a.fits[s][0].isSure() {
		return nil
	}
	score := func(f *Function) int {
		likely := map[problem.Tag]string{problem.Bool: operation.Contains, problem.Number: operation.Find}[f.usual]
		if f.usual == problem.None && (param{Type: s.Returns}).sort() == numberSort { // it never got as far as returning
			likely = operation.Find
		}
		if slices.Contains(s.words(), "count") && f.usual == problem.Number {
			return f.rank() + 1000*problem.BoolOf(strings.HasPrefix(f.Kind.Name, operation.Count)).Number
		}
		return 2*f.rank() + problem.BoolOf(f.Kind.Name == likely).Number
	}
	for _, f := range a.fits[s] {
		// A name that a coding site gives a problem may mean something else, if the function gives another type.
		isMeant := f.Kind == named && (named.Longest == 0 || f.Form == named.Forms[0] && (f.isConstant || f.usual == f.firstAnswer().Tag)) || named == nil && (f.Kind.Problem == problem.Search || f.Kind == problem.Many && usualNames[problem.Patterns].MatchString(f.patternsName()))
		if isMeant && f.Form.Refusal == "" && !strings.ContainsAny(f.roles(), "ZQDECI") && (best == nil || score(f) > score(best)) {
			best = f
		}
	}
	isSilent := best != nil && best.isConstant && best.usual == problem.None && (best.right > 0 || best.failure == "")
	takesMany := slices.ContainsFunc(s.Params, func(p param) bool { return usualNames[problem.Patterns].MatchString(p.Name) })
	if best == nil || !best.isLegible || isSilent && !givesSome.MatchString(s.body) && doesSome.MatchString(s.body) || takesMany != (best.Kind == problem.Many) || best.Kind == problem.Many && best.isConstant && (a.language.isScript || best.failure == "") {
		return nil
	}
	return best
}

// firstAnswer returns that to the first sample, if it is one value.
func (f *Function) firstAnswer() problem.Value {
	mistake := f.Form.Judge(f.Kind.Samples[0], problem.Value{Tag: problem.Other})
	if mistake.Why != "" {
		return problem.Value{Tag: problem.List}
	}
	return mistake.Want
}

// patternsName returns the name of the parameter that is given the patterns.
func (f *Function) patternsName() string {
	for _, s := range f.Steps {
		if at := strings.IndexRune(strings.TrimPrefix(s.Roles, string(object)), problem.Patterns); at >= 0 {
			return s.signature.Params[at].Name
		}
	}
	return ""
}

// as returns the function's best fit to a kind, or nil.
func (a *account) as(s *signature, kind *problem.Kind) *Function {
	at := slices.IndexFunc(a.fits[s], func(f *Function) bool { return f.Kind == kind })
	if at < 0 {
		return nil
	}
	f := a.fits[s][at]
	if f.Form.Refusal != "" {
		f.Form = kind.Forms[0]
	}
	return f
}

// usedBy returns all that a function's steps call, directly or not, and those steps.
func (f *File) usedBy(found *Function) (used []*signature) {
	for _, s := range found.Steps {
		used = append(used, s.signature)
	}
	for i := 0; i < len(used); i++ {
		for _, other := range f.signatures {
			if !slices.Contains(used, other) && used[i].calls(other) {
				used = append(used, other)
			}
		}
	}
	return used
}

func (a *account) isUsed(s *signature) bool {
	return slices.ContainsFunc(a.Functions, func(f *Function) bool { return slices.Contains(a.usedBy(f), s) })
}

func (a *account) isJudged(s *signature) bool {
	return slices.ContainsFunc(a.Functions, func(f *Function) bool { return f.last().signature == s })
}

func (a *account) isDemo(s *signature) bool {
	return demoName.MatchString(s.shortName()) && !s.isProgram && a.Wanted == ""
}

// settle takes the functions that are sure, and then those that nothing judged calls, by their names.
func (a *account) settle() {
	for _, s := range a.signatures {
		a.Functions = append(a.Functions, a.sure(s)...)
	}
	for _, isCalled := range []bool{false, true} { // callers go first, so that their helpers are not blamed
		for _, s := range a.signatures {
			hasCaller := slices.ContainsFunc(a.signatures, func(other *signature) bool { return other.calls(s) && other.isNamedSearch() })
			if found := a.byName(s); found != nil && hasCaller == isCalled && a.isWanted(s) && a.troubles[s] == nil && !a.isUsed(s) {
				a.Functions = append(a.Functions, found)
			}
		}
	}
	if a.expected != nil {
		a.holdToExpected()
	}
	if wanted := slices.IndexFunc(a.Functions, func(f *Function) bool { return a.isWanted(f.last().signature) }); a.Wanted != "" {
		a.Functions = slices.DeleteFunc(slices.Clone(a.Functions), func(f *Function) bool {
			return !a.isWanted(f.last().signature) && (wanted < 0 || !slices.Contains(a.usedBy(a.Functions[wanted]), f.last().signature))
		})
	}
	// Searches come before their tables.
	slices.SortStableFunc(a.Functions, func(f, g *Function) int {
		return cmp.Or(problem.BoolOf(f.Kind == problem.Table).Number-problem.BoolOf(g.Kind == problem.Table).Number, f.Line-g.Line)
	})
	a.link()
	a.listTheRest()
}

// holdToExpected judges as that kind each function that differs from it only in overlaps. If none is
// then of that kind, it takes each that could be, and that no other such function calls.
func (a *account) holdToExpected() {
	for i, f := range a.Functions {
		if f.Kind.Twin == a.expected.Name {
			a.Functions[i] = cmp.Or(a.as(f.last().signature, a.expected), f)
		}
	}
	if slices.ContainsFunc(a.Functions, func(f *Function) bool { return f.Kind == a.expected }) {
		return
	}
	var forced []*Function
	for _, s := range a.signatures {
		isOther := slices.ContainsFunc(a.Functions, func(f *Function) bool {
			return f.last().signature == s && f.Kind == problem.Table && a.expected != problem.Table && f.IsFamiliar()
		})
		isLikely := a.isJudged(s) || s.isProgram || len(a.expected.Takes) == 1 || a.expected.AsNumbers != nil || a.takesStrings(s) || len(a.signatures) == 1
		if f := a.as(s, a.expected); f != nil && a.isWanted(s) && a.troubles[s] == nil && !a.isDemo(s) && !isOther && isLikely {
			forced = append(forced, f)
		}
	}
	for _, f := range forced {
		s := f.last().signature
		isHelper := slices.ContainsFunc(forced, func(other *Function) bool {
			return other != f && (!other.IsProgram() || a.isJudged(other.last().signature)) && slices.Contains(a.usedBy(other), s)
		})
		if !isHelper && (!f.IsProgram() || a.isJudged(s) || len(forced) == 1) {
			a.Functions = append(slices.DeleteFunc(a.Functions, func(other *Function) bool { return other.last().signature == s }), f)
		}
	}
}

// link tells each function who calls it, and what it lacks.
func (a *account) link() {
	for _, f := range a.Functions {
		for _, s := range a.usedBy(f) {
			f.Lacks = cmp.Or(f.Lacks, s.Lacks)
			for _, other := range a.Functions {
				if other.last().signature == s && s != f.last().signature {
					other.Callers = append(other.Callers, f)
				}
			}
		}
	}
	isForJudge := func(f *Function) bool { return f.IsProgram() || f.Kind.Longest > 0 }
	for _, f := range a.Functions {
		f.IsForJudge = isForJudge(f) || slices.ContainsFunc(f.Callers, isForJudge)
		// A program that talks to its user may be only a demonstration, so a search that it calls is held to any input.
		f.Dialect.OnlyLetters = isForJudge(f) || slices.ContainsFunc(f.Callers, func(caller *Function) bool { return isForJudge(caller) && !caller.talks })
	}
}

func (a *account) listTheRest() {
	for _, s := range a.signatures {
		switch {
		case !a.isWanted(s) || a.isJudged(s):
		case a.isUsed(s) && !s.isProgram:
			if s.Makes == "" {
				a.Helpers = append(a.Helpers, s.shortName())
			}
		default:
			skipped := Skipped{Name: s.String(), Line: s.Line, MayBeSearch: a.mayBeSearch(s), Why: a.whyNot(s)}
			if s.isProgram {
				skipped.Name = "the program"
			}
			a.Skipped = append(a.Skipped, skipped)
		}
	}
	for _, dropped := range a.dropped {
		if s := dropped.signature; a.isWanted(s) {
			s.isProgram = s.shortName() == "main" && a.language.readsInput.MatchString(a.language.code(a.text))
			isAside := a.isDemo(s) || a.lacksLibrary && !a.mayBeSearch(s)
			dropped.MayBeSearch, dropped.IsBroken = !isAside, !a.lacksLibrary && (!isAside || a.Block > 0)
			a.Skipped = append(a.Skipped, dropped)
		}
	}
	slices.SortStableFunc(a.Skipped, func(s, t Skipped) int { return s.Line - t.Line })
}

func (a *account) mayBeSearch(s *signature) bool {
	isNamed := s.namedKind() != nil && s.namedKind() != problem.Table
	// A search may take its pattern as an object that we cannot make.
	isNamed = isNamed || s.isNamedSearch() && len(s.Params) > 1 && slices.ContainsFunc(s.Params, func(p param) bool { return p.sort() == stringSort || stringName.MatchString(p.Name) })
	return s.isProgram || a.Wanted != "" || !a.isDemo(s) && s.Makes == "" && (a.takesStrings(s) || isNamed || a.troubles[s] != nil && len(s.Params) > 1)
}

func (a *account) whyNot(s *signature) string {
	fits := a.fits[s]
	switch {
	case a.isDemo(s):
		return "is a demonstration or a test"
	case a.troubles[s] != nil:
		brief, _ := a.Explain(a.troubles[s].Error())
		return "could not be tried: " + brief
	case s.Lacks != "":
		return "cannot run, as " + a.asUsers(s.Lacks)
	case !a.mayBeSearch(s):
		return "is no search, and nothing else that can be judged"
	case s.isProgram:
		return "reads input, but answers no problem that we know; if it is a search, say what it prints with --expect, or name a function as " + a.Path + ":NAME"
	case len(fits) == 0:
		return "has parameters that cannot be filled in; add a function of the text and the pattern that calls it"
	case fits[0].isSure() && fits[0].Form.Refusal != "":
		return fits[0].Form.Refusal
	case otherJob.MatchString(s.shortName()):
		return fmt.Sprintf("is by its name no plain search; name it as %s:%s to judge it as one", a.Path, s.shortName())
	case fits[0].isConstant && fits[0].failure != "":
		brief, _ := a.Explain(fits[0].failure)
		return "fails however it is called, as with " + brief
	case fits[0].isConstant && fits[0].usual == problem.None:
		return "gives nothing that can be read; have it return its answer"
	}
	return "answers no problem that we know; if it is meant to, say which with --expect"
}

// Listing returns the functions of the file, for one who has named another.
func (f *File) Listing() (all []string) {
	for _, s := range f.signatures {
		if f.own.holds(s.Line) {
			all = append(all, s.String())
		}
	}
	return all
}
