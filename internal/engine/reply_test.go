package engine

import (
	"bufio"
	"errors"
	"slices"
	"strings"
	"testing"
)

// readerOf has the smallest buffer, so that numbers span its pieces.
func readerOf(output string) *replyReader {
	return &replyReader{from: bufio.NewReaderSize(strings.NewReader(output), 16)}
}

func TestReplies(t *testing.T) {
	for output, want := range map[string][]int{
		"@ok\n": nil, "@ok \r\n": nil, "@ok -1\r\n": {-1},
		"@ok 1234567 7654321  4294967295\t5\n@ok 9\n": {1234567, 7654321, 4294967295, 5},
	} {
		if got, err := readerOf(output).next(); err != nil || !slices.Equal(got, want) {
			t.Errorf("%q gives %v, %v", output, got, err)
		}
	}
	for output, want := range map[string]string{
		"": "closed", "@ok 12": "closed", "ok 1\n": "no reply", "@okay\n": "no reply", "\n": "no reply",
		"@ok 1.5\n":                             `"1.5" in place of`,
		"@ok " + strings.Repeat("9", 99) + "\n": "in place of", "@error boom\n": "boom",
	} {
		if _, err := readerOf(output).next(); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q gives %v, want %q", output, err, want)
		}
	}
	if _, err := readerOf("@unsupported x\n").next(); !errors.Is(err, ErrUnsupported) {
		t.Error(err)
	}
}

func TestGreeting(t *testing.T) {
	for output, want := range map[string]string{
		"@needlebench 1 find  sets\r\n": "find sets", "\ufeffhello\n@needlebench 1 all\n": "all",
		"@needlebench 1 fi": "", "120,3\n": "",
	} {
		if got := findGreeting([]byte(output)); got != want {
			t.Errorf("%q gives %q, want %q", output, got, want)
		}
	}
}
