package function

import (
	"context"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"time"
	"unicode"

	"github.com/needlebench/needlebench/internal/child"
	"github.com/needlebench/needlebench/internal/engine"
	"github.com/needlebench/needlebench/internal/exam"
	"github.com/needlebench/needlebench/judge/problem"
)

// A fit is how well a way to call a function, and to read it, agrees with a kind's samples.
type fit struct {
	right, samples int
	// isConstant says that it gave the same for all, so that being right says nothing.
	isConstant bool
	// isLegible says that each answer at least had the right shape, and usual is the type that most had.
	isLegible bool
	usual     problem.Tag
	// talks says that a program prints more than its answers.
	talks bool
	// failure is that on the first sample, if there was one.
	failure string
}

// IsFamiliar reports whether it got every easy input right, so that its convention is surely the one that we take it for.
func (f fit) IsFamiliar() bool { return f.right == f.samples }

func (f fit) rank() int {
	if f.isConstant {
		return 100 * f.right / f.samples
	}
	return 100 + 100*f.right/f.samples
}

var tableName = regexp.MustCompile(`(?i)lps|next|nxt|table|^pi$|fail|prefix|border|partial|preprocess`)

// isSure allows for a bug. An answer of one number or one truth value agrees by chance more often than a list.
func (f *Function) isSure() bool {
	least := 75
	if f.Kind == problem.Table && tableName.MatchString(f.last().signature.shortName()) {
		least = 50
	} else if f.Kind.Longest > 0 && f.usual != problem.List && f.usual != problem.String {
		least = 90
	}
	return f.rank() >= 100+least
}

// tryLimit is the CPU time for a few calls on tiny inputs.
const tryLimit = time.Second

// A prober calls one function in many ways.
type prober struct {
	*File
	caller *Caller
	raises []int
	// best has the best fit for each kind, apart for what the function prints.
	best map[bestKey]*Function
	// deaths counts the calls that ended the process, a hang as several.
	deaths int
	err    error
}

type bestKey struct {
	kind      *problem.Kind
	isPrinted bool
}

// probe returns the function's best fit to each kind. With expected, that kind is always tried.
func (f *File) probe(c *Caller, s *signature, expected *problem.Kind) ([]*Function, error) {
	const mostTried, mostAfterSure, mostDeaths = 300, 24, 12
	type attempt struct {
		Binding
		problem *problem.Problem
	}
	var attempts []attempt
	for i, kind := range problem.Kinds {
		if i > 0 && problem.Kinds[i-1].Problem == kind.Problem {
			continue
		}
		for _, b := range f.bindings(s, kind.Problem) {
			if expected != nil && expected.Problem == kind.Problem || s.namedKind() == kind {
				b.signs += 100
			}
			attempts = append(attempts, attempt{b, kind.Problem})
		}
	}
	slices.SortStableFunc(attempts, func(a, b attempt) int { return b.signs - a.signs })

	p := &prober{File: f, caller: c, raises: f.raises(), best: map[bestKey]*Function{}}
	left := mostTried
	for i, a := range attempts {
		found := p.try(a.Binding, a.problem, i < 2)
		if found != nil && found.isSure() {
			left = min(left, mostAfterSure)
		}
		if left--; left == 0 || p.err != nil || p.deaths >= mostDeaths || found != nil && found.IsFamiliar() {
			break
		}
	}

	var fits []*Function
	for _, kind := range problem.Kinds {
		for _, isPrinted := range []bool{false, true} {
			if found := p.best[bestKey{kind, isPrinted}]; found != nil {
				fits = append(fits, found)
			}
		}
	}
	slices.SortStableFunc(fits, func(a, b *Function) int { return b.rank() - a.rank() })
	return fits, p.err
}

var raising = regexp.MustCompile(`\b(raise|throw|panic|assert)\b|\.r?index\(|\bnext\(|\.orElseThrow\(|\.getAsInt\(`)

func (f *File) raises() (lines []int) {
	for i, line := range strings.Split(f.language.code(f.text), "\n") {
		if raising.MatchString(line) {
			lines = append(lines, i+1)
		}
	}
	if f.language == cPlusPlus && lines != nil {
		return []int{0}
	}
	return lines
}

