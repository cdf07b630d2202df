package corpus

import (
	"fmt"
	"regexp"
	"strings"
	"testing"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"github.com/needlebench/needlebench/internal/exam"
	"github.com/needlebench/needlebench/internal/names"
)

var proofread = Selection{Count: func(w Workload) (counts []int, disjoint int) {
	all := exam.Occurrences(string(w.Text), names.Of(w.Patterns, func(p []byte) string { return string(p) }), w.Mode)
	counts = make([]int, len(w.Patterns))
	for _, match := range all {
		counts[match.Pattern]++
	}
	return counts, len(exam.Disjoint(all))
}}

const someLog = `error 404 in café # 1 for probe.example, Mozilla on Windows: hello world
timeout after 1 s: #include "a.h", #golang, disk full, C:\Temp\x, https://example.com/a 图书馆
`

func planOf(t *testing.T, source Source, text, listName, list string) (Plan, error) {
	dir := t.TempDir()
	source.File, source.Lists = writeFile(t, dir, "text", text), []string{writeFile(t, dir, listName, list)}
	return Sources(proofread, source)
}

func TestAListThatReadsTwoWaysIsRefused(t *testing.T) {
	for _, c := range []struct{ name, list, want string }{
		{"list", "# alerts\n#\nerror", `comments: line 2 is "#".*--comments`},
		{"list", "error # bad\ntimeout", `comments after its patterns: line 1 is "error # bad"`},
		{"list", "keyword,level\nerror,1\ntimeout,2", `columns, such as CSV: line 2 is "error,1".*--separator , `},
		{"list", "error, 1\ntimeout, 2\nother, 3", "CSV"},
		{"list", "A title\nword;weight\n\"error\";2\nx;3", "CSV.*--separator ';'"},
		{"list", "error\tbad\ntimeout\tslow", `CSV.*--separator \$'\\t'`},
		{"list.csv", "Word\nerror", "CSV with a header"},
		{"list", strings.Repeat("error 17\n", 20), "column of numbers"},
		{"list", "# hosts\n0.0.0.0 probe.example\n::1 localhost", "hosts file"},
		{"list", "error,timeout,café", "several patterns on one line.*--separator , splits"},
		{"list", "error, timeout, disk full", "--separator ', ' splits"},
		{"list", "['error', 'timeout', 'x']", "several patterns"},
		{"list", "图书馆，公园", "--separator '，'"},
		{"list", "error,\ntimeout,\ncafé", `a comma after each pattern: line 1 is "error,"`},
		{"list", "world \ntimeout", `stray spaces.*line 1 is "world "`},
		{"list", "other\n\terror", `stray spaces.*line 2 is "\\terror"`},
		{"list", "error\u00a0", "stray spaces"},
		{"list", "disk\u00a0full", "non-breaking"},
		{"list", "\"error\"\n\"a.h\"", "quoted strings"},
		{"list", "one\ntwo\n“error”,", "quoted strings"},
		{"list", "keywords:\n  - error\n  - 'timeout'", `YAML.*line 2 is "  - error"`},
		{"list.yml", "error: 1\ntimeout: x", "YAML"},
		{"list", "other\nprobe\\.example", "regular expressions: line 2 is `probe.\\.example`"},
		{"list", "other\n\\.h", "regular expressions: line 2"},
		{"list", `["error \\d+"]`, "regular expressions: string 1"},
		{"list", "error\ncafe\u0301", `accents.*line 2 is "cafe\\u0301"`},
		{"list", "error\ncaf\xe9", "list is not UTF-8.*--encoding.*--raw"},
		{"list", utf16("error\ntimeout\n", unicode.LittleEndian, unicode.IgnoreBOM), "list is not UTF-8.*--encoding.*--raw"},
	} {
		text := someLog + "Word"
		_, err := planOf(t, Source{}, text, c.name, c.list)
		if err == nil || !regexp.MustCompile(c.want).MatchString(err.Error()) || !strings.Contains(err.Error(), "--raw") {
			t.Errorf("%q: got %v, want %s", c.list, err, c.want)
		}
		if _, err := planOf(t, Source{Raw: true}, text, c.name, c.list); err != nil {
			t.Errorf("%q as it is: %v", c.list, err)
		}
	}
}

