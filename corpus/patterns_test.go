package corpus

import (
	"fmt"
	"strings"
	"testing"

	"golang.org/x/text/encoding/simplifiedchinese"
	"golang.org/x/text/encoding/unicode"
)

func TestPatternLists(t *testing.T) {
	for _, c := range []struct {
		content string
		hex     bool
		want    string // the patterns, or part of the error
	}{
		{content: "\ufeff[\r\n \"a\\nb\", \"\\u00e9 \"\r\n]", want: `["a\nb" "é "]`},
		{content: "[warn]\n[1]\n", want: `["[warn]" "[1]"]`},
		{content: ">p1 a probe\r\nACGT\r\nAC\r\n\r\n>empty\r\n>p2\r\nttga", want: `["ACGTAC" "ttga"]`},
		{content: ">=\n<=\n>>", want: `[">=" "<=" ">>"]`},
		{content: "a\n\ufeffb", want: `["a" "b"]`},
		{content: utf16("错误\n警告", unicode.BigEndian, unicode.UseBOM), want: `["错误" "警告"]`},
		{content: `["a", "b",]`, want: "looks like JSON"},
		{content: `["a", 1]`, want: "not an array of strings"},
		{content: "{\n\"words\": [\"a\"]\n}", want: "not an array of strings"},
		{content: `["\ud800"]`, want: "surrogate"},
		{content: `[]`, want: "holds no patterns"},
		{content: "7F 45\t4c46\n00ff\n", hex: true, want: `["\x7fELF" "\x00\xff"]`},
		{content: "# magic\n7f", hex: true, want: "--comments skips"},
		{content: "7 f", hex: true, want: `"7 f" is not hex`},
	} {
		g, err := newPlanner().givenPatterns(Source{Lists: []string{writeFile(t, t.TempDir(), "list", c.content)}, Hex: c.hex})
		if got := fmt.Sprintf("%q %v", g.patterns, err); !strings.Contains(got, c.want) {
			t.Errorf("%q gives %s, want %s", c.content, got, c.want)
		}
	}
}

func TestLineEnds(t *testing.T) {
	const text = "a\rbb\r\nc\n\r\rd\r"
	var lines []string
	for _, span := range lineSpans([]byte(text)) {
		lines = append(lines, text[span.Start:span.End])
	}
	if got := strings.Join(lines, "|"); got != "a|bb|c|||d" {
		t.Errorf("the lines are %s", got)
	}
}

func TestWhyNothingMatches(t *testing.T) {
	const text = "disk full; сбой\n"
	for _, c := range []struct{ text, patterns, want string }{
		{text, "patterns_test.go", "give it with --patterns"},
		{text, "disk|net", "patterns are literal"},
		{text, strings.Repeat("0", 64) + ";a note | more", `"…0000000000000000;a note | more" looks like a regular expression for its "|"`},
		{text, "DISK", "another letter case"},
		{text, `"disk"`, "without the spaces, quotes"},
		{text, "64 69", "--hex"},
		{text, "network", ""},
	} {
		plan, err := Sources(Selection{}, Source{File: writeFile(t, t.TempDir(), "text", c.text), Patterns: strings.Split(c.patterns, "\n")})
		why := loadOnly(t, plan, err).WhyNoMatch()
		if !strings.Contains(why.Full, c.want) || c.want == "" && why.Full != "" {
			t.Errorf("%q in %q: got %q, want %q", c.patterns, c.text, why.Full, c.want)
		}
		if c.want != "" && (!strings.HasPrefix(why.Public, "pattern 1 ") || strings.Contains(why.Public, `"`)) {
			t.Errorf("%q: a file gets %q", c.patterns, why.Public)
		}
	}
}

func TestAPatternIsNamedByItsPlace(t *testing.T) {
	dir := t.TempDir()
	source := Source{Patterns: []string{"typed"}, Comments: true, Lists: []string{
		writeFile(t, dir, "words", "# a comment\r\n\r\nthird\r\n"), writeFile(t, dir, "a.json", `["x", "second"]`),
		writeFile(t, dir, "probes", ">one\nAC\nGT\n>two\nTT"),
	}}
	g, err := newPlanner().givenPatterns(source)
	if err != nil {
		t.Fatal(err)
	}
	for pattern, want := range map[string]string{
		"typed": "pattern 1", "third": "line 3 of words", "second": "string 2 of a.json", "TT": "line 4 of probes",
	} {
		if got := g.Name([]byte(pattern)); got.Public != want || got.Full != `"`+pattern+`"` {
			t.Errorf("%s is %+v, want %s", pattern, got, want)
		}
	}
}

func TestSeparatorsAndEncodingsOfAList(t *testing.T) {
	gbk, _ := simplifiedchinese.GBK.NewEncoder().String("图书馆，公园\r\n考试")
	for _, c := range []struct {
		source        Source
		content, want string
	}{
		{Source{Separator: ","}, "a,b,\r\nc,,d\r\n", `["a" "b" "c" "d"]`},
		{Source{Separator: "::", Comments: true}, "# a::b\nc::#d", `["c" "#d"]`},
		{Source{Separator: "\n--\n"}, "a\nb\n--\nc\n", `["a\nb" "c"]`},
		{Source{Separator: "，", Encoding: "gbk"}, gbk, `["图书馆" "公园" "考试"]`},
		{Source{Encoding: "gbk"}, "图书馆\n公园", `["图书馆" "公园"]`},
		{Source{Encoding: "gbk"}, utf16("图书馆", unicode.LittleEndian, unicode.UseBOM), `["图书馆"]`},
		{Source{Encoding: "utf-16le"}, utf16("a\nb", unicode.LittleEndian, unicode.IgnoreBOM), `["a" "b"]`},
		{Source{Encoding: "utf-16le"}, "ab\ncd\n", `["ab" "cd"]`},
		{Source{Encoding: "windows-1252"}, "caf\xe9", `["café"]`},
		{Source{Raw: true}, ">one\r\nACGT", `[">one" "ACGT"]`},
	} {
		c.source.Lists = []string{writeFile(t, t.TempDir(), "list", c.content)}
		g, err := newPlanner().givenPatterns(c.source)
		if got := fmt.Sprintf("%q", g.patterns); err != nil || got != c.want {
			t.Errorf("%q gives %s and %v, want %s", c.content, got, err, c.want)
		}
	}
}

func TestAStrayCharacterInASuiteIsNamed(t *testing.T) {
	for line, want := range map[string]string{
		"corpus\u00a0= 'prose'": "no-break or invisible space (U+00A0)", "\u00a0corpus = 'prose'": "U+00A0",
		"corpus =\u00a0'prose'": "U+00A0", "corpus = 'prose'\u00a0": "U+00A0", "corpus = “prose”": "curly quote",
	} {
		_, err := Suite(writeFile(t, t.TempDir(), "suite.toml", "[[case]]\n"+line), Selection{})
		if err == nil || !strings.Contains(err.Error(), ":2: ") || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %q", line, err, want)
		}
	}
}
