package function

import (
	"bufio"
	"cmp"
	"context"
	"encoding/hex"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/needlebench/needlebench/internal/child"
	"github.com/needlebench/needlebench/internal/cputime"
	"github.com/needlebench/needlebench/judge/problem"
)

// Each language's glue is a caller: a process that can call any function of the file with any values, and
// knows nothing of what they mean. Each line from it that counts starts with @.
//
// As it starts, it says "at N" before each part of the file's top-level code. If one of those does not end, it
// is started again with N as a further argument, and skips that. It may list each "function" in JSON, and
// then says "ready", or else "broken" and why. These are the requests:
//
//	load CASES KEPT MEASURE FLAGS STEP...   a line of values follows for each case
//	answer                                  make the steps of each case
//	time FIRST CALLS ONCE SHOWN             make them so many times; the first ONCE are made once, before the clock starts
//
// The slots are a case's values, and then each step's result. A step is a function's number, or main or builtin, and then
// the slot of each argument, with commas between. With *SLOT, it is made for each item of that list, and # is the
// item's index. Only C needs the MEASURE slot, to read a pointer. The flags are p if what is printed is
// wanted, and b if Python is to pass bytes. main takes the program's input.
//
// An answer is "ok", the last result, the KEPT slot and what was printed; or else "error", the user's line and a message.
// time gives "ok" and nanoseconds of the clock and of the CPU, and then if SHOWN is 1, the last call's answer.
// A value is a number, N, T or F; s or ? and then hex; or one of [ ( { < with items and then ].

const (
	// memoryLimit is the bytes that a caller may use.
	memoryLimit = 2 << 30
	// topLevelLimit is the CPU time for each part of the top-level code.
	topLevelLimit = 10 * time.Second
	// MaySleep is for how long a caller may sleep in all.
	MaySleep = 10 * time.Second
)

// A launcher starts a caller.
type launcher struct {
	Command, Environment []string
	Dir                  string
	// Lacking is how many functions lacked something on the first start, plus one.
	Lacking int
}

func (f *File) launcher(command ...string) launcher {
	return launcher{Command: command, Environment: f.environment(), Dir: f.in(work)}
}

// A Caller is one such process, which is started again if it dies. It must be stopped.
type Caller struct {
	launcher
	ctx         context.Context
	sharesGroup bool
	listed      []*signature

	process  *child.Process
	requests *bufio.Writer
	replies  *bufio.Reader
	spent    time.Duration // by its earlier processes
}

// Caller returns one with bounds checks.
func (f *File) Caller(ctx context.Context) *Caller { return &Caller{launcher: f.checked, ctx: ctx} }

// FastCaller returns one that is built for speed.
func (f *File) FastCaller(ctx context.Context) (c *Caller, err error) {
	if c = f.Caller(ctx); f.fast != nil {
		c.launcher, err = f.fast()
	}
	return c, err
}

// Stop ends the process. A later call starts another.
func (c *Caller) Stop() {
	if c.process != nil {
		c.process.Stop()
		c.process, c.spent = nil, c.spent+c.process.CPUTime()
	}
}

// CPUTime returns all that it has used, other than in starting.
func (c *Caller) CPUTime() time.Duration {
	if c.process == nil {
		return c.spent
	}
	return c.spent + c.process.CPUTime()
}

// A StartError is never a function's fault.
type StartError struct{ error }

func (e StartError) Unwrap() error { return e.error }

func (c *Caller) start() error {
	const mostSkipped = 3
	for skipped := 0; c.process == nil; skipped++ {
		part, err := c.startOnce()
		if err == nil {
			c.spent -= c.process.CPUTime()
			return c.checkTopLevel()
		}
		c.Stop()
		if part == "" || skipped == mostSkipped || c.ctx.Err() != nil {
			return StartError{err}
		}
		c.Command = append(slices.Clip(c.Command), part)
	}
	return nil
}

// checkTopLevel keeps a function from being blamed where the top-level code works only once.
func (c *Caller) checkTopLevel() error {
	lacking := slices.DeleteFunc(slices.Clone(c.listed), func(s *signature) bool { return s.Lacks == "" })
	if c.Lacking = cmp.Or(c.Lacking, 1+len(lacking)); 1+len(lacking) > c.Lacking {
		c.Stop()
		return StartError{errors.New(lacking[0].Lacks)}
	}
	return nil
}

// startOnce also returns the part of the top-level code in which it failed, if it was in one.
func (c *Caller) startOnce() (part string, err error) {
	p := child.New(c.ctx, c.Command...)
	p.Dir, p.Env, p.MaySleep, p.SharesGroup = c.Dir, append(os.Environ(), c.Environment...), MaySleep, c.sharesGroup
	input, inputErr := p.StdinPipe()
	output, outputErr := p.StdoutPipe()
	if err := cmp.Or(inputErr, outputErr, p.Start()); err != nil {
		return "", err
	}
	p.OnEnd(func() { // what it started may hold their other ends open
		input.Close()
		output.Close()
	})
	const buffer = 64 << 10
	c.process, c.listed, c.requests, c.replies = p, nil, bufio.NewWriterSize(input, buffer), bufio.NewReaderSize(output, buffer)
	for {
		stop := c.watch(topLevelLimit)
		verb, rest, err := c.readLine()
		switch stop(); {
		case err != nil:
			return part, err
		case verb == "at":
			part = rest
		case verb == "function":
			part, c.listed = "", append(c.listed, new(signature))
			json.Unmarshal([]byte(rest), c.listed[len(c.listed)-1]) // one that is garbled fits no problem
		case verb == "broken":
			said, _ := hex.DecodeString(rest)
			return "", toolError(said)
		case verb == "ready":
			return "", nil
		}
	}
}

