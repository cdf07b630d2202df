package corpus

import (
	"fmt"
	"os"
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/needlebench/needlebench/internal/operation"
)

func describe(t *testing.T, plan Plan) string {
	var out strings.Builder
	for _, c := range plan.Cases {
		w, err := c.Load()
		if err != nil {
			t.Fatal(err)
		}
		fmt.Fprintf(&out, "%s %v %v %d %.20q %q\n", c.Name, c.Ops, c.Expected, len(w.Text), w.Text, w.Patterns)
	}
	return out.String()
}

func TestFormat1SuiteStillOpens(t *testing.T) {
	plan, err := Suite("testdata/format1.toml", Selection{})
	if err != nil {
		t.Fatal(err)
	}
	const want = `run-then-b [count] map[] 8 "aaaaaaab" ["aab"]
run-then-b [count] map[] 1024 "aaaaaaaaaaaaaaaaaaaa" ["aab"]
all-match [count] map[] 8 "aaaaaaaa" ["aaa"]
all-match [count] map[] 1024 "aaaaaaaaaaaaaaaaaaaa" ["aaa"]
recipe [contains find count count-disjoint compile] map[count:2] 16 "zbabb-zbabb-baab" ["zbabb" "azabb"]
own [contains compile] map[] 14 "one two\nthree\n" ["one" "one two" "three"]
`
	if got := describe(t, plan); got != want || plan.Count != 7 || plan.Timeout != 3*time.Second {
		t.Errorf("got count %d, timeout %v and\n%s", plan.Count, plan.Timeout, got)
	}
}

func TestSuiteMistakes(t *testing.T) {
	const head = "[[case]]\ncorpus = 'periodic'\n\n[[case]]\n"
	for body, want := range map[string]string{
		"corpsu = 'periodic'":                                 `:5: unknown key "corpsu"`,
		"corpus = 'perodic'":                                  `:5: unknown corpus "perodic"`,
		"corpus = 'periodic'\nn = '1 parsec'":                 `:6: "1 parsec" is not a positive size`,
		"corpus = 'periodic'\nn = '900GiB'":                   `:4: periodic: n = \d+ is outside`,
		"corpus = 'periodic'\nop = ['count', 'sort']":         `:6: unknown operation "sort"`,
		"corpus = 'periodic'\nlines = 3":                      `:6: this key does not take a`,
		"corpus = 'periodic'\nm = [[[[[[[[[[1]]]]]]]]]]":      `:6: nested deeper than the limit`,
		"corpus = 'periodic'\nfile = 'x'":                     `:4: a case needs exactly one`,
		"\nfile = 'absent.txt'":                               `:6: open .*absent.txt`,
		"file = ":                                             `:5: `,
		"name = 'r'\ntext = '\"a\"'\npattern = 'exec(m)'":     `:7: unknown function exec`,
		"name = 'r'\ntext = 'pattern'\npattern = 'text'":      `:6: the text uses pattern`,
		"name = 'r'\ntext = '\"a\"'\npattern = '\"\"'":        `:\d: pattern: the recipe makes an empty pattern`,
		"name = 'r'\npatterns = ['']\ntext = '\"a\"'":         `:4: a pattern is empty`,
		"name = 'r'\npatterns = ['a']\ntext = 'cycle(n)'":     `:7: cycle takes the arguments`,
		"corpus = 'periodic'\nexpect = { countt = 1 }":        `:6: unknown operation "countt"`,
		"corpus = 'periodic'\n#" + strings.Repeat("x", 1<<20): `: larger than the limit of 1 MiB`,
	} {
		_, err := Suite(writeFile(t, t.TempDir(), "s.toml", head+body), Selection{})
		if err == nil || !regexp.MustCompile(`s\.toml`+want).MatchString(err.Error()) {
			t.Errorf("%.60q: got %v, want %s", body, err, want)
		}
	}
}

func FuzzSuite(f *testing.F) {
	fixture, err := os.ReadFile("testdata/format1.toml")
	if err != nil {
		f.Fatal(err)
	}
	f.Add(string(fixture))
	f.Add("[[case]]\ncorpus = 'words'\nk = [1, 2]\n[case.expect]\ncount = 1")
	f.Fuzz(func(t *testing.T, content string) {
		if regexp.MustCompile(`file.*[/\\]|\\[uUx]`).MatchString(content) { // stay in testdata
			t.Skip()
		}
		plan, err := parseSuite("testdata/s.toml", []byte(content), Selection{})
		if err != nil && !strings.HasPrefix(err.Error(), "testdata/s.toml:") {
			t.Errorf("the error does not name the file: %v", err)
		}
		if len(plan.Cases) > maxCases || err == nil && len(plan.Cases)+len(plan.Notes) == 0 {
			t.Errorf("%d cases", len(plan.Cases))
		}
	})
}

func TestCasesThatASelectionMakesAlikeAreMeasuredOnce(t *testing.T) {
	suite := writeFile(t, t.TempDir(), "s.toml", `
[[case]]
corpus = "random-4"
n = 100
draws = 2
[[case]]
corpus = "random-4"
n = 100
draws = 5
op = ["count", "find"]
`)
	for want, selection := range map[string]Selection{
		"[count] 2; [count find] 5; ": {},
		"[count] 2; [find] 5; ":       {N: []int{64}},
		"[all] 2; ":                   {Ops: []Op{operation.All}},
	} {
		plan, err := Suite(suite, selection)
		got := ""
		for _, c := range plan.Cases {
			got += fmt.Sprintf("%v %d; ", c.Ops, c.Draws)
		}
		if got != want || err != nil {
			t.Errorf("got %s and %v, want %s", got, err, want)
		}
	}
}
