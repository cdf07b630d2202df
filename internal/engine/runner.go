package engine

import (
	"bufio"
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"iter"
	"slices"
	"strconv"
	"strings"
	"time"
	"unicode/utf8"

	"github.com/needlebench/needlebench/internal/mode"
	"github.com/needlebench/needlebench/internal/operation"
)

// A Runner is a process that speaks our protocol. It stays up after it declines a
// request or reports an error. After any other failure it is stopped.
type Runner struct {
	*process
	requests  *bufio.Writer
	replies   replyReader
	takesSets bool
	dialect   Dialect
	// needsTexts says that its results cannot be read without those.
	needsTexts bool

	// What it holds now. op is "" unless it has a matcher for these patterns.
	patterns [][]byte
	op       string
	mode     mode.Mode
	texts    int
	kept     [][]byte // the texts, if it needsTexts
}

const pipeBuffer = 64 << 10 // bytes

func (e *Engine) startRunner(ctx context.Context) (*Runner, error) {
	r := &Runner{process: e.newProcess(ctx), takesSets: e.Can(Sets), dialect: e.dialect()}
	r.needsTexts = r.dialect.Unit != Bytes || !r.takesSets && e.Options().Unicode
	input, inputErr := r.StdinPipe()
	output, outputErr := r.StdoutPipe()
	if err := cmp.Or(inputErr, outputErr); err != nil {
		return nil, err
	}
	if err := r.Start(); err != nil {
		return nil, err
	}
	r.OnEnd(func() { // a child of the runner may hold their other ends open
		input.Close()
		output.Close()
	})
	r.requests = bufio.NewWriterSize(input, pipeBuffer)
	r.replies.from = bufio.NewReaderSize(output, pipeBuffer)

	defer r.Watch(StartLimit)()
	greeted := make(chan error)
	go func() { greeted <- r.replies.skipToGreeting() }()
	for ticks := time.Tick(20 * time.Millisecond); ; {
		select {
		case <-ticks:
			e.showLife()
		case err := <-greeted:
			return r, r.settle(err)
		}
	}
}

// settle stops the runner if an error leaves it out of step, and returns the error's real cause.
func (r *Runner) settle(err error) error {
	_, isReported := errors.AsType[reportedError](err)
	switch {
	case err == nil, isReported, errors.Is(err, ErrUnsupported):
		return err
	case !errors.Is(err, errCutOff):
		r.Stop()
		return err
	}

	return r.CauseOfEnd()
}

// ask sends what has been written, and reads a reply of so many numbers.
func (r *Runner) ask(count int) ([]int, error) {
	r.requests.Flush() // if the runner is dead, the reply shows why
	numbers, err := r.replies.next()
	if err == nil && len(numbers) != count {
		err = fmt.Errorf("a reply has %d numbers, and should have %d", len(numbers), count)
	}
	return numbers, r.settle(err)
}

// sendList sends the size of each item on one line, and then their bytes.
func (r *Runner) sendList(request string, items iter.Seq[[]byte]) error {
	for item := range items {
		if r.dialect == (Dialect{}) {
			break
		}
		if err := r.dialect.Decline(string(item)); err != nil {
			return err
		}
	}
	r.requests.WriteString(request)
	for item := range items {
		r.requests.Write(strconv.AppendInt(append(r.requests.AvailableBuffer(), ' '), int64(len(item)), 10))
	}
	r.requests.WriteByte('\n')
	for item := range items {
		r.requests.Write(item)
	}
	_, err := r.ask(0)
	return err
}

// SendTexts replaces the runner's texts. It goes through them more than once, and may keep them until the next.
func (r *Runner) SendTexts(texts iter.Seq[[]byte]) error {
	size := 0
	r.texts, r.kept = 0, nil
	if r.needsTexts {
		r.kept = slices.Collect(texts)
	}
	for text := range texts {
		r.texts, size = r.texts+1, size+len(text)
	}
	r.textBytes.Store(max(r.textBytes.Load(), int64(size))) // it need not give memory back
	return r.sendList("texts", texts)
}

// SendPatterns replaces the runner's patterns, unless it has these already.
func (r *Runner) SendPatterns(patterns [][]byte) error {
	if r.patterns != nil && slices.EqualFunc(r.patterns, patterns, bytes.Equal) {
		return nil
	}
	r.patterns, r.op = nil, ""
	if err := r.sendList("patterns", slices.Values(patterns)); err != nil {
		return err
	}
	for _, pattern := range patterns {
		r.patterns = append(r.patterns, bytes.Clone(pattern))
	}
	return nil
}

// Compile builds a matcher for one search, so many times, and returns how long that took.
func (r *Runner) Compile(op string, in mode.Mode, times int) (time.Duration, error) {
	words := append([]string{"compile", strconv.Itoa(times), op}, mode.Words(mode.Simplest(in))...)
	io.WriteString(r.requests, strings.Join(words, " ")+"\n")
	r.op = ""
	numbers, err := r.ask(1)
	if err != nil {
		return 0, err
	}
	r.op, r.mode = op, in
	return time.Duration(numbers[0]), nil
}

// Prepare leaves the runner with a matcher for this search. It keeps one that it has already.
func (r *Runner) Prepare(op string, in mode.Mode, patterns [][]byte) error {
	err := r.SendPatterns(patterns)
	if err == nil && (r.op != op || r.mode != in) {
		_, err = r.Compile(op, in, 1)
	}
	return err
}

// Answer searches each text. It hands over the result, which is not take's to keep,
// and what that adds to the sum that Time returns.
func (r *Runner) Answer(take func(answer Answer, sum uint32)) error {
	io.WriteString(r.requests, "answer\n")
	r.requests.Flush()
	row := operation.Named(r.op)
	for text := range r.texts {
		numbers, err := r.replies.next()
		if err != nil {
			return r.settle(err)
		}
		var sum uint32
		for _, number := range numbers {
			sum += uint32(number)
		}
		answer, err := r.interpret(row, numbers, text)
		if err != nil {
			return r.settle(err)
		}
		take(answer, sum)
	}
	return nil
}

// interpret checks the shape of a result, and spells out what a runner may leave unsaid.
func (r *Runner) interpret(op operation.Row, numbers []int, text int) (Answer, error) {
	switch {
	case r.takesSets:
		return checkShape(op, numbers)
	case r.kept == nil:
		return r.dialect.read(op, numbers, nil, r.patterns[0])
	}
	answer, err := r.dialect.read(op, numbers, r.kept[text], r.patterns[0])
	if r.mode.Unicode && (op.Result == operation.FirstMatch || op.Visits()) {
		endByCharacters(answer, r.kept[text], utf8.RuneCount(r.patterns[0]))
	}
	return answer, err
}

// endByCharacters mends the ends of matches, which need not have as many bytes as their pattern.
func endByCharacters(matches Answer, text []byte, characters int) {
	const start, end = 1, 2
	for match := range slices.Chunk(matches, NumbersInMatch) {
		match[end] = min(max(0, match[start]), len(text))
		for range characters {
			_, size := utf8.DecodeRune(text[match[end]:])
			match[end] += size
		}
	}
}

// Time makes so many searches, of one text after another from the first on, and round again
// after the last. It returns how long they took, and the sum of the numbers in their results.
func (r *Runner) Time(first, calls int) (elapsed time.Duration, sum uint32, err error) {
	fmt.Fprintf(r.requests, "time %d %d\n", first, calls)
	numbers, err := r.ask(2)
	if err != nil {
		return 0, 0, err
	}
	return time.Duration(numbers[0]), uint32(numbers[1]), nil
}
