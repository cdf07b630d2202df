package diagnose

import (
	"encoding/csv"
	"fmt"
	"net/netip"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/needlebench/needlebench/internal/names"
)

const keepOneColumn = "Keep one column, with no header"

// tableReadings are those that find several things on one line.
func tableReadings(path string, lines []string) (all []reading) {
	const enoughLines = 200
	sample, extension := lines[:min(len(lines), enoughLines)], strings.ToLower(filepath.Ext(path))
	isNamedSo := extension == ".csv" || extension == ".tsv"
	for _, separator := range []string{"\t", ",", ";", "|", "，", "、", "；"} {
		split := func(line string) ([]string, bool) {
			cells := cellsOf(line, separator)
			return cells, len(cells) > 1
		}
		flag := "--separator " + asArgument(separator, sample)
		switch {
		case isTable(sample, separator, isNamedSo):
			advice := fmt.Sprintf("%s, or let %s take every cell as a pattern", keepOneColumn, flag)
			all = append(all, reading{looksLike: "a table with columns, such as CSV", advice: advice, of: split, needsMost: true})
		case hasRuns(sample, separator):
			all = append(all, reading{looksLike: "a list with several patterns on one line", advice: flag + " splits it", of: split, needsMost: true})
		}
	}

	all = append(all, reading{looksLike: "a hosts file, with columns", advice: "Keep only the names", of: asHostsEntry, needsMost: true})
	const manyRows = 20 // fewer may be such phrases as "error 404"
	if len(sample) >= manyRows && hasNumberColumn(names.Of(sample, strings.Fields)) {
		words := func(line string) ([]string, bool) {
			fields := strings.Fields(line)
			return slices.DeleteFunc(slices.Clone(fields), number.MatchString), len(fields) > 1
		}
		all = append(all, reading{looksLike: "a table with a column of numbers", advice: keepOneColumn, of: words, needsMost: true})
	}
	if extension == ".yaml" || extension == ".yml" {
		pairs := func(line string) ([]string, bool) { return cellsOf(line, ":"), strings.Contains(line, ": ") }
		all = append(all, reading{looksLike: "YAML", advice: "Keep only the patterns, one on each line", of: pairs})
	}
	if isNamedSo && len(lines) > 1 && heading.MatchString(lines[0]) {
		header := func(line string) ([]string, bool) { return nil, line == lines[0] }
		all = append(all, reading{looksLike: "CSV with a header", advice: "Remove that line", of: header, standsFrom: anyLine})
	}
	return all
}

var (
	heading = regexp.MustCompile(`(?i)^"?(key ?word|pattern|word|term|name|phrase|string|value|text)s?"?$`)
	number  = regexp.MustCompile(`^[-+]?\d+(\.\d+)?$`)
	// thousands is a comma that belongs to a number.
	thousands = regexp.MustCompile(`\d,\d{3}\b`)
)

// cellsOf leaves out the empty ones, and the brackets of a list in a program.
func cellsOf(line, separator string) []string {
	if !strings.Contains(line, separator) {
		return nil
	}
	reader := csv.NewReader(strings.NewReader(line))
	reader.Comma, reader.LazyQuotes = []rune(separator)[0], true
	cells, _ := reader.Read() // with lazy quotes, any line is a row
	cells = names.Of(cells, func(cell string) string { return bare(strings.Trim(cell, "[] ")) })
	return slices.DeleteFunc(cells, func(cell string) bool { return cell == "" })
}

// isTight tells a separator from the comma of a sentence, which a space follows.
func isTight(line, separator string) bool {
	line = thousands.ReplaceAllString(strings.TrimSuffix(line, separator), "")
	if separator == "\t" {
		return strings.Contains(line, separator)
	}
	return isASCII(separator) && strings.Count(line, separator) > strings.Count(line, separator+" ")
}

// isTable allows for a title above the rows, and for some empty cells.
func isTable(lines []string, separator string, isNamedSo bool) bool {
	var rows [][]string
	tight, widths := 0, map[int]int{}
	for _, line := range lines {
		if cells := cellsOf(line, separator); len(cells) > 1 {
			rows = append(rows, cells)
			widths[len(cells)]++
		}
		if isTight(line, separator) {
			tight++
		}
	}
	if len(lines) < 2 || rows == nil || 2*widths[len(rows[len(rows)/2])] <= len(lines) {
		return false
	}
	hasThousands := slices.ContainsFunc(lines, thousands.MatchString)
	return isNamedSo || 2*tight > len(lines) || !hasThousands && hasNumberColumn(rows)
}

// hasNumberColumn passes over the first row, which may be a header.
func hasNumberColumn(rows [][]string) bool {
	if len(rows) < 2 {
		return false
	}
	rows = rows[1:]
	for column := range rows[0] {
		lacksNumber := func(row []string) bool { return len(row) != len(rows[0]) || !number.MatchString(row[column]) }
		if len(rows[0]) > 1 && !slices.ContainsFunc(rows, lacksNumber) {
			return true
		}
	}
	return false
}

// hasRuns reports whether most lines are runs of short patterns, and not sentences or URLs.
func hasRuns(lines []string, separator string) bool {
	const mostWords, leastLoose = 3, 3
	isLong := func(cell string) bool { return len(strings.Fields(cell)) > mostWords }
	runs := 0
	for _, line := range lines {
		cells := cellsOf(line, separator)
		isOnlyLine := len(lines) == 1 && (len(cells) >= leastLoose || !strings.Contains(line, " "))
		isURL := strings.Count(line, "://") == 1
		if len(cells) > 1 && !isURL && (isTight(line, separator) || isOnlyLine && !slices.ContainsFunc(cells, isLong)) {
			runs++
		}
	}
	return 2*runs > len(lines)
}

func asHostsEntry(line string) ([]string, bool) {
	end := strings.IndexAny(line, " \t")
	if end < 0 || !strings.ContainsAny(line[:end], ".:") {
		return nil, false
	}
	_, err := netip.ParseAddr(line[:end])
	hosts := strings.Fields(bare(line[end:]))
	return hosts, err == nil && len(hosts) > 0
}

// asArgument quotes a separator for a shell, with its space if the lines always have one after it.
func asArgument(separator string, lines []string) string {
	switch {
	case separator == "\t":
		return `$'\t'`
	case isASCII(separator) && !slices.ContainsFunc(lines, func(line string) bool { return isTight(line, separator) }):
		return "'" + separator + " '"
	case separator == ",":
		return separator
	}
	return "'" + separator + "'"
}
