package word

import (
	"strings"
	"testing"

	"github.com/needlebench/needlebench/internal/exam"
	"github.com/needlebench/needlebench/internal/mode"
)

func TestEveryCharacterOnEachSideOfAnEdge(t *testing.T) {
	for r := rune(0); r < 0xe0200; r++ {
		if r == 0x21000 {
			r = 0xe0000
		}
		for text, pattern := range map[string]string{string(r) + "ab" + string(r): "ab", "-" + string(r) + "b": string(r), "a" + string(r) + "-": string(r)} {
			if start := strings.Index(text, pattern); r > 'z' && IsWhole([]byte(text), start, start+len(pattern)) != (exam.Occurrences(text, []string{pattern}, mode.Mode{Words: true}) != nil) {
				t.Fatalf("%U is taken wrongly in %q", r, text)
			}
		}
	}
}

func TestBoundaries(t *testing.T) {
	for marked, want := range map[string]bool{
		"写了[error]处理": true, "写了error[处理]": true, "a[处理]b": true, "写[了]处": true, "サーバー[error]です": true, "ที่[error]ใน": true, "𠮷[a]𠮷": true,
		"⚠️[error]": true, "[error]\U000e0100": true, "-[a]-": true, "[a]": true,
		"写了[error]s": false, "s[error]处": false, "오류[error]": false, "я[a]": false, "[e]\u0301": false, "_[a]": false, "[a]๑": false, "9[-a]": false,
	} {
		start, end := strings.Index(marked, "["), strings.Index(marked, "]")-1
		if text := strings.NewReplacer("[", "", "]", "").Replace(marked); IsWhole([]byte(text), start, end) != want {
			t.Errorf("%s is a whole word: %v", marked, !want)
		}
	}
}

func TestWholeCharacters(t *testing.T) {
	for text, want := range map[string]int{"": 0, "a€": 4, "a\xe2\x82": 1, "a\xf0\x90\x90": 1, "a\x82": 2} {
		if got := WholeCharacters([]byte(text)); got != want {
			t.Errorf("%q has %d, want %d", text, got, want)
		}
	}
}
