package corpus

import (
	"bytes"
	"compress/gzip"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"
)

func writeFile(t *testing.T, dir, name, content string) string {
	t.Helper()
	path := filepath.Join(dir, name)
	os.MkdirAll(filepath.Dir(path), 0o777)
	if err := os.WriteFile(path, []byte(content), 0o666); err != nil {
		t.Fatal(err)
	}
	return path
}

func utf16(text string, order unicode.Endianness, mark unicode.BOMPolicy) string {
	encoded, _ := unicode.UTF16(order, mark).NewEncoder().String(text)
	return encoded
}

func savedForms(clean string) map[string]string {
	crlf := strings.ReplaceAll(clean, "\n", "\r\n")
	return map[string]string{
		"clean": clean, "BOM": "\ufeff" + clean, "CRLF": crlf, "no last newline": strings.TrimSuffix(clean, "\n"),
		"blank lines": "\n" + strings.ReplaceAll(clean, "\n", "\n \n\n"),
		"PowerShell":  utf16(crlf, unicode.LittleEndian, unicode.UseBOM),
		"UTF-16BE":    utf16(clean, unicode.BigEndian, unicode.UseBOM),
	}
}

func loadOnly(t *testing.T, plan Plan, err error) Workload {
	t.Helper()
	if err != nil || len(plan.Cases) != 1 {
		t.Fatalf("got %d cases and the error %v, want one case", len(plan.Cases), err)
	}
	w, err := plan.Cases[0].Load()
	if err != nil {
		t.Fatal(err)
	}
	return w
}

func TestFilesAsPeopleSaveThem(t *testing.T) {
	const text = "exact\r\nbytes"
	suites := savedForms("[[case]]\nfile = 'text'\npatterns-file = 'list'\n")
	for form, list := range savedForms("café\n two words \n") {
		dir := t.TempDir()
		writeFile(t, dir, "text", text)
		writeFile(t, dir, "list", list)
		plan, err := Suite(writeFile(t, dir, "suite.toml", suites[form]), Selection{})
		if w := loadOnly(t, plan, err); string(w.Text) != text || fmt.Sprintf("%q", w.Patterns) != `["café" " two words "]` {
			t.Errorf("%s: got %q in %q", form, w.Patterns, w.Text)
		}
	}
}

func haystacksOf(w Workload) (haystacks []string) {
	for _, span := range w.Haystacks {
		haystacks = append(haystacks, string(w.Text[span.Start:span.End]))
	}
	if haystacks == nil {
		return []string{string(w.Text)}
	}
	return haystacks
}

func TestATextIsReadAsItSays(t *testing.T) {
	marked, fasta := utf16("un café", unicode.LittleEndian, unicode.UseBOM), ">one\r\nAAAC\r\nGT\r\n\r\n>none\r\n>two words\r\nacgt\r\n"
	for _, c := range []struct {
		source  Source
		content string
		want    []string
	}{
		{Source{}, marked, []string{"un café"}},
		{Source{}, utf16("un café", unicode.BigEndian, unicode.UseBOM), []string{"un café"}},
		{Source{}, "\ufeffun café", []string{"un café"}},
		{Source{Encoding: "windows-1252"}, marked, []string{"un café"}},
		{Source{Encoding: "windows-1252"}, "un caf\xe9", []string{"un café"}},
		{Source{Encoding: "windows-1252"}, "un café", []string{"un café"}},
		{Source{Raw: true}, marked, []string{marked}},
		{Source{Hex: true}, marked, []string{marked}},
		{Source{}, fasta, []string{"AAACGT", "acgt"}},
		{Source{}, utf16(fasta, unicode.LittleEndian, unicode.UseBOM), []string{"AAACGT", "acgt"}},
		{Source{Lines: true}, fasta, []string{"AAACGT", "acgt"}},
		{Source{Raw: true}, fasta, []string{fasta}},
		{Source{Hex: true}, fasta, []string{fasta}},
		{Source{}, "> a quoted mail\nsays CG\nT\n", []string{"> a quoted mail\nsays CG\nT\n"}},
		{Source{}, ">prompt\nhello\nworld\n", []string{">prompt\nhello\nworld\n"}},
	} {
		dir := t.TempDir()
		c.source.Patterns = []string{"61"}
		for _, c.source.File = range []string{writeFile(t, dir, "text", c.content), dir} {
			plan, err := Sources(Selection{}, c.source)
			if got := haystacksOf(loadOnly(t, plan, err)); !slices.Equal(got, c.want) {
				t.Errorf("%+v: %q is read as %q, want %q", c.source, c.content, got, c.want)
			}
		}
	}
}

