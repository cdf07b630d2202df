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

// A replyReader reads a runner's output. Only a line of numbers may be longer than its buffer.
type replyReader struct {
	from    *bufio.Reader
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

// next returns the numbers of one line, which are good until the next call.
func (r *replyReader) next() ([]int, error) {
	piece, err := r.from.ReadSlice('\n')
	if err != nil && err != bufio.ErrBufferFull {
		return nil, errCutOff
	}
	mark, rest, _ := bytes.Cut(bytes.TrimRight(piece, "\r\n"), []byte(" "))
	switch {
	case string(mark) == okMark:
		return r.readNumbers(piece[len(mark):], err == nil)
	case string(mark) != unsupportedMark && string(mark) != errorMark:
		return nil, fmt.Errorf("it printed %.80q, which is no reply; a runner may print only on standard error",
			bytes.TrimSpace(piece))
	case err != nil:
		return nil, fmt.Errorf("its reason is over 64 KiB long: %.80s", rest)
	case string(mark) == unsupportedMark:
		return nil, fmt.Errorf("%w: %.*s", ErrUnsupported, maxMessage, rest)
	}
	return nil, reportedError(fmt.Sprintf("%.*s", maxMessage, rest))
}

// readNumbers reads on from the first piece of a line to its end.
func (r *replyReader) readNumbers(piece []byte, isLast bool) ([]int, error) {
	const longestNumber = 20 // bytes, with a sign
	const maxLine = NumbersInMatch * MaxMatches * (1 + longestNumber)
	r.numbers = r.numbers[:0]
	var word []byte // may span two pieces
	for size := 0; ; {
		for _, b := range piece {
			if b > ' ' && len(word) <= longestNumber {
				word = append(word, b)
				continue
			}
			if len(word) == 0 {
				continue
			}
			number, err := strconv.Atoi(string(word))
			if err != nil {
				return nil, fmt.Errorf("a reply has %q in place of a number", word)
			}
			r.numbers, word = append(r.numbers, number), word[:0]
		}
		if size += len(piece); size > maxLine || len(r.numbers) > NumbersInMatch*MaxMatches {
			return nil, fmt.Errorf("a reply has more than the limit of %d matches", MaxMatches)
		}
		if isLast {
			return r.numbers, nil
		}

		var err error
		piece, err = r.from.ReadSlice('\n')
		if err != nil && err != bufio.ErrBufferFull {
			return nil, errCutOff
		}
		isLast = err == nil
	}
}
