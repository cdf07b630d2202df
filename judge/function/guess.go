package function

import (
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/needlebench/needlebench/internal/engine"
	"github.com/needlebench/needlebench/judge/problem"
)

// A name is only a hint: it decides which bindings are tried first, and never which are possible.
var usualNames = map[rune]*regexp.Regexp{
	problem.Text:     words(`te?xt\w*|hay\w*|h|s|s1|str|str1|string|source|src|content|data|line|body|doc\w*|main\w*|input\w*|nums|a`),
	problem.Pattern:  words(`p|w|word|key|keyword|query|sub\w*|needle|pat|patt|pattern|pattern_?str\w*|ptn|ptrn|mode\w*|part|s2|str2|b`),
	problem.Patterns: words(`\w*(patterns|words|keys|needles|list|pats|terms|dict\w*)|arr|ps`),
	item:             words(`p|w|s|str|word|key|keyword|pat\w*|needle`),
	textLength:       words(`n|\w*(len|length|size)\w*`),
	patternLength:    words(`m|\w*(len|length|size)\w*`),
	patternCount:     words(`k|n|\w*(count|num|size)\w*`),
	zero:             words(`start\w*|pos\w*|index|offset|from\w*|begin\w*`),
	modulus:          words(`q|prime\w*|mod\w*`),
	base:             words(`d|base|radix|alphabet\w*`),
	index:            words(`i|id|idx|index|num\w*|value`),
	built:            words(tableWords + `|root|trie|auto\w*|dfa|machine|ac`),
	exactTable:       words(tableWords + `|z`),
	roomyTable:       words(tableWords + `|z`),
	emptyList:        words(`\w*(result|out|res|ans|positions|matches|count|size)\w*`),
}

const tableWords = `\w*(lps|next|nxt|table|fail|prefix|border)\w*|pi|f`

func words(choices string) *regexp.Regexp { return regexp.MustCompile(`(?i)^_*(` + choices + `)$`) }

var (
	feederName  = regexp.MustCompile(`(?i)add|insert|put|build|make|compile|create|construct|prepare|preprocess|init|set|` + tableWords)
	builderName = regexp.MustCompile(`(?i)build|make|fail|final|compile|construct|link|prepare|bfs|automaton`)
)

// A partial binding has roles for some parameters.
type partial struct {
	roles string
	signs int
}

func (f *File) canTake(p param, role rune, in *problem.Problem, feeder *signature) bool {
	if f.language.isScript {
		return role != positions
	}
	switch sort := p.sort(); role {
	case problem.Text, problem.Pattern, item:
		return sort == stringSort && in.AsNumbers == nil || sort == numbersSort && in.AsNumbers != nil
	case problem.Patterns:
		return sort == stringsSort
	case built:
		return strings.TrimPrefix(p.Type, "*") == strings.TrimPrefix(feeder.Returns, "*") || feeder.Returns == "auto" && sort != stringSort
	case exactTable, roomyTable, emptyList, positions:
		return sort == numbersSort
	default:
		return sort == numberSort
	}
}

// assign returns the likeliest ways to give the parameters different roles.
func (f *File) assign(s *signature, allowed string, in *problem.Problem, feeder *signature) (all []partial) {
	const mostParams, mostKept = 7, 60
	if len(s.Params)-s.Optional > mostParams || s.isUncallable {
		return nil
	}
	some := []partial{{}}
	for i, p := range s.Params[:min(len(s.Params), mostParams)] {
		isOptional := i >= len(s.Params)-s.Optional
		if isOptional {
			all = append(all, some...)
		}
		var longer []partial
		for _, before := range some {
			for _, role := range allowed {
				isOwn := strings.ContainsRune(in.Takes+string(item), role)
				if !strings.ContainsRune(before.roles, role) && f.canTake(p, role, in, feeder) && (isOwn || !isOptional) {
					longer = append(longer, partial{before.roles + string(role), before.signs + s.signsOf(p, role, isOwn, before.roles)})
				}
			}
		}
		slices.SortStableFunc(longer, func(a, b partial) int { return b.signs - a.signs })
		some = longer[:min(len(longer), mostKept)]
	}
	return append(all, some...)
}

