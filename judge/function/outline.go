package function

import (
	"regexp"
	"slices"
	"strings"
)

// These read a source only as far as brackets and indentation tell. That need not be exact, as the compiler has the last word.

// A span is some lines, counted from 1.
type span struct{ first, last int }

func (s span) holds(line int) bool { return s.first <= line && line <= s.last }

func (s span) of(lines []string) string { return strings.Join(lines[s.first-1:s.last], "\n") }

// blankOut empties the lines, and leaves the others where they were.
func (s span) blankOut(source string) string {
	lines := strings.Split(source, "\n")
	clear(lines[s.first-1 : s.last])
	return strings.Join(lines, "\n")
}

func lineAt(source string, offset int) int { return 1 + strings.Count(source[:offset], "\n") }

func indentOf(line string) int { return len(line) - len(strings.TrimLeft(line, " \t")) }

func depthOf(code string) (depth int) {
	for _, pair := range []string{"()", "[]", "{}"} {
		depth += strings.Count(code, pair[:1]) - strings.Count(code, pair[1:])
	}
	return depth
}

// extent returns the statement or the definition that starts on a line of stripped code.
func (l *language) extent(lines []string, first int) span {
	s, depth := span{first, first}, 0
	for number := first; number <= len(lines); number++ {
		line := strings.TrimSpace(lines[number-1])
		if line == "" {
			continue
		}
		if number > first && depth <= 0 && !l.goesOn(strings.TrimSpace(lines[s.last-1]), line, indentOf(lines[number-1]) > indentOf(lines[first-1])) {
			break
		}
		s.last, depth = number, depth+depthOf(line)
	}
	return s
}

// goesOn reports whether a line belongs to the statement before it, all of whose brackets are closed.
func (l *language) goesOn(before, line string, isIndented bool) bool {
	switch {
	case strings.HasSuffix(before, `\`), strings.HasPrefix(before, "@"):
		return true
	case l == python:
		return isIndented || branchWords.MatchString(line)
	case before[0] == '#' || strings.HasSuffix(before, ";") || strings.HasSuffix(before, "}"):
		return line == ";" || branchWords.MatchString(line)
	}
	return l != golang && (!l.isScript || isIndented || line[0] == '{')
}

// A piece is a statement or a definition at the top level.
type piece struct {
	span
	code string
	// name is what it defines, if it holds a function.
	name string
}

var (
	branchWords = regexp.MustCompile(`^(else|elif|except|finally|catch)\b`)
	typeHead    = regexp.MustCompile(`^(?:(?:@\w+(?:\(.*\))?|template\s*<.*>|export|default|public|private|static|final|abstract|strictfp|sealed|typedef)\s+)*(?:class|struct|interface|enum|record|namespace)\s+([\w$]+)[^(]*(?:\(.*\)\s*)?[:{]`)
	scriptHead  = regexp.MustCompile(`^(?:(?:@.*|export|default|async)\s+)*(?:def\s+(\w+)|function[\s*]+([\w$]+)[^{]*\{|(?:(?:const|let|var)\s+)?([\w$.]+)\s*(?::[^=]*)?=\s*(?:async\s*)?(?:function\b|lambda\b|class\b|[\w$]+\s*=>|\([^{}]*\)[^=;]*=>))`)
	goHead      = regexp.MustCompile(`^func\s*(?:\([^)]*?(\w+)\s*\))?\s*(\w+)|^var\s+(\w+)\s*=\s*func\b`)
	cHead       = regexp.MustCompile(`^(?:@\w+\s+)*[^(){};=#]*[\s*&]([\w:]+)\s*\([^;{}]*\{`)
	cMember     = regexp.MustCompile(`[\w>*&\]]\s+[*&]?\w+\s*\([^;{}]*\{`)
	isControl   = regexp.MustCompile(`^(else|if|for|while|switch|return|do|try)\b`)
)

func (l *language) pieces(source string) (all []piece) {
	lines := strings.Split(l.code(source), "\n")
	for line := 1; line <= len(lines); line++ {
		if strings.TrimSpace(lines[line-1]) != "" {
			p := piece{span: l.extent(lines, line)}
			p.code = strings.TrimSpace(p.of(lines))
			p.name, line = l.nameIn(p.code), p.last
			all = append(all, p)
		}
	}
	return all
}

func (l *language) nameIn(code string) string {
	head, hasFunction := cHead, cMember.MatchString(code)
	switch {
	case l.isScript:
		head, hasFunction = scriptHead, strings.Contains(code, "(")
	case l == golang:
		head = goHead
	}
	found := head.FindStringSubmatch(code)
	if class := typeHead.FindStringSubmatch(code); class != nil && hasFunction && (found == nil || !strings.Contains(found[0], "*")) {
		return class[1]
	}
	if found == nil || isControl.MatchString(code) || l == typeScript && strings.HasPrefix(code, "interface") {
		return ""
	}
	return strings.Join(slices.DeleteFunc(found[1:], func(part string) bool { return part == "" }), ".")
}

var identifier = regexp.MustCompile(`[A-Za-z_$][\w$]*`)

func wordsOf(code string) map[string]bool {
	words := map[string]bool{}
	for _, word := range identifier.FindAllString(code, -1) {
		words[word] = true
	}
	return words
}