func (c *Caller) watch(limit time.Duration) (stop func()) {
	return c.process.Watch(limit, func() int { return memoryLimit })
}

// readLine stops a process whose output has ended, and says why that was.
func (c *Caller) readLine() (verb, rest string, err error) {
	for {
		line, err := c.replies.ReadString('\n')
		if err != nil {
			defer c.Stop()
			return "", "", c.process.CauseOfEnd()
		}
		if line, counts := strings.CutPrefix(strings.TrimRight(line, "\r\n"), "@"); counts {
			verb, rest, _ = strings.Cut(line, " ")
			return verb, rest, nil
		}
	}
}

// A reply is how one call ended.
type reply struct {
	result, kept problem.Value
	printed      string
	// failure, if set, is an exception, and line the user's on which it came, or 0.
	failure string
	line    int
}

func (c *Caller) readReply() (r reply, err error) {
	verb, rest, err := c.readLine()
	if err != nil {
		return r, err
	}
	words := strings.Fields(rest)
	values := append(parseValues(&words), make([]problem.Value, 3)...)
	if verb == "error" {
		return reply{line: values[0].Number, failure: cmp.Or(values[1].Text, "it fails")}, nil
	}
	return reply{result: values[0], kept: values[1], printed: values[2].Text}, nil
}

// parseValues takes words up to the end of a list, or of all.
func parseValues(words *[]string) (values []problem.Value) {
	for len(*words) > 0 {
		word := (*words)[0]
		*words = (*words)[1:]
		var v problem.Value
		switch word[0] {
		case ']':
			return values
		case 'N':
		case 'T', 'F':
			v = problem.BoolOf(word == "T")
		case 's', '?':
			text, _ := hex.DecodeString(word[1:])
			v = problem.Value{Tag: map[byte]problem.Tag{'s': problem.String, '?': problem.Other}[word[0]], Text: string(text)}
		case '[', '(', '{', '<':
			v = problem.Value{Tag: problem.List + problem.Tag(strings.IndexByte("[({<", word[0])), Items: parseValues(words)}
		default:
			number, err := strconv.Atoi(word)
			if v = problem.NumberOf(number); err != nil {
				v = problem.Value{Tag: problem.Other, Text: word}
			}
		}
		values = append(values, v)
	}
	return values
}

func appendValue(line []byte, v problem.Value) []byte {
	switch v.Tag {
	case problem.Number:
		return strconv.AppendInt(line, int64(v.Number), 10)
	case problem.String:
		return hex.AppendEncode(append(line, 's'), []byte(v.Text))
	}
	line = append(line, '[')
	for _, item := range v.Items {
		line = appendValue(append(line, ' '), item)
	}
	return append(line, " ]"...)
}

// load only fills the buffer, if that has room. If the process is dead, the next reply shows why.
func (c *Caller) load(b Binding, p *problem.Problem, inputs []problem.Input, isPrinted, isKept bool) {
	roles := b.valueRoles()
	fmt.Fprintf(c.requests, "load %d %s\n", len(inputs), b.script(p, isPrinted, isKept))
	var line []byte
	for _, in := range inputs {
		line = line[:0]
		for _, role := range roles {
			line = append(appendValue(line, b.value(role, p, in)), ' ')
		}
		line[len(line)-1] = '\n'
		c.requests.Write(line)
	}
}

// call returns a reply for each input. After an error, which ends the process, some are missing.
func (c *Caller) call(b Binding, p *problem.Problem, inputs []problem.Input, isPrinted, isKept bool, limit time.Duration) (replies []reply, err error) {
	if err := c.start(); err != nil {
		return nil, err
	}
	defer c.watch(limit)()
	c.load(b, p, inputs, isPrinted, isKept)
	io.WriteString(c.requests, "answer\n")
	c.requests.Flush()
	for range inputs {
		r, err := c.readReply()
		if err != nil {
			return replies, err
		}
		replies = append(replies, r)
	}
	return replies, nil
}

// A Timing is of some calls together.
type Timing struct {
	Elapsed time.Duration
	// Worked leaves out the time that it waited for a core.
	Worked time.Duration
}

// time needs a load. With isShown it also returns the last call's reply.
func (c *Caller) time(first, calls, once int, isShown bool) (t Timing, last reply, err error) {
	fmt.Fprintf(c.requests, "time %d %d %d %d\n", first, calls, once, problem.BoolOf(isShown).Number)
	c.requests.Flush()
	if last, err = c.readReply(); err != nil || last.failure != "" {
		return t, last, cmp.Or(err, errors.New(last.failure))
	}
	t.Elapsed, t.Worked = time.Duration(last.result.Number), time.Duration(last.kept.Number)
	if runtime.GOOS == "windows" { // whose CPU clock is coarse
		t.Worked += cputime.Tick
	}
	if t.Worked = max(1, min(t.Worked, t.Elapsed)); isShown {
		last, err = c.readReply()
	}
	return t, last, err
}
