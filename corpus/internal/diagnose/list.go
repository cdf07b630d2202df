package diagnose

import (
	"encoding/csv"
	"fmt"
	"net/netip"
	"path/filepath"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"
)

// Lines warns of each way in which a list's lines look like something other than patterns.
func Lines(path string, lines []string) (warnings []string) {
	if slices.ContainsFunc(lines, isPlainlyComment) {
		count, example := tally(lines, func(line string) bool { return line[0] == '#' })
		warnings = append(warnings, fmt.Sprintf(`%s with "#", such as %s. Each is searched for; --comments skips them`,
			counted(count, "line starts", "lines start"), example))
		lines = slices.DeleteFunc(slices.Clone(lines), func(line string) bool { return line[0] == '#' })
	}

	if count, example := tally(lines, isHeader); count > 0 && isHeader(lines[0]) && isFASTA(lines) {
		warnings = append(warnings, fmt.Sprintf("it looks like FASTA: %s a header, such as %s. Each line is one pattern, "+
			"so keep only the sequences, each on one line", counted(count, "line is", "lines are"), example))
	} else if count, example := tally(lines, isHostsEntry); 2*count > len(lines) {
		warnings = append(warnings, fmt.Sprintf("it looks like a hosts file: %s an address and a name, such as %s. Each whole line is one pattern, so keep only the names",
			counted(count, "line has", "lines have"), example))
	} else if warning := asTable(path, lines); warning != "" {
		warnings = append(warnings, warning)
	} else if count, example := tally(lines, isQuoted); count > 0 {
		warnings = append(warnings, fmt.Sprintf("%s in quotes, such as %s. The quotes are searched for too", counted(count, "pattern is", "patterns are"), example))
	}
	return append(warnings, Strings(lines)...)
}

// Separators warns of a list that seems to be on one line, and of a separator that splits nothing.
func Separators(content, given string) []string {
	if given != "" && !strings.Contains(content, given) {
		return []string{fmt.Sprintf("the separator %s does not occur in it", quote(given))}
	}
	line := strings.TrimSpace(content)
	if given != "" || strings.Contains(line, "\n") {
		return nil
	}
	for _, separator := range []string{",", "，", "、", ";", "；", "\t", "|"} {
		// One alone may be a sentence's.
		count := strings.Count(strings.Trim(line, separator), separator)
		if count > 1 || count == 1 && !strings.Contains(line, " ") {
			return []string{fmt.Sprintf("it looks like a list on one line, %s, which is searched for as 1 pattern; "+
				"--separator %s splits it into %d", quote(line), asArgument(separator), count+1)}
		}
	}
	return nil
}

func asArgument(separator string) string {
	if separator == "\t" {
		return `$'\t'`
	}
	return "'" + separator + "'"
}

// Strings warns of what does not show in an editor.
func Strings(patterns []string) (warnings []string) {
	for _, blank := range []struct {
		name string
		is   func(rune) bool
	}{
		{"a space or a tab", func(r rune) bool { return r == ' ' || r == '\t' }},
		{"a non-breaking or invisible space", isHiddenSpace},
	} {
		if count, example := tally(patterns, func(p string) bool { return strings.TrimFunc(p, blank.is) != p }); count > 0 {
			warnings = append(warnings, fmt.Sprintf("%s %s at an end, such as %s. That is searched for too", counted(count, "pattern has", "patterns have"), blank.name, example))
		}
	}

	hides := func(pattern string) bool {
		return strings.ContainsAny(strings.TrimFunc(pattern, isHiddenSpace), "\u00a0\u202f\u200b\u2060\ufeff\x00\x1b")
	}
	if count, example := tally(patterns, hides); count > 0 {
		warnings = append(warnings, fmt.Sprintf("%s a non-breaking space or an invisible character, such as %s. That is searched for too",
			counted(count, "pattern holds", "patterns hold"), example))
	}
	return warnings
}

func isHiddenSpace(r rune) bool {
	return r >= utf8.RuneSelf && unicode.IsSpace(r) || r == '\u200b' || r == '\u2060' || r == '\ufeff'
}

// tally returns how many lines pass the test, and the first of those in quotes.
func tally(lines []string, test func(string) bool) (count int, example string) {
	for _, line := range lines {
		if !test(line) {
			continue
		}
		if count == 0 {
			example = quote(line)
		}
		count++
	}
	return count, example
}

func counted(count int, one, many string) string {
	if count == 1 {
		return "1 " + one
	}
	return fmt.Sprint(count, " ", many)
}

// isPlainlyComment is false for a fair pattern such as #include.
func isPlainlyComment(line string) bool {
	return line == "#" || line[0] == '#' && strings.ContainsAny(line[1:2], " \t#-=*")
}

func isHostsEntry(line string) bool {
	end := strings.IndexAny(line, " \t")
	if end < 0 || strings.TrimSpace(line[end:]) == "" {
		return false
	}
	_, err := netip.ParseAddr(line[:end])
	return err == nil
}

var closingQuotes = map[rune]string{'"': `"`, '\'': "'", '“': "”", '‘': "’"}

func isQuoted(line string) bool {
	line = strings.TrimSuffix(strings.TrimSpace(line), ",")
	first, size := utf8.DecodeRuneInString(line)
	closing, opens := closingQuotes[first]
	return opens && len(line) > size+len(closing) && strings.HasSuffix(line, closing)
}

// asTable recognises columns, one column of quoted values under a header, and a file's name.
func asTable(path string, lines []string) string {
	if len(lines) < 2 {
		return ""
	}
	const advice = "Each whole line is one pattern, so keep one column, with no header and no quotes, or split them with --separator"
	for _, separator := range ",;\t" {
		if columns := countColumns(lines, separator); columns > 1 {
			return fmt.Sprintf("it looks like CSV: %d lines of %d columns, such as %s. %s", len(lines), columns, quote(lines[0]), advice)
		}
	}
	if quoted, _ := tally(lines[1:], isQuoted); quoted == len(lines)-1 && !isQuoted(lines[0]) {
		return fmt.Sprintf("it looks like CSV with a header: %s, and then %s in quotes. %s", quote(lines[0]), counted(quoted, "line", "lines"), advice)
	}
	if extension := strings.ToLower(filepath.Ext(path)); extension == ".csv" || extension == ".tsv" {
		return fmt.Sprintf("it is named as CSV, so the first of its %d lines, %s, may be a header. %s", len(lines), quote(lines[0]), advice)
	}
	return ""
}

// countColumns returns 0 unless all of the first lines have the same number.
func countColumns(lines []string, separator rune) int {
	const enoughLines, longestRow = 200, 16 << 10
	lines = lines[:min(len(lines), enoughLines)]
	if slices.ContainsFunc(lines, func(line string) bool { return len(line) > longestRow }) {
		return 0
	}
	reader := csv.NewReader(strings.NewReader(strings.Join(lines, "\n")))
	reader.Comma = separator
	rows, err := reader.ReadAll()
	if err != nil || len(rows) == 0 {
		return 0
	}
	return len(rows[0])
}