func TestGzipLinesAndSampling(t *testing.T) {
	var packed bytes.Buffer
	writer := gzip.NewWriter(&packed)
	writer.Write([]byte("one\n\nthree\r\nfour"))
	writer.Close()
	dir := t.TempDir()
	plan, err := Sources(Selection{M: []int{3}}, Source{File: writeFile(t, dir, "log.gz", packed.String()), Lines: true})
	w := loadOnly(t, plan, err)
	if got := fmt.Sprint(w.Haystacks); got != "[{0 3} {4 4} {5 10} {12 16}]" || len(w.Patterns[0]) != 3 || !bytes.Contains(w.Text, w.Patterns[0]) {
		t.Errorf("got the lines %s and the patterns %q", got, w.Patterns)
	}
	if _, err := Sources(Selection{}, Source{File: writeFile(t, dir, "cut.gz", packed.String()[:20])}); err == nil {
		t.Error("a cut-off archive was accepted")
	}
}

func TestAFolderIsOneCase(t *testing.T) {
	var packed bytes.Buffer
	writer := gzip.NewWriter(&packed)
	writer.Write([]byte("two\r"))
	writer.Close()
	dir := t.TempDir()
	for name, content := range map[string]string{
		".env": "zero", "a/deep/log": "one\nline", "b.gz": packed.String(), "c": "\nthree", "d": "",
		"a/cut.gz": packed.String()[:15], "a.zip": "PK\x03\x04", ".git/config": "hidden", "a/.cache/x": "hidden",
	} {
		writeFile(t, dir, name, content)
	}
	if err := os.Symlink(dir, filepath.Join(dir, "a", "loop")); err != nil {
		t.Skip(err)
	}

	for _, c := range []struct {
		lines bool
		n     []int
		want  string
	}{
		{want: `5 ["zero" "one\nline" "two\r" "\nthree" ""]`},
		{lines: true, want: `5 ["zero" "one" "line" "two" "" "three"]`},
		{n: []int{6}, want: `2 ["zero" "on"]`},
	} {
		plan, err := Sources(Selection{N: c.n}, Source{File: dir, Lines: c.lines, Patterns: []string{"o"}})
		w := loadOnly(t, plan, err)
		if got := fmt.Sprintf("%d %q", w.Files, haystacksOf(w)); got != c.want {
			t.Errorf("got %s, want %s", got, c.want)
		}
		for _, want := range []string{`2 hidden folders (such as ".git")`, `1 link ("a/loop")`, `1 archive ("a.zip")`, `"a/cut.gz": its gzip data is damaged`} {
			if c.n == nil && !strings.Contains(plan.Notes[0].Full, want) {
				t.Errorf("%q does not say %s", plan.Notes[0].Full, want)
			}
		}
	}
}

func TestOnlyTheStartOfAHugeTextIsRead(t *testing.T) {
	source := Source{File: writeFile(t, t.TempDir(), "log", "start"), Patterns: []string{"t"}}
	if err := os.Truncate(source.File, 3<<30); err != nil {
		t.Skip(err)
	}
	if _, err := Sources(Selection{}, source); err == nil || !strings.Contains(err.Error(), "limit of 2048 MiB; --n") {
		t.Errorf("with no n: %v", err)
	}
	plan, err := Sources(Selection{N: []int{5}}, source)
	if w := loadOnly(t, plan, err); string(w.Text) != "start" {
		t.Errorf("got %q", w.Text)
	}
}
