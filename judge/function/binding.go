package function

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strings"
)

// Each language's glue is a runner that can call any function of the file in any way. Its arguments are
// the copy of the file, the user's folder, a binding, and the abilities to greet with. It ignores the
// operation, unless that is "=" and another binding. Its result is whatever numbers the function gave.
//
// A binding is written NUMBER.ROLES.FLAGS, with the function's number among the signatures, and a role for
// each parameter. The flags are p if the result is what it prints, b if Python is to pass bytes, and t if it
// makes a table. After a slash may come a second binding, which is called first, and makes the table for role L.
// The binding "builtin" is the language's own search, and "list" prints the signatures.

// The roles that a parameter can have.
const (
	roleText          = 'T'
	rolePattern       = 'P'
	roleTextLength    = 'N'
	rolePatternLength = 'M'
	roleZero          = 'Z' // the offset to start from
	rolePrime         = 'Q' // the modulus of a rolling hash
	roleBase          = 'D' // and its base
	roleTable         = 'L'
	roleBuffer        = 'B' // zeros, for it to fill
	roleEmpty         = 'E' // an empty list for it to add to, or in C the place for a count
)

// A kind is what a parameter can take.
type kind int

const (
	otherKind kind = iota
	stringKind
	numberKind
	listKind
)

var rolesOfKind = map[kind]string{stringKind: "TP", numberKind: "ZMNQD", listKind: "LBE"}

// A param has no Type in a language that declares none.
type param struct {
	Name, Type string
	kind       kind
}

// A signature is a function, or a method together with a way to construct its object.
type signature struct {
	// Name has its class before it, with a dot.
	Name string
	// Params start with so many, Built, that go to the constructor.
	Params []param
	Built  int
	Void   bool

	// In a compiled language, callee is what is called, owner the constructor if there is
	// one, and returns the result's type.
	callee, owner, returns string
}

func (s signature) shortName() string { return s.Name[strings.LastIndexByte(s.Name, '.')+1:] }

func (s signature) isNamed(name string) bool {
	name = strings.ReplaceAll(name, "::", ".")
	return s.Name == name || strings.HasSuffix(s.Name, "."+name)
}

// spell writes a call with these arguments.
func (s signature) spell(arguments []string) string {
	built, own := strings.Join(arguments[:s.Built], ", "), strings.Join(arguments[s.Built:], ", ")
	if s.Built == 0 {
		return fmt.Sprintf("%s(%s)", s.shortName(), own)
	}
	return fmt.Sprintf("%s(%s).%s(%s)", strings.TrimSuffix(s.Name, "."+s.shortName()), built, s.shortName(), own)
}

func (s signature) String() string {
	var names []string
	for _, p := range s.Params {
		names = append(names, cmp.Or(p.Name, "_"))
	}
	return s.spell(names)
}

var (
	numberName  = regexp.MustCompile(`(?i)^([nmqd]|.*(len|length|size)|len_?\w+|start\w*|pos\w*|index|offset|from\w*|prime\w*|mod\w*|base|radix)$`)
	listName    = regexp.MustCompile(`(?i)lps|next|nxt|table|^pi$|fail|prefix|border|result|^out|^res$|^ans$|positions|^f$`)
	patternName = regexp.MustCompile(`(?i)^(p|w|word|key|keyword|query|sub\w*|needle\w*|pat\w*|ptn|ptrn|mode\w*)$`)
)

// guessKinds goes by their names, for a language that declares no types.
func guessKinds(params []param) {
	strs := 0
	for i, p := range params {
		switch {
		case listName.MatchString(p.Name) && len(params) > 1:
			params[i].kind = listKind
		case numberName.MatchString(p.Name):
			params[i].kind = numberKind
		default:
			params[i].kind = stringKind
			strs++
		}
	}
	for i := len(params) - 1; i >= 0; i-- {
		switch {
		case strs == 0 && len(params) <= 2:
			params[i].kind = stringKind
		case strs > 2 && params[i].kind == stringKind: // the text and the pattern come first
			params[i].kind = listKind
			strs--
		}
	}
}

// roleChoices returns each way to give the parameters different roles of their kinds, the likeliest first.
// A search has a text and a pattern, and what makes a table has only a pattern.
func (s signature) roleChoices(isSearch bool) []string {
	const mostParams = 6
	if len(s.Params) > mostParams {
		return nil
	}
	choices := []string{""}
	for _, p := range s.Params {
		var longer []string
		for _, roles := range choices {
			for _, role := range rolesOfKind[p.kind] {
				if !strings.ContainsRune(roles, role) {
					longer = append(longer, roles+string(role))
				}
			}
		}
		choices = longer
	}

	choices = slices.DeleteFunc(choices, func(roles string) bool {
		has := func(role rune) bool { return strings.ContainsRune(roles, role) }
		if !isSearch {
			return !has(rolePattern) || strings.ContainsAny(roles, "TNZQDL") || has(roleBuffer) && has(roleEmpty)
		}
		hasLoneLength := has(roleTextLength) != has(rolePatternLength) && strings.ContainsAny(roles, "ZQ")
		if has(roleBase) && !has(rolePrime) {
			return true
		}
		return !has(roleText) || !has(rolePattern) || hasLoneLength || has(roleBuffer) && has(roleEmpty)
	})
	slices.SortStableFunc(choices, func(a, b string) int { return s.likelihood(b) - s.likelihood(a) })
	return choices
}

// likelihood counts the signs that these are the roles.
func (s signature) likelihood(roles string) (signs int) {
	for i, role := range roles {
		name := strings.ToLower(s.Params[i].Name)
		follows := func(other byte) bool { return i > 0 && roles[i-1] == other }
		switch {
		case role == rolePattern && patternName.MatchString(name):
			signs += 2
		case role == roleTextLength && (name == "n" || follows(roleText)):
			signs++
		case role == rolePatternLength && (name == "m" || follows(rolePattern)):
			signs++
		case role == roleBase && (name == "d" || name == "base" || name == "radix"):
			signs += 2
		case role == rolePrime && (name == "q" || strings.HasPrefix(name, "prime") || strings.HasPrefix(name, "mod")):
			signs += 2
		}
	}
	return signs
}

// A binding is one way to call a function.
type binding struct {
	signature
	number           int
	roles            string
	printed, inBytes bool
	isTable          bool
	setup            *binding
}

func callName(number int, roles string) string { return fmt.Sprintf("%d.%s.", number, roles) }

func (b binding) spec() string {
	spec := callName(b.number, b.roles)
	for _, flag := range []struct {
		isOn   bool
		letter string
	}{{b.printed, "p"}, {b.inBytes, "b"}, {b.isTable, "t"}} {
		if flag.isOn {
			spec += flag.letter
		}
	}
	if b.setup != nil {
		spec += "/" + callName(b.setup.number, b.setup.roles)
	}
	return spec
}

func (b binding) has(role rune) bool { return strings.ContainsRune(b.roles, role) }