func TestAnOrdinaryListIsNeverRefused(t *testing.T) {
	for _, list := range []string{
		"#include\n#define\n#pragma once\nint", "#golang\n#rust", "# a comment that matches nothing\nerror\ntimeout", "#\n##\n+\n==\nif",
		"https://example.com/a?x=1,2;y\nhttps://example.com/b\nhttp://a.example/#top",
		"Mozilla/5.0 (X11; Linux x86_64) AppleWebKit/537.36 (KHTML, like Gecko)\nMozilla/5.0 (Windows NT 10.0; Win64) AppleWebKit/537.36 (KHTML, like Gecko)",
		"Mozilla/5.0 (compatible; Googlebot/2.1; +http://www.google.com/bot.html)",
		"hello, world\nerror, again\nyes, please", "hello, world", "1,000\n2,500\n1,404", "Dear sir,\nerror\ntimeout",
		`C:\Temp\x` + "\n" + `C:\Users\me\.ssh` + "\n" + `\\server\share` + "\n" + `C:\$Recycle.Bin` + "\n" + `\windows\system32`,
		"error 404\nerror 500", "it's\n'tis\no'clock", "-v\n--force\n- error", "error\nerror ", `["error ", "# 1", "a,b"]`, "café\ncafe\u0301",
		"café\nnaïve\nstray\xff", "10.0.0.1\n10.0.0.2", "a|b\nerror\ntimeout",
	} {
		if plan, err := planOf(t, Source{}, someLog, "list", list); err != nil || plan.Warnings != nil {
			t.Errorf("%q: %v, %v", list, err, plan.Warnings)
		}
	}
}

func TestAnOddListThatMatchesNothingEitherWayGetsAWarning(t *testing.T) {
	plan, err := planOf(t, Source{}, someLog, "list", "0.0.0.0 a.invalid\n0.0.0.0 b.invalid")
	if err != nil || !strings.Contains(fmt.Sprint(plan.Warnings), "looks like a hosts file") {
		t.Errorf("got %v, %v", plan.Warnings, err)
	}
}

func TestATextThatIsNotUTF8IsRefusedOnlyWhereItMatters(t *testing.T) {
	const russian = "диск полон, сбой сети\n"
	legacy, _ := charmap.Windows1251.NewEncoder().String(russian)
	wide32, _ := utf32.UTF32(utf32.LittleEndian, utf32.UseBOM).NewEncoder().String(someLog)
	unmarked := func(text string) string { return utf16(text, unicode.BigEndian, unicode.IgnoreBOM) }
	for _, c := range []struct {
		text, list string
		isRefused  bool
	}{
		{unmarked(someLog), "error", true},
		{unmarked(russian), "сбой", true},
		{"\x12\x03\xff\x80\x08\xe9\x91\x85\x01\xfe\xfd\xfc\x10\xfb\xfa", "сбой", false},
		{wide32, "error", true},
		{"un caf\xe9 noir, error", "error\ncafé", true},
		{legacy, "сбой", true},
		{legacy + "error", "error", false},
		{"un caf\xe9 noir", "caf\xe9", false},
		{someLog + "\xff\x00 caf\xe9" + someLog, "error\ncafé", false},
		{"an error \xff\xfe in a log \x80\n", "error\ncafé\nсбой", false},
		{"\x7fELF" + strings.Repeat("\x00", 20) + "\xe8\xff e\x00r\x00r\x00o\x00r\x00", "error\ncafé", false},
	} {
		dir := t.TempDir()
		list := writeFile(t, t.TempDir(), "list", c.list)
		writeFile(t, dir, "a sound file", "nothing here")
		for _, path := range []string{writeFile(t, dir, "odd", c.text), dir} {
			_, err := Sources(proofread, Source{File: path, Lists: []string{list}})
			if isRefused := err != nil && regexp.MustCompile(`odd.* is not UTF-8.*--encoding.*--raw`).MatchString(err.Error()); isRefused != c.isRefused || err != nil && !isRefused {
				t.Errorf("%q in %q: %v", c.list, c.text, err)
			}
		}
	}
}

func TestAnEncodingNeverGarblesATextInSilence(t *testing.T) {
	_, err := planOf(t, Source{Encoding: "windows-1252"}, strings.Repeat("plain ", 10_000)+"café", "list", "caf\xe9")
	if err == nil || !strings.Contains(err.Error(), "UTF-8 already") {
		t.Errorf("got %v", err)
	}
}

func TestASuiteSaysHowItsListIsRead(t *testing.T) {
	dir := t.TempDir()
	writeFile(t, dir, "text", "# hay")
	writeFile(t, dir, "list", "# rules\nroot\n#\n")
	for key, want := range map[string]int{"": 0, "comments = true": 1, "raw = true": 3, "expect = { count = 1 }": 3} {
		plan, err := Suite(writeFile(t, dir, "suite.toml", "[[case]]\nfile = 'text'\npatterns-file = 'list'\n"+key), proofread)
		if want == 0 && (err == nil || !strings.Contains(err.Error(), "raw = true")) || want > 0 && len(loadOnly(t, plan, err).Patterns) != want {
			t.Errorf("with %q: %v, or not %d patterns", key, err, want)
		}
	}
}

func TestExpectedAnswersSettleWhatATextIs(t *testing.T) {
	dir := t.TempDir()
	writeFile(t, dir, "text", utf16(someLog, unicode.LittleEndian, unicode.IgnoreBOM))
	for key, isRefused := range map[string]bool{"": true, "expect = { count = 0 }": false} {
		_, err := Suite(writeFile(t, dir, "suite.toml", "[[case]]\nfile = 'text'\npatterns = ['error']\n"+key), proofread)
		if isRefused != (err != nil) {
			t.Errorf("with %q: %v", key, err)
		}
	}
}
