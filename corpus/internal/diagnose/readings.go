package diagnose

import (
	"regexp"
	"regexp/syntax"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/unicode/norm"
)

const (
	comments     = "a list with comments"
	otherAccents = "a list whose accents are composed otherwise than the text's"
)

// readings come in the order in which they explain most. lines are the list's, less its comments.
func (l List) readings(lines []string, named encoding.Encoding) (all []reading) {
	expressions := reading{looksLike: "regular expressions", advice: "Patterns are literal, so remove the escapes and operators", of: asExpression}
	switch l.Form {
	case Strings:
		all = []reading{expressions}
	case Lines:
		all = slices.Concat([]reading{
			{looksLike: comments, advice: "--comments skips the lines that start with #", of: l.asComment(), standsFrom: anyLine},
			{looksLike: "YAML, or a list with bullets", advice: "Keep only the patterns, one on each line", of: asItem, needsMost: true, standsFrom: anyLine},
			{looksLike: "a list with comments after its patterns", advice: "Put each comment on a line of its own, and add --comments", of: asCommented},
		}, tableReadings(l.Path, lines), []reading{
			expressions,
			{looksLike: "a list of quoted strings", advice: "Remove the quotes, or make it a JSON array", of: rewriting(unquoted), standsFrom: mostLines},
			{looksLike: "a list with a comma after each pattern", advice: "--separator , drops those", of: without(","), needsMost: true, standsFrom: anyLine},
			{looksLike: "a list with a semicolon after each pattern", advice: "--separator ';' drops those", of: without(";"), needsMost: true},
			{looksLike: "a list with stray spaces around its patterns", advice: "Remove them, or if they follow a --separator, make them part of it", of: rewriting(trimmed), standsFrom: someLines},
			{looksLike: "a list with non-breaking or invisible spaces", advice: "Type plain spaces in their place", of: rewriting(plainSpaces.Replace)},
		})
	}
	if named != nil {
		all = append(all, reading{
			looksLike: "a list for a text that is UTF-8 already", advice: "--encoding garbles that text, so leave it out, and save the list as UTF-8",
			of: rewriting(func(line string) string { return garbled(line, named) }),
		})
	}
	return append(all,
		reading{looksLike: otherAccents, advice: "Save the patterns with composed accents (NFC)", of: rewriting(norm.NFC.String)},
		reading{looksLike: otherAccents, advice: "Save the patterns with decomposed accents (NFD)", of: rewriting(norm.NFD.String)})
}

func rewriting(rewrite func(string) string) func(string) ([]string, bool) {
	return func(line string) ([]string, bool) {
		if other := rewrite(line); other != line {
			return []string{other}, true
		}
		return nil, false
	}
}

// isComment is false for a fair pattern such as #include, a hashtag or ##.
func isComment(line string) bool {
	const rule = 4 // a line of so many signs only decorates
	return line == "#" || strings.HasPrefix(line, "#") &&
		(strings.HasPrefix(strings.TrimLeft(line, "#"), " ") || len(line) >= rule && strings.Trim(line, "#-=*") == "")
}

func withoutComments(lines []string) []string { return slices.DeleteFunc(lines, isComment) }

// asComment finds none in a list of signs, or of passwords, that has no comment with words in it.
func (l List) asComment() func(string) ([]string, bool) {
	hasWords, hasSigns := false, false
	for _, entry := range l.Entries {
		isWordy := strings.ContainsFunc(entry.Text, func(r rune) bool { return unicode.IsLetter(r) || unicode.IsDigit(r) })
		hasWords, hasSigns = hasWords || isWordy && isComment(entry.Text), hasSigns || !isWordy && !isComment(entry.Text)
	}
	return func(line string) ([]string, bool) { return nil, isComment(line) && (hasWords || !hasSigns) }
}

var (
	bullet       = regexp.MustCompile(`^\s*([-*•]|\d+[.)])\s+`)
	laterComment = regexp.MustCompile(`\s(#|//)(\s|$)|(\s\s|\t)#`)
)

func asItem(line string) ([]string, bool) {
	if first, _ := utf8.DecodeRuneInString(line); unicode.IsLetter(first) || !bullet.MatchString(line) {
		return nil, false
	}
	return []string{bare(bullet.ReplaceAllString(line, ""))}, true
}

func asCommented(line string) ([]string, bool) {
	if !strings.ContainsAny(line, "#/") || !laterComment.MatchString(line) {
		return nil, false
	}
	return []string{bare(line)}, true
}

// bare strips all that a list may put around a pattern, as some lists have several such things.
func bare(cell string) string {
	if at := laterComment.FindStringIndex(cell); at != nil {
		cell = cell[:at[0]]
	}
	return unquoted(trimmed(strings.TrimSuffix(trimmed(cell), ",")))
}

var closingQuotes = map[rune]string{'"': `"`, '\'': "'", '“': "”", '‘': "’", '`': "`"}

// unquoted returns the line as it is unless it is in quotes.
func unquoted(line string) string {
	quoted := strings.TrimSuffix(trimmed(line), ",")
	first, size := utf8.DecodeRuneInString(quoted)
	if closing, opens := closingQuotes[first]; opens && len(quoted) > size+len(closing) && strings.HasSuffix(quoted, closing) {
		return quoted[size : len(quoted)-len(closing)]
	}
	return line
}

func without(ending string) func(string) ([]string, bool) {
	return func(line string) ([]string, bool) {
		rest, ends := strings.CutSuffix(trimmed(line), ending)
		return []string{trimmed(rest)}, ends
	}
}

func trimmed(line string) string {
	return strings.TrimFunc(line, func(r rune) bool { return unicode.IsSpace(r) || r == '\u200b' || r == '\u2060' || r == '\ufeff' })
}

var plainSpaces = strings.NewReplacer("\u00a0", " ", "\u202f", " ", "\u200b", "", "\u2060", "", "\ufeff", "")

// escape takes a class only with what follows it in an expression, as \d and \s also start the parts of a Windows path.
var escape = regexp.MustCompile(`\\[./+*?()\[\]{}|^$ -]|\\[dwsDWS]([+*?{]|\\[dws]\b)|\\b$`)

// asExpression stands for an expression by the longest text that it must match.
func asExpression(line string) ([]string, bool) {
	if !strings.Contains(line, `\`) || !escape.MatchString(line) {
		return nil, false
	}
	parsed, err := syntax.Parse(line, syntax.Perl)
	if err != nil {
		return nil, false
	}
	longest := ""
	for _, part := range append([]*syntax.Regexp{parsed}, parsed.Sub...) {
		if part.Op == syntax.OpLiteral && len(string(part.Rune)) > len(longest) {
			longest = string(part.Rune)
		}
	}
	const telling = 3 // bytes
	return []string{longest}, len(longest) >= telling || parsed.Op == syntax.OpLiteral
}

// garbled returns what the encoding makes of a pattern in a text that was UTF-8.
func garbled(line string, named encoding.Encoding) string {
	decoded, err := named.NewDecoder().String(line)
	if err != nil || isASCII(line) {
		return line
	}
	return decoded
}

func isASCII(text string) bool {
	return !strings.ContainsFunc(text, func(r rune) bool { return r >= utf8.RuneSelf })
}
