package engine

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"strconv"
	"strings"
)

// Each line from a runner opens with one of these. No stray line is likely to.
const (
	greetingMark    = "@needlebench 1 "
	okMark          = "@ok"
	unsupportedMark = "@unsupported"
	errorMark       = "@error"
)

const (
	// MaxMatches is the most that one text's result may list.
	MaxMatches = 1 << 22
	// maxBanner is how many bytes a runner may print before its greeting.
	maxBanner = 64 << 10
	// maxMessage is how many bytes of a reason are kept.
	maxMessage = 1000
)

// errCutOff is a reply that ended with the runner's output.
var errCutOff = errors.New("it closed its output")

// A reportedError is one that the runner caught, and told us of.
type reportedError string

func (e reportedError) Error() string { return string(e) }

// findGreeting returns the abilities in the first whole line that greets, or "".
func findGreeting(output []byte) (abilities string) {
	_, rest, _ := bytes.Cut(output[:min(len(output), maxBanner)], []byte(greetingMark))
	line, _, isWhole := bytes.Cut(rest, []byte("\n"))
	if !isWhole {
		return ""
	}
	return strings.Join(strings.Fields(fmt.Sprintf("%.*s", maxMessage, line)), " ")
}

// A replyReader reads a runner's output.
type replyReader struct {
	from    *bufio.Reader
	line    []byte
	numbers []int
}

func (r *replyReader) skipToGreeting() error {
	for skipped := 0; skipped <= maxBanner; {
		line, err := r.from.ReadSlice('\n')
		if findGreeting(line) != "" {
			return nil
		}
		if err != nil && err != bufio.ErrBufferFull {
			return errCutOff
		}
		skipped += len(line)
	}
	return errors.New("it printed over 64 KiB before its greeting")
}

var errTooMany = fmt.Errorf("a reply has more than the limit of %d matches", MaxMatches)

// next returns the numbers of one line, which are good until the next call.
func (r *replyReader) next() ([]int, error) {
	const longestLine = NumbersInMatch * MaxMatches * len(" -9223372036854775808")
	r.line = r.line[:0]
	for err := bufio.ErrBufferFull; err != nil; {
		var piece []byte
		piece, err = r.from.ReadSlice('\n')
		switch r.line = append(r.line, piece...); {
		case err != nil && err != bufio.ErrBufferFull:
			return nil, errCutOff
		case len(r.line) > longestLine:
			return nil, errTooMany
		case !bytes.HasPrefix(r.line, []byte(okMark)) && len(r.line) > maxBanner:
			return nil, fmt.Errorf("it printed a line of over 64 KiB, which is no reply: %.80q", r.line)
		}
	}
	switch mark, rest, _ := bytes.Cut(bytes.TrimRight(r.line, "\r\n"), []byte(" ")); string(mark) {
	case okMark:
		return r.parseNumbers(rest)
	case unsupportedMark:
		return nil, fmt.Errorf("%w: %.*s", ErrUnsupported, maxMessage, rest)
	case errorMark:
		return nil, reportedError(fmt.Sprintf("%.*s", maxMessage, rest))
	}
	return nil, fmt.Errorf("it printed %.80q, which is no reply; a runner may print only on standard error", bytes.TrimSpace(r.line))
}

func (r *replyReader) parseNumbers(line []byte) ([]int, error) {
	r.numbers = r.numbers[:0]
	for word := range bytes.FieldsSeq(line) {
		number, err := strconv.Atoi(string(word))
		if err != nil {
			return nil, fmt.Errorf("a reply has %.21q in place of a number", word)
		}
		if r.numbers = append(r.numbers, number); len(r.numbers) > NumbersInMatch*MaxMatches {
			return nil, errTooMany
		}
	}
	return r.numbers, nil
}
