package diagnose

import (
	"bytes"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/needlebench/needlebench/corpus/internal/literals"
)

var sequence = regexp.MustCompile(`^[A-Za-z*-]{8,}\s*$`)

func isHeader(line string) bool { return strings.HasPrefix(line, ">") }

// isFASTA takes lines that are not blank. Only the last of a sequence's may be short.
func isFASTA(lines []string) bool {
	const enoughLines = 200
	lines = lines[:min(len(lines), enoughLines)]
	for i := 1; i < len(lines)-1; i++ {
		if !isHeader(lines[i]) && !isHeader(lines[i+1]) && !sequence.MatchString(lines[i]) {
			return false
		}
	}
	return len(lines) > 1 && isHeader(lines[0]) && sequence.MatchString(lines[1])
}

// WrappedSequences warns of a FASTA text whose sequences go on over several lines.
func WrappedSequences(text []byte, patterns [][]byte, ignoreCase bool) string {
	const enoughText = 1 << 20
	start := bytes.TrimPrefix(text[:min(len(text), enoughText)], []byte("\ufeff"))
	if !bytes.HasPrefix(start, []byte(">")) {
		return ""
	}
	lines := strings.FieldsFunc(string(start), func(r rune) bool { return r == '\n' || r == '\r' })
	var joined []byte
	isWrapped := false
	for i, line := range lines {
		if isHeader(line) {
			line = "\n" + line + "\n"
		} else if i > 0 && !isHeader(lines[i-1]) {
			isWrapped = true
		}
		joined = append(joined, line...)
	}
	if !isWrapped || !isFASTA(lines) || !slices.ContainsFunc(patterns, func(p []byte) bool { return len(p) > 1 }) {
		return ""
	}

	hidden := "hide any match that crosses one"
	if len(text) <= enoughText {
		seen, all := literals.CountDisjoint(text, patterns, ignoreCase), literals.CountDisjoint(joined, patterns, ignoreCase)
		if all <= seen {
			return ""
		}
		hidden = fmt.Sprintf("hide matches: without them there are %d, and not %d", all, seen)
	}
	return fmt.Sprintf("the text is FASTA, and its line breaks %s. Remove them with: seqkit seq -w 0 FILE, or %s", hidden,
		`awk '{sub(/\r/,""); printf (/^>/ ? "\n%s\n" : "%s"), $0}' FILE`)
}