// replies calls the function on the samples. If it dies, only a likely binding is worth going on with, a sample at a time.
func (p *prober) replies(b Binding, in *problem.Problem, isLikely bool) (all []reply) {
	const hangCost = 3
	note := func(err error) {
		if _, isOurs := errors.AsType[StartError](err); isOurs || errors.Is(err, child.ErrAsleep) || p.caller.ctx.Err() != nil {
			p.err = err
		} else if p.deaths++; IsEndless(err) {
			p.deaths += hangCost - 1
		}
	}
	limit := tryLimit
	if b.Layout != "" {
		limit *= 2
	}
	all, err := p.caller.call(b, in, in.Samples, true, true, limit)
	if err == nil {
		return all
	}
	if note(err); !isLikely {
		return nil
	}
	all = nil
	for before := p.deaths; len(all) < len(in.Samples) && p.err == nil; {
		got := []reply{{failure: "it was not tried"}}
		if p.deaths < before+2*hangCost {
			if got, err = p.caller.call(b, in, in.Samples[len(all):][:1], true, true, tryLimit); err != nil {
				note(err)
				got = []reply{{failure: err.Error()}}
			}
		}
		all = append(all, got...)
	}
	return all
}

// try returns the binding's best fit, or nil.
func (p *prober) try(b Binding, in *problem.Problem, isLikely bool) (best *Function) {
	replies := p.replies(b, in, isLikely)
	if len(replies) < len(in.Samples) {
		return nil
	}
	s := b.last().signature
	for _, reading := range readings(b, in, replies) {
		use := Use{Binding: b, Reading: reading, Raises: p.raises}
		var outcomes []Outcome
		for i, got := range replies {
			outcomes = append(outcomes, use.outcome(got, in.Samples[i]))
		}
		for _, kind := range problem.Kinds {
			for _, form := range kind.Forms {
				if kind.Problem != in {
					break
				}
				found := &Function{Use: use, Name: s.Name, Line: s.Line, Kind: kind, Form: form, file: p.File}
				if found.measureFit(outcomes); form.Meant != nil && !found.isSure() {
					continue
				}
				key := bestKey{kind, reading.From == printed}
				// A needless step may make a stub's answers vary, so more steps must be right more often than not.
				if old := p.best[key]; old == nil || found.rank() > old.rank() && (len(found.Steps) <= len(old.Steps) || 2*found.right > found.samples) {
					p.best[key] = found
				}
				if best == nil || found.rank() > best.rank() {
					best = found
				}
				if found.isConstant {
					break
				}
			}
		}
	}
	return best
}

var bareWords = regexp.MustCompile(`(?i)yes|no|true|false`)

func (f *Function) measureFit(outcomes []Outcome) {
	f.fit = fit{samples: len(outcomes), isConstant: true, isLegible: true, failure: outcomes[0].Failure}
	f.talks = f.IsProgram() && strings.ContainsFunc(bareWords.ReplaceAllString(outcomes[0].Whole.Text, ""), unicode.IsLetter) && f.As != asWord
	types := map[problem.Tag]int{}
	for i, got := range outcomes {
		in := f.Kind.Samples[i]
		if f.Judge(f.Form, in, got) == nil {
			f.right++
		}
		f.isConstant = f.isConstant && got.Answer.Equal(outcomes[0].Answer)
		if types[got.Answer.Tag]++; got.Answer.Tag != problem.None && types[got.Answer.Tag] > types[f.usual]-types[problem.None] {
			f.usual = got.Answer.Tag
		}
		if f.Form.Read != nil && got.Failure == "" {
			_, isOne := f.Form.Read(in, got.Answer)
			// What is printed may well have other numbers among the positions.
			f.isLegible = f.isLegible && isOne && (f.From != printed || len(got.Answer.Items) <= len(in.Text)/2)
		}
	}
}

