// Tables prints benchstat's tables for a run, one for each comparison that
// someone would make. make bench saves them as benchstat.txt.
//
//	go run ./report/internal/tables results/reference
package main

import (
	"cmp"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/needlebench/needlebench/bench/benchfile"
	"github.com/needlebench/needlebench/report/internal/results"
	"github.com/needlebench/needlebench/report/internal/units"
)

const maxWidth = 160

func main() {
	if len(os.Args) != 2 {
		fmt.Fprintln(os.Stderr, "usage: tables RUN-FOLDER")
		os.Exit(2)
	}
	text, err := tables(filepath.Join(os.Args[1], "bench.txt"))
	if err != nil {
		fmt.Fprintln(os.Stderr, "tables:", err)
		os.Exit(2)
	}
	fmt.Print(text)
}

// A comparison is some contestants, of which benchstat takes the first as its base.
type comparison struct {
	contestants []string
	unit        string
}

// comparisons holds every contestant against the baseline, two at a time.
func comparisons(set *results.Set) (all []comparison) {
	names := results.Distinct(results.Filter(set.Cells, (*results.Cell).OK), results.ByAlgorithm)
	if len(names) == 0 {
		return nil
	}
	baseline := cmp.Or(set.Baseline(), benchfile.DefaultBaseline)
	if !slices.Contains(names, baseline) {
		baseline = names[0]
	}
	isAbsent := func(name string) bool { return !slices.Contains(names, name) }
	add := func(unit string, contestants ...string) {
		if !isAbsent(contestants[0]) && !slices.ContainsFunc(contestants[1:], isAbsent) {
			all = append(all, comparison{contestants: contestants, unit: unit})
		}
	}
	// Neighbours here are worth seeing side by side.
	rivals := []string{"naive", "kmp-length", "kmp-sentinel", "kmp-index", "aho-corasick", "cloudflare", "adaptive", "coregx", "horspool", "boyer-moore"}
	for _, name := range names {
		if !slices.Contains(rivals, name) && !set.Algorithm(name).Scope.Aside {
			rivals = append(rivals, name)
		}
	}
	rivals = slices.DeleteFunc(rivals, func(name string) bool { return name == baseline || isAbsent(name) })
	for pair := range slices.Chunk(rivals, 2) {
		add("ns/op", append([]string{baseline}, pair...)...)
	}
	if len(rivals) == 0 {
		add("ns/op", baseline)
	}
	add("ns/op", "kmp-length", "kmp-sentinel-table", "kmp-index-table")
	add("ns/op", "kmp-length", "kmp-sentinel", "kmp-index")
	add("ns/op", "aho-corasick", "cloudflare", "adaptive")
	add("retained-B", "aho-corasick", "cloudflare", "adaptive")
	return all
}

func tables(path string) (string, error) {
	sets, err := results.Read(path)
	if err != nil {
		return "", err
	}
	benchstat, err := exec.Command("go", "tool", "-n", "benchstat").Output()
	if err != nil {
		return "", fmt.Errorf("cannot build benchstat: %w", err)
	}
	var out strings.Builder
	for _, c := range comparisons(sets[0]) {
		text, err := c.table(strings.TrimSpace(string(benchstat)), path)
		if err != nil {
			return "", err
		}
		out.WriteString(text)
	}
	return out.String(), nil
}

// table moves the corpus from each row to a heading if its name makes the rows too wide.
func (c comparison) table(benchstat, path string) (string, error) {
	var quoted, shown []string
	for _, name := range c.contestants {
		_, escaped, _ := strings.Cut(benchfile.Name{Algorithm: name}.String(), "/alg=")
		quoted, shown = append(quoted, strconv.Quote(escaped)), append(shown, units.Name(name))
	}
	filter := fmt.Sprintf(".unit:%s /alg:(%s)", c.unit, strings.Join(quoted, " OR "))
	columns := fmt.Sprintf("/alg@(%s)", strings.Join(quoted, " "))
	var text []byte
	for _, layout := range [][2]string{{".name", "/corpus,/n,/m,/k"}, {".name,/corpus", "/n,/m,/k"}} {
		var err error
		text, err = exec.Command(benchstat, "-filter", filter, "-col", columns, "-table", layout[0], "-row", layout[1], path).Output()
		if err != nil {
			return "", fmt.Errorf("benchstat failed on %s: %w", strings.Join(shown, ", "), err)
		}
		if width(string(text)) <= maxWidth {
			break
		}
	}
	if len(text) == 0 {
		return "", nil
	}
	return fmt.Sprintf("== %s: %s\n\n%s\n", c.unit, strings.Join(shown, ", "), text), nil
}

func width(text string) (widest int) {
	for line := range strings.SplitSeq(text, "\n") {
		widest = max(widest, utf8.RuneCountInString(line))
	}
	return widest
}