func (s *signature) signsOf(p param, role rune, isOwn bool, before string) (signs int) {
	if isOwn {
		signs = 4
	}
	if name := usualNames[role]; name != nil && name.MatchString(p.Name) {
		signs += 3
	}
	if role == modulus && strings.Contains(strings.ReplaceAll(s.body, " ", ""), "%"+p.Name) {
		signs += 3 // a length would pass for a modulus too, until the text is empty
	}
	for _, usual := range []string{"TN", "PM", "SK", "NM", "DQ"} {
		if strings.HasSuffix(before+string(role), usual) {
			signs++
		}
	}
	return signs
}

func (f *File) step(s *signature, roles string) Step {
	if s.Owner != "" {
		roles = string(object) + roles
	}
	return Step{Function: strconv.Itoa(slices.Index(f.signatures, s)), Roles: roles, signature: s}
}

// then returns each binding with one more step.
func (f *File) then(bindings []Binding, s *signature, choices []partial, bonus int) (longer []Binding) {
	for _, b := range bindings {
		for _, choice := range choices {
			next := b
			next.Steps, next.signs = append(slices.Clip(b.Steps), f.step(s, choice.roles)), b.signs+bonus+choice.signs
			longer = append(longer, next)
		}
	}
	return longer
}

// bindings returns the ways to call a function for a problem.
func (f *File) bindings(s *signature, in *problem.Problem) (all []Binding) {
	if s.isProgram {
		return programBindings(s, in)
	}
	own := in.Takes
	for _, role := range in.Takes {
		own += map[rune]string{problem.Text: "N", problem.Pattern: "M", problem.Patterns: "K"}[role]
	}
	extra := map[*problem.Problem]string{problem.Search: "ZQDEC", problem.Many.Problem: "E"}[in]
	if len(in.Takes) == 1 {
		extra = "BbE"
	}

	starts := []Binding{{}}
	if s.Owner != "" {
		starts = nil
		for _, maker := range f.signatures {
			if maker.Makes == s.Owner {
				starts = append(starts, f.then([]Binding{{}}, maker, f.assign(maker, own+"QD", in, nil), 0)...)
			}
		}
	}
	all = f.then(starts, s, f.assign(s, own+extra, in, nil), 0)
	if in == problem.Search || in == problem.Many.Problem {
		all = append(all, f.withBuilders(starts, nil, s, own+extra, in)...)
		all = append(all, f.withFeeders(starts, s, own+extra, in)...)
	}

	all = slices.DeleteFunc(all, func(b Binding) bool { return !b.isWhole(in) })
	for i, b := range all {
		if all[i].Lengths = f.unitOf(b); f.language == python && in.AsNumbers == nil && len(b.Steps) < 3 {
			b.InBytes, b.signs = true, b.signs-6
			all = append(all, b)
		}
	}
	return all
}

// withFeeders first gives the patterns to another function: whole, or to a method, one by one.
func (f *File) withFeeders(starts []Binding, s *signature, allowed string, in *problem.Problem) (all []Binding) {
	const feederCost = 10 // outweighs the signs of its own parameters, so that a needless one is not tried first
	for _, feeder := range f.signatures {
		if feeder == s || feeder.isProgram || feeder.Owner != "" && feeder.Owner != s.Owner || feeder.Makes != "" && s.Owner != "" {
			continue
		}
		roles := "PMBb"
		if in == problem.Many.Problem {
			roles = "SK"
			if feeder.Owner != "" {
				roles += "I#"
			}
		}
		choices := slices.DeleteFunc(f.assign(feeder, roles, in, nil), func(p partial) bool { return !strings.ContainsAny(p.roles, "PSI") })
		fed := f.then(starts, feeder, choices[:min(len(choices), 4)], f.bonus(feeder, feederName, s)-feederCost)
		for i := range fed {
			fed[i].Feeder = len(fed[i].Steps) - 1
		}
		all = append(all, f.then(fed, s, f.assign(s, allowed+"LBb", in, feeder), 0)...)
		if in == problem.Many.Problem {
			all = append(all, f.withBuilders(fed, feeder, s, allowed+"L", in)...)
		}
	}
	return all
}

