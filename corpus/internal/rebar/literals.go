package rebar

import (
	"fmt"
	"regexp/syntax"
	"strings"
	"unicode/utf8"
)

// literalsOf returns the alternatives of an expression such as Holmes|Watson or (a\.b),
// in order. Without unicode, an escape such as \xFF is one byte.
func literalsOf(expression string, unicode bool) (alternatives [][]byte, isLiteral bool) {
	if !unicode {
		expression = escapeHighBytes(expression)
	}
	// Package syntax would merge the branches, and make a|b look like a class.
	for _, branch := range branches(expression) {
		parsed, err := syntax.Parse(branch, syntax.Perl)
		if err != nil {
			return nil, false
		}
		literal, isLiteral := appendLiteral(nil, parsed, unicode)
		if !isLiteral {
			return nil, false
		}
		alternatives = append(alternatives, literal)
	}
	return alternatives, true
}

func escapeHighBytes(expression string) string {
	var out strings.Builder
	for _, b := range []byte(expression) {
		if b < utf8.RuneSelf {
			out.WriteByte(b)
		} else {
			fmt.Fprintf(&out, `\x%02X`, b)
		}
	}
	return out.String()
}

// branches splits at each | that is in no group, or only in groups around a whole branch.
func branches(expression string) (all []string) {
	const maxDepth = 32
	depth, start, firstClose := 0, 0, -1
	for i := 0; i < len(expression) && depth <= maxDepth; i++ {
		switch c := expression[i]; {
		case c == '\\':
			i++
		case c == '[': // the first character of a class may be ]
			i += 2 + strings.IndexByte(expression[min(len(expression), i+2):], ']')
		case c == '(':
			depth++
		case c == ')':
			depth--
			if depth == 0 && firstClose < 0 {
				firstClose = i
			}
		case c == '|' && depth == 0:
			all = append(all, branches(expression[start:i])...)
			start = i + 1
		}
	}
	if start > 0 {
		return append(all, branches(expression[start:])...)
	}
	if strings.HasPrefix(expression, "(") && firstClose == len(expression)-1 {
		if inside := strings.TrimPrefix(expression[1:firstClose], "?:"); !strings.HasPrefix(inside, "?") {
			return branches(inside)
		}
	}
	return []string{expression}
}

func appendLiteral(literal []byte, re *syntax.Regexp, unicode bool) (_ []byte, isLiteral bool) {
	switch {
	case re.Op == syntax.OpLiteral && re.Flags&syntax.FoldCase == 0:
		for _, r := range re.Rune {
			if unicode || r > 0xff {
				literal = utf8.AppendRune(literal, r)
			} else {
				literal = append(literal, byte(r))
			}
		}
		return literal, true
	case re.Op == syntax.OpConcat || re.Op == syntax.OpCapture:
		for _, part := range re.Sub {
			if literal, isLiteral = appendLiteral(literal, part, unicode); !isLiteral {
				return nil, false
			}
		}
		return literal, true
	}
	return nil, false
}