// findLimits finds the unit of its positions, and what it must not be sent.
func (f *Function) findLimits(c *Caller) {
	answer := func(text, pattern string) Outcome {
		got, err := f.Call(c, []problem.Input{{Text: text, Patterns: []string{pattern}}}, tryLimit)
		if err != nil {
			return Outcome{Failure: err.Error()}
		}
		return got[0]
	}
	fits := func(got Outcome, text, pattern string) bool {
		return f.Judge(f.Form, problem.Input{Text: text, Patterns: []string{pattern}}, got) == nil
	}
	isRightOn := func(text, pattern string) bool { return fits(answer(text, pattern), text, pattern) }

	d := &f.Dialect
	if d.OnlyLetters = d.OnlyLetters || f.As == asRows; d.OnlyLetters || f.Kind == problem.Table {
		return
	}
	for _, s := range f.Steps {
		for i, role := range strings.TrimPrefix(s.Roles, string(object)) {
			if p := s.signature.Params[i]; strings.HasSuffix(p.Type, "*") && strings.ContainsRune("TPSI", role) {
				// With a length too, it may still be a C string. That is its choice, and no bug.
				d.NoNUL = d.NoNUL || !f.has(textLength) || !f.has(patternLength) || !isRightOn("c\x00cc\x00abc", "\x00ab")
			}
		}
	}
	// A function may well count characters where its language counts otherwise.
	for _, d.Unit = range []engine.Unit{f.Lengths, engine.Characters, f.Lengths} {
		if isRightOn("é🚀é🚀cabccab", "ab") {
			break
		}
	}
	f.IgnoresCase = fits(answer("ccAbcaB", "ab"), "ccabcab", "ab") && fits(answer("ccabcab", "AB"), "ccabcab", "ab") && isRightOn("cc@cc", "`")

	// What it prints of its input could be taken for a number, a word or the end of a line.
	echoes := f.As != asValue && strings.Contains(answer("ccqxqcc", "qxq").Whole.Text+answer("ccqxqcc", "xqq").Whole.Text, "xq")
	d.NoDigits, d.OnlyLetters = echoes, f.IgnoresCase || echoes && f.Reading != Reading{From: f.From, As: asNumbers}
}

// recognize finds out what each function does, and accounts for every one.
func (f *File) recognize(ctx context.Context, expected *problem.Kind) error {
	c := f.Caller(ctx)
	defer c.Stop()
	if err := c.start(); err != nil {
		if _, isSaid := errors.AsType[toolError](err); isSaid {
			return f.doesNotBuild(errors.Unwrap(err))
		}
		brief, _ := f.Explain(err.Error())
		return fmt.Errorf("%s cannot be started, as its top-level code fails: %s", f.Path, brief)
	}
	f.checked = c.launcher
	f.takeList(c.listed)

	a := &account{File: f, expected: expected, fits: map[*signature][]*Function{}, troubles: map[*signature]error{}}
	for _, s := range f.signatures {
		if a.isWanted(s) && s.Makes == "" || f.Wanted != "" && f.own.holds(s.Line) && tableName.MatchString(s.shortName()) {
			if s.isProgram { // it must not inherit what the calls so far have left in its globals
				c.Stop()
			}
			a.fits[s], a.troubles[s] = f.probe(c, s, expected)
		}
	}
	a.settle()
	for _, found := range f.Functions {
		if found.findLimits(c); found.has(modulus) {
			given := problem.HintsOf(fmt.Sprintf("%d %% %d; %s", textbookBase, textbookModulus, f.language.code(f.text)), nil)
			f.Hints.MayHash, f.Hints.Hashes = true, slices.Insert(given.Hashes, 0, exam.Hash{Base: textbookBase, Modulus: textbookModulus})
		}
	}
	return nil
}

// takeList completes the signatures, with those that the caller has listed if there are any.
func (f *File) takeList(listed []*signature) {
	if f.language == java {
		placeJava(listed, f.signatures)
	}
	if f.language == java || f.language.isScript {
		f.signatures = listed
	}
	code := f.language.code(f.text)
	lines := strings.Split(code, "\n")
	for _, s := range f.signatures {
		if f.language.isScript && s.Line > 0 {
			s.lines = f.language.extent(lines, s.Line)
		}
		if s.lines.last = min(s.lines.last, len(lines)); s.Line > 0 && s.lines.first <= s.lines.last {
			_, s.body, _ = strings.Cut(s.lines.of(lines), "(")
		}
		s.isProgram = !f.language.isScript && s.shortName() == "main" && s.Owner == "" && f.language.readsInput.MatchString(code)
	}
	if at := f.language.readsInput.FindStringIndex(code); f.language.isScript && at != nil || f.language.isScript && strings.Contains(f.text, "/dev/stdin") {
		script := &signature{Name: "main", Line: f.own.last, isProgram: true}
		if at != nil {
			script.Line = lineAt(code, at[0])
		}
		for _, p := range f.language.pieces(f.text) {
			if p.name == "" {
				script.body += p.code + "\n"
			}
		}
		f.signatures = append(f.signatures, script)
	}
}
