package corpus

import (
	"fmt"
	"strings"
	"testing"

	"golang.org/x/text/encoding/charmap"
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
		{content: utf16("错误\n警告", unicode.BigEndian, unicode.IgnoreBOM), want: `["错误" "警告"]`},
		{content: `["a", "b",]`, want: "looks like JSON"},
		{content: `["a", 1]`, want: "not an array of strings"},
		{content: "{\n\"words\": [\"a\"]\n}", want: "not an array of strings"},
		{content: `["\ud800"]`, want: "surrogate"},
		{content: `[]`, want: "holds no patterns"},
		{content: "7F 45\t4c46\n00ff\n", hex: true, want: `["\x7fELF" "\x00\xff"]`},
		{content: "# magic\n7f", hex: true, want: "--comments skips"},
		{content: "7 f", hex: true, want: `"7 f" is not hex`},
	} {
		patterns, _, err := Source{PatternsFile: writeFile(t, t.TempDir(), "list", c.content), Hex: c.hex}.givenPatterns()
		if got := fmt.Sprintf("%q %v", patterns, err); !strings.Contains(got, c.want) {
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
	legacy, _ := charmap.Windows1251.NewEncoder().String(text)
	for _, c := range []struct{ text, patterns, want string }{
		{text, "patterns_test.go", "give it with --patterns"},
		{text, "disk|net", "patterns are literal"},
		{text, strings.Repeat("0", 64) + ";a note | more", `"…0000000000000000;a note | more" looks like a regular expression for its "|"`},
		{text, "DISK", "another letter case"},
		{text, `"disk"`, "without the spaces, quotes"},
		{text, "64 69", "--hex"},
		{legacy, "сбой", "--encoding windows-1251"},
		{utf16(text, unicode.BigEndian, unicode.IgnoreBOM), "сбой", "--encoding utf-16be"},
		{text, "network", ""},
	} {
		plan, err := Source{File: writeFile(t, t.TempDir(), "text", c.text), Patterns: strings.Split(c.patterns, "\n")}.Plan(Selection{})
		if got := loadOnly(t, plan, err).WhyNoMatch(); !strings.Contains(got, c.want) || c.want == "" && got != "" {
			t.Errorf("%q in %q: got %q, want %q", c.patterns, c.text, got, c.want)
		}
	}
}

func TestALookalikePatternGetsAWarning(t *testing.T) {
	for pattern, want := range map[string]string{"café ": "without the spaces", "cafe\u0301": "accents composed", " café": ""} {
		plan, err := Source{File: writeFile(t, t.TempDir(), "text", "un café"), Patterns: []string{"un", pattern}}.Plan(Selection{})
		if got := loadOnly(t, plan, err).Warning; !strings.Contains(got, want) || want == "" && got != "" {
			t.Errorf("%q: got %q, want %q", pattern, got, want)
		}
	}
}

func TestAListThatLooksLikeSomethingElseGetsAWarning(t *testing.T) {
	for _, c := range []struct{ name, content, want string }{
		{"list", "# rules\n#\n#old\nroot", `list: 3 lines start with "#", such as "# rules". Each is searched for; --comments`},
		{"list", "#include\n#define\nmain", ""},
		{"list", "word;weight\n\"a;b\";2", `looks like CSV: 2 lines of 2 columns, such as "word;weight"`},
		{"list", "name\n\"root\"\n\"admin\"", `CSV with a header: "name", and then 2 lines in quotes`},
		{"list.CSV", "name\nroot", `"name", may be a header`},
		{"list", "well, then\nroot\none, two, three", ""},
		{"list", "0.0.0.0 a.example\n::1\tlocalhost\nodd", `hosts file: 2 lines have an address and a name, such as "0.0.0.0 a.example"`},
		{"list", "10.0.0.1\n10.0.0.2", ""},
		{"list", "root\nit's\n'admin',\n“guest”", `2 patterns are in quotes, such as "'admin',"`},
		{"list", "root \n\tadmin\ntwo words", `2 patterns have a space or a tab at an end, such as "root "`},
		{"list", "root\u00a0\nadmin", `1 pattern has a non-breaking or invisible space at an end, such as "root\u00a0"`},
		{"list", "图书馆,公园,考试\n", `a list on one line, "图书馆,公园,考试", which is searched for as 1 pattern; --separator ',' splits it into 3`},
		{"list", `["disk\u00a0full"]`, `1 pattern holds a non-breaking space or an invisible character, such as "disk\u00a0full"`},
		{"list", "公园、考试", "--separator '、'"},
		{"list", "well, then", ""},
		{"list", ">one\nACGTACGTAC\n>two\nTTGACCATGA", `looks like FASTA: 2 lines are a header, such as ">one"`},
		{"list", ">=\n<=\n>>", ""},
		{"list", `["# not a comment", "a,b"]`, ""},
	} {
		plan, err := Source{Family: Families()[0], PatternsFile: writeFile(t, t.TempDir(), c.name, c.content)}.Plan(Selection{})
		if got := strings.Join(plan.Warnings, "\n"); err != nil || len(plan.Warnings) != min(1, len(c.want)) || !strings.Contains(got, c.want) {
			t.Errorf("%q: got %q and %v, want %q", c.content, got, err, c.want)
		}
	}
}

func TestCommentsArePatternsUnlessASuiteSaysSo(t *testing.T) {
	dir := t.TempDir()
	writeFile(t, dir, "text", "hay")
	writeFile(t, dir, "list", "# rules\nroot # user\n#\n")
	for key, want := range map[string]string{"": `["# rules" "root # user" "#"] 1`, "comments = true": `["root # user"] 0`} {
		plan, err := Suite(writeFile(t, dir, "suite.toml", "[[case]]\nfile = 'text'\npatterns-file = 'list'\n"+key), Selection{})
		if got := fmt.Sprintf("%q %d", loadOnly(t, plan, err).Patterns, len(plan.Warnings)); got != want {
			t.Errorf("with %q: got %s, want %s", key, got, want)
		}
	}
}

func TestSeparatorsAndEncodingsOfAList(t *testing.T) {
	gbk, _ := simplifiedchinese.GBK.NewEncoder().String("图书馆，公园\r\n考试")
	for _, c := range []struct {
		source        Source
		content, want string
	}{
		{Source{Separator: ","}, "a,b,\r\nc,,d\r\n", `["a" "b" "c" "d"] []`},
		{Source{Separator: "::", Comments: true}, "# a::b\nc::#d", `["c" "#d"] []`},
		{Source{Separator: "\n--\n"}, "a\nb\n--\nc\n", `["a\nb" "c"] []`},
		{Source{Separator: `\t`}, "a\tb", "does not occur"},
		{Source{Separator: "，", Encoding: "gbk"}, gbk, `["图书馆" "公园" "考试"] []`},
		{Source{Encoding: "gbk"}, "图书馆\n公园", `["图书馆" "公园"] []`},
		{Source{Encoding: "gbk"}, utf16("图书馆", unicode.LittleEndian, unicode.UseBOM), `["图书馆"] []`},
		{Source{Encoding: "utf-16le"}, "caf\xe9\n", "neither UTF-8 nor utf-16le"},
		{Source{Encoding: "gbk"}, "caf\xe9\n", "neither UTF-8 nor gbk"},
	} {
		patterns, warnings, err := c.source.ReadList(writeFile(t, t.TempDir(), "list", c.content))
		if got := fmt.Sprintf("%q %s", patterns, warnings); err != nil || !strings.Contains(got, c.want) {
			t.Errorf("%q gives %s and %v, want %s", c.content, got, err, c.want)
		}
	}
}

func TestLineBreaksInFASTAGetAWarning(t *testing.T) {
	for text, want := range map[string]string{
		">one\nAAAAAAAACG\r\nTAAAAACGTA\nAC\n>two\nGT\n": "without them there are 2, and not 1",
		">one\nAAAAAAAACGTAAAAACGTA\n>two\nAAAAAAAAAA\n": "",
		"> a quoted mail\nsays CG\nT\n":                  "",
	} {
		plan, err := Source{File: writeFile(t, t.TempDir(), "text", text), Patterns: []string{"CGT"}}.Plan(Selection{})
		if got := loadOnly(t, plan, err).Warning; !strings.Contains(got, want) || want == "" && got != "" {
			t.Errorf("%q: got %q, want %q", text, got, want)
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