// withBuilders puts a step before the search that takes only the object, or only what was made of the patterns.
func (f *File) withBuilders(before []Binding, feeder, s *signature, allowed string, in *problem.Problem) (all []Binding) {
	for _, builder := range f.signatures {
		roles, required := "", len(builder.Params)-builder.Optional
		switch {
		case builder == s || builder == feeder || builder.isUncallable || builder.Makes != "" || builder.Owner != s.Owner || strings.HasPrefix(builder.shortName(), "__"):
			continue
		case s.Owner == "" && required == 1 && feeder != nil && f.canTake(builder.Params[0], built, in, feeder):
			roles = string(built)
		case s.Owner == "" || required > 0:
			continue
		}
		all = append(all, f.then(f.then(before, builder, []partial{{roles: roles}}, f.bonus(builder, builderName, s)-1), s, f.assign(s, allowed, in, feeder), 0)...)
	}
	return all
}

// bonus is for a step whose name fits, and which the search or a constructor does not make by itself.
func (f *File) bonus(step *signature, name *regexp.Regexp, s *signature) int {
	switch {
	case slices.ContainsFunc(f.signatures, func(other *signature) bool {
		return (other == s || other.Makes != "" && other.Makes == s.Owner) && other.calls(step)
	}):
		return -4
	case name.MatchString(step.shortName()):
		return 2
	}
	return -2
}

// isWhole reports whether each of the problem's parameters is given, and nothing that makes no sense.
func (b Binding) isWhole(in *problem.Problem) bool {
	roles := b.roles()
	times := func(some string) (count int) {
		for _, role := range some {
			count += strings.Count(roles, string(role))
		}
		return count
	}
	for _, role := range in.Takes {
		given := times(strings.Replace(string(role), "S", "SI", 1))
		if given == 0 || given > 1 && (role == problem.Text || !strings.ContainsRune(b.last().Roles, role)) {
			return false
		}
	}
	isTableShared := len(in.Takes) == 1 || times("B") != 1 && times("b") != 1
	return isTableShared && times("#") <= times("I") && times("D") <= times("Q") && times("EC") <= 1 && (times("Bb") == 0 || times("L") == 0) &&
		(len(in.Takes) > 1 || times("BbE") <= 1)
}

func (f *File) unitOf(b Binding) engine.Unit {
	for _, s := range b.Steps {
		for _, p := range s.signature.Params {
			if unit, isOther := map[string]engine.Unit{"byte[]": engine.Bytes, "[]rune": engine.Characters}[p.Type]; isOther {
				return unit
			}
		}
	}
	return f.language.unit
}

// layouts are the ways in which judges give a problem, the commonest first. A 1 is the number of cases.
var layouts = map[string][]string{
	"TP": {"T\nP", "P\nT", "T P", "P T", "M\nP\nN\nT", "N\nT\nM\nP", "N M\nT\nP", "M N\nP\nT", "M\nP\nT", "N M\nP\nT", "1\nT\nP", "1\nP\nT", "1\nT P", "1\nN M\nT\nP"},
	"T":  {"T", "N\nT", "1\nT", "1\nN\nT"},
	"P":  {"P", "M\nP", "1\nP", "1\nM\nP"},
	"TS": {"T\nK\nS", "K\nS\nT", "T\ns", "T\nK\ns", "K\ns\nT", "1\nK\nS\nT", "1\nT\nK\nS"},
}

func programBindings(s *signature, in *problem.Problem) (all []Binding) {
	for i, layout := range layouts[in.Takes] {
		if in.AsNumbers == nil || strings.Contains(layout, "N") {
			all = append(all, Binding{Steps: []Step{{Function: "main", Roles: string(input), signature: s}}, Layout: layout + "\n", signs: -i})
			if layout[0] == '1' { // that may as well be the number of patterns
				all[len(all)-1].signs -= 20
			}
		}
	}
	return all
}
