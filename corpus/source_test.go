package corpus

import (
	"bytes"
	"compress/gzip"
	"fmt"
	"os"
	"path/filepath"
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
		"blank lines":     "\n" + strings.ReplaceAll(clean, "\n", "\n \n\n"),
		"PowerShell":      utf16(crlf, unicode.LittleEndian, unicode.UseBOM),
		"UTF-16BE":        utf16(clean, unicode.BigEndian, unicode.UseBOM),
		"UTF-16, no mark": utf16(clean, unicode.LittleEndian, unicode.IgnoreBOM),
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
	const text = "\ufeffexact\r\nbytes"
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

func TestEncodings(t *testing.T) {
	for _, c := range []struct{ content, encoding, warning string }{
		{utf16("un café noir", unicode.LittleEndian, unicode.UseBOM), "utf-16le", "--encoding utf-16le"},
		{"un caf\xe9 noir", "windows-1252", "legacy code page"},
	} {
		source := Source{File: writeFile(t, t.TempDir(), "text", c.content), Patterns: []string{"café"}}
		plan, err := source.Plan(Selection{})
		if w := loadOnly(t, plan, err); string(w.Text) != c.content || !strings.Contains(w.Warning, c.warning) {
			t.Errorf("as exact bytes: %q with the warning %q", w.Text, w.Warning)
		}
		source.Encoding = c.encoding
		plan, err = source.Plan(Selection{})
		if w := loadOnly(t, plan, err); string(w.Text) != "un café noir" || w.Warning != "" {
			t.Errorf("as %s: %q with the warning %q", c.encoding, w.Text, w.Warning)
		}
	}
}

func TestGzipLinesAndSampling(t *testing.T) {
	var packed bytes.Buffer
	writer := gzip.NewWriter(&packed)
	writer.Write([]byte("one\n\nthree\r\nfour"))
	writer.Close()
	dir := t.TempDir()
	plan, err := Source{File: writeFile(t, dir, "log.gz", packed.String()), Lines: true}.Plan(Selection{M: []int{3}})
	w := loadOnly(t, plan, err)
	if got := fmt.Sprint(w.Haystacks); got != "[{0 3} {4 4} {5 10} {12 16}]" || len(w.Patterns[0]) != 3 || !bytes.Contains(w.Text, w.Patterns[0]) {
		t.Errorf("got the lines %s and the patterns %q", got, w.Patterns)
	}
	if _, err := (Source{File: writeFile(t, dir, "cut.gz", packed.String()[:20])}).Plan(Selection{}); err == nil {
		t.Error("a cut-off archive was accepted")
	}
}
