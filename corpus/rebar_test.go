package corpus

import (
	"fmt"
	"strings"
	"testing"

	"github.com/needlebench/needlebench/internal/names"
	"github.com/needlebench/needlebench/internal/private"
)

// A definition's want is its patterns, or part of the reason why it is skipped.
type definition struct {
	regex, haystack string
	count           int
	want            string
}

func checkDefinitions(t *testing.T, definitions []definition) {
	t.Helper()
	dir := t.TempDir()
	writeFile(t, dir, "haystacks/lines", "  zero\none\ntwo\nthree\n")
	writeFile(t, dir, "regexes/list", "one\ntwo\n")
	writeFile(t, dir, "regexes/spaced", " one\ntwo \n")
	var file strings.Builder
	for i, d := range definitions {
		fmt.Fprintf(&file, "[[bench]]\nname = 'case%d-'\nregex = %s\nhaystack = %s\n", i, d.regex, d.haystack)
		if !strings.Contains(d.haystack, "model") {
			file.WriteString("model = 'count'\n")
		}
		fmt.Fprintf(&file, "count = [{ engine = 'needlebench', count = 99 }, { engine = '.*', count = %d }]\n", d.count)
	}
	writeFile(t, dir, "definitions/sub/group.toml", file.String())
	for i, d := range definitions {
		plan, err := Rebar(dir, Selection{Count: proofread.Count, Corpora: []string{fmt.Sprintf("sub/group/case%d-", i)}})
		got := strings.Join(names.Of(plan.Notes, func(note private.Text) string { return note.Full }), "")
		if len(plan.Cases) > 0 {
			w := loadOnly(t, plan, err)
			got = fmt.Sprintf("%q in %q", w.Patterns, w.Text)
		}
		if err != nil || !strings.Contains(got, d.want) {
			t.Errorf("%s: got %s, %v; want %s", d.regex, got, err, d.want)
		}
	}
}

func TestRebarsOwnSuiteHoldsRegularExpressions(t *testing.T) {
	const skipped = "is a regular expression"
	checkDefinitions(t, []definition{
		{`'Holmes|Watson'`, `"Watson, Holmes"`, 2, `["Holmes" "Watson"]`},
		{`'(?:a|ab|b\.)'`, `"ab."`, 2, `["a" "ab" "b."]`},
		{`['a\|b', '[|]']`, `"a|b|"`, 2, `["a|b" "|"]`},
		{`'\xFFé'`, `"x"`, 0, `["\xffé"]`},
		{"'\\xFF'\nunicode = true", `"ÿ"`, 1, `["ÿ"]`},
		{`{ patterns = ['a.c'], literal = true, prepend = '\(' }`, `"(a.c (abc"`, 1, `["(a.c"]`},
		{`{ path = "spaced", per-line = "alternate" }`, `"one two "`, 1, `[" one" "two "]`},
		{"'aB'\ncase-insensitive = true", `"Ab ab"`, 2, `["aB"]`},
		{"'é'\ncase-insensitive = true\nunicode = true", `"É"`, 1, "Unicode's case folding"},
		{`'a.c'`, `"abc"`, 1, skipped},
		{`'.'`, `"ab"`, 2, skipped},
		{`'x.z'`, `"ab"`, 0, skipped},
		{`'a|'`, `"a"`, 1, skipped},
		{`'(?i)a'`, `"A"`, 1, skipped},
		{`{ path = "list", per-line = "alternate", prepend = '\b(', append = ')\b' }`, `"one"`, 1, skipped},
		{`'a'`, `"aaa"`, 7, "the count is 3, and the definition says 7"},
		{`'a'`, "'a'\nmodel = 'grep'", 1, `the model "grep"`},
		{`'a'`, `{ path = "absent" }`, 1, "open "},
	})
}

func TestACratesSuiteHoldsLiterals(t *testing.T) {
	checkDefinitions(t, []definition{
		{`['$8,', 'A*S*']`, `"$8, A*S*"`, 2, `["$8," "A*S*"]`},
		{`'a|b'`, `"a|b"`, 1, `["a|b"]`},
		{`'x+y'`, `"xy"`, 0, `["x+y"]`},
		{`'a\x62\n'`, `"ab\n"`, 1, `["ab\n"]`},
		{`[]`, `""`, 0, `[] in ""`},
		{`{ path = "list", per-line = "pattern", prepend = "[" }`,
			`{ path = "lines", trim = true, line-start = 1, line-end = 2, repeat = 2, prepend = "[", append = "]" }`, 1, `["[one" "[two"] in "[one\none\n]"`},
	})
}
