package function

import (
	"bufio"
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
	"strconv"
	"strings"

	"github.com/needlebench/needlebench/internal/engine"
	"github.com/needlebench/needlebench/internal/exam"
	"github.com/needlebench/needlebench/internal/mode"
	"github.com/needlebench/needlebench/internal/names"
	"github.com/needlebench/needlebench/internal/operation"
	"github.com/needlebench/needlebench/judge/problem"
)

// The runner of a function is this program again. It speaks the engines' protocol, has the caller make and
// time the calls, and reads their results. So no language's glue needs to know what a result means.

// runnerWord is the command-line word that makes the program such a runner.
const runnerWord = "function-runner"

// A runner is saved to a file, for that process to read.
type runner struct {
	Launcher launcher
	Use
	Kind      string
	Form      int
	Abilities []string

	function        *Function
	caller          *Caller
	patterns, texts []string
	op              string
	// These are about the calls that the caller has loaded, if it has any.
	isLoaded bool
	answers  [][]int
	once     int // how many steps need not be made again for each text
}

// derivable has the operations that follow from each one's result.
var derivable = map[string][]string{
	operation.All:           {operation.Find, operation.Contains, operation.Count, operation.CountDisjoint, operation.FindAll, operation.Which},
	operation.FindAll:       {operation.Find, operation.Contains, operation.CountDisjoint},
	operation.Find:          {operation.Contains},
	operation.Count:         {operation.Contains},
	operation.CountDisjoint: {operation.Contains},
	operation.Which:         {operation.Contains},
}

// Ops returns the operation that a search has, and then those that follow from that. For any other function there are none.
func (f *Function) Ops() []string {
	if f.Form.Op == "" {
		return nil
	}
	return append([]string{f.Form.Op}, derivable[f.Form.Op]...)
}

// Engine returns the command of a search's runner. To be timed, that is built for speed, and also offers the operations that follow from its own.
func (f *Function) Engine(ctx context.Context, isTimed, derives bool) (command []string, err error) {
	c, form := f.file.Caller(ctx), f.Form
	if isTimed {
		if c, err = f.file.FastCaller(ctx); err != nil {
			return nil, err
		}
	}
	if !f.AcceptsForm() {
		form = form.Meant
	}
	limits := f.Dialect
	limits.OnlyUTF8 = limits.Unit != engine.Bytes
	r := runner{Launcher: c.launcher, Use: f.Use, Kind: f.Kind.Name, Form: slices.Index(f.Kind.Forms, form), Abilities: append(limits.Limits(), f.Form.Op)}
	if f.Kind == problem.Many {
		r.Abilities = append(r.Abilities, engine.Sets)
	}
	for _, op := range f.Ops()[1:] {
		if derives {
			r.Abilities = append(r.Abilities, op, engine.Derived+op)
		}
	}

	self, err := os.Executable()
	encoded, _ := json.Marshal(r) // plain data cannot fail
	name := fmt.Sprintf("runner-%d.json", slices.Index(f.file.Functions, f))
	return []string{self, runnerWord, f.file.in(name)}, errors.Join(err, f.file.write(name, string(encoded)))
}

// ServeIfRunner returns at once, unless this process was started as the runner of a function.
func ServeIfRunner() {
	if len(os.Args) != 3 || os.Args[1] != runnerWord {
		return
	}
	r := new(runner)
	saved, err := os.ReadFile(os.Args[2])
	if err = cmp.Or(err, json.Unmarshal(saved, r)); err == nil {
		kind, _ := problem.Named(r.Kind)
		r.function = &Function{Use: r.Use, Kind: kind, Form: kind.Forms[r.Form]}
		r.caller = &Caller{launcher: r.Launcher, ctx: context.Background(), sharesGroup: true}
		err = r.serve(bufio.NewReader(os.Stdin), bufio.NewWriter(os.Stdout))
		r.caller.Stop()
	}
	if err != io.EOF {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(1)
	}
	os.Exit(0)
}

func (r *runner) serve(requests *bufio.Reader, replies *bufio.Writer) error {
	fmt.Fprintln(replies, "@needlebench 1", strings.Join(r.Abilities, " "))
	for replies.Flush() == nil {
		line, err := requests.ReadString('\n')
		if err != nil {
			return err
		}
		words := strings.Fields(line)
		lines, err := r.handle(words[0], words[1:], requests)
		for _, numbers := range lines {
			fmt.Fprintln(replies, strings.Join(append([]string{"@ok"}, names.Of(numbers, strconv.Itoa)...), " "))
		}
		if errors.Is(err, engine.ErrUnsupported) {
			fmt.Fprintln(replies, "@unsupported", strings.TrimPrefix(err.Error(), engine.ErrUnsupported.Error()+": "))
		} else if err != nil {
			r.isLoaded = false
			fmt.Fprintln(replies, "@error", strings.Join(strings.Fields(cmp.Or(sanitized.FindString(err.Error()), err.Error())), " "))
		}
	}
	return io.EOF
}

func (r *runner) handle(request string, words []string, requests io.Reader) (lines [][]int, err error) {
	numbers := names.Of(words, func(word string) int {
		number, _ := strconv.Atoi(word) // the words of a compile are not all numbers
		return number
	})
	switch request {
	case "patterns", "texts":
		items := names.Of(numbers, func(size int) string {
			item := make([]byte, size)
			io.ReadFull(requests, item) // the next request finds that the input has ended
			return string(item)
		})
		if r.isLoaded = false; request == "texts" {
			r.texts = items
		} else {
			r.patterns = items
		}
		return [][]int{nil}, nil
	case "compile":
		r.op, r.isLoaded = words[1], false
		if !r.function.Kind.Allows(problem.Input{Patterns: r.patterns}) {
			return nil, fmt.Errorf("%w: what a repeated pattern gives is a convention", engine.ErrUnsupported)
		}
		return [][]int{{1}}, r.caller.start()
	case "answer":
		err = r.answer()
		return names.Of(r.answers, r.written), err
	}
	return r.time(numbers[0], numbers[1])
}

func (r *runner) input(text string) problem.Input {
	return problem.Input{Text: text, Patterns: r.patterns, Unit: r.Dialect.Unit}
}

// read returns the answer to the operation that was asked for.
func (r *runner) read(got Outcome, text string) ([]int, error) {
	answer, isOne := r.function.Form.Read(r.input(text), got.Answer)
	switch own := r.function.Form.Op; {
	case got.Failure != "" && !got.IsMeant:
		return nil, fmt.Errorf("%s (line %d)", got.Failure, got.Line)
	case !isOne:
		return nil, errors.New("its result is not of the kind that it gave before")
	case r.op == own:
		return answer, nil
	case operation.Named(own).Result == operation.Number:
		return []int{min(1, answer[0])}, nil
	case own == operation.Which:
		return []int{min(1, len(answer))}, nil
	}
	return exam.Answer(r.op, exam.Leftmost(exam.Matches(answer), mode.Mode{})), nil
}

// written returns an answer as the protocol has it.
func (r *runner) written(answer []int) []int {
	result := operation.Named(r.op).Result
	switch {
	case result == operation.FirstMatch && len(answer) == 0:
		return []int{-1}
	case result == operation.Number || result == operation.Patterns || r.function.Kind == problem.Many:
		return answer
	}
	return names.Of(exam.Matches(answer), func(m exam.Match) int { return m.Start })
}

// answer leaves the calls loaded. Whoever asks keeps the time.
func (r *runner) answer() error {
	r.answers, r.once, r.isLoaded = nil, -1, true
	if r.function.IsProgram() && slices.Contains(r.texts, "") {
		return fmt.Errorf("%w: a program cannot be given an empty text", engine.ErrUnsupported)
	}
	outcomes, err := r.function.Call(r.caller, names.Of(r.texts, r.input), 0)
	for i, got := range outcomes {
		answer, err := r.read(got, r.texts[i])
		if err != nil {
			return err
		}
		r.answers = append(r.answers, answer)
	}
	return err
}

// timeOnce checks the last call's answer against the one that was checked before.
func (r *runner) timeOnce(first, calls int) (Timing, error) {
	followAffinity(r.caller.process.Pid())
	t, got, err := r.caller.time(first, calls, r.once, r.From != printed)
	last := (first + calls - 1) % len(r.texts)
	if outcome := r.outcome(got, r.input(r.texts[last])); outcome.IsMeant {
		return t, fmt.Errorf("%w: a search that raises where there is no match cannot be timed on such a text", engine.ErrUnsupported)
	} else if err == nil && r.From != printed {
		if answer, _ := r.read(outcome, r.texts[last]); !slices.Equal(answer, r.answers[last]) {
			err = errors.New("a timed call gave another answer than the first")
		}
	}
	return t, err
}

func (r *runner) time(first, calls int) ([][]int, error) {
	if !r.isLoaded {
		if err := r.answer(); err != nil {
			return nil, err
		}
	}
	if r.once < 0 {
		// What is built of the patterns serves for every text, unless a search changes it.
		r.once = slices.IndexFunc(r.Steps, func(s Step) bool { return strings.ContainsAny(s.Roles, "TNUC") })
		if r.once > 0 {
			if _, err := r.timeOnce(0, 2); err != nil || r.From == printed {
				if err := r.answer(); err != nil {
					return nil, err
				}
				r.once = 0
			}
		}
	}
	t, err := r.timeOnce(first, calls)
	if err != nil {
		return nil, err
	}
	var sum uint32
	for i, answer := range r.answers {
		times := calls / len(r.texts)
		if (i-first+len(r.texts))%len(r.texts) < calls%len(r.texts) {
			times++
		}
		for _, number := range r.written(answer) {
			sum += uint32(times) * uint32(number)
		}
	}
	return [][]int{{int(t.Elapsed), int(sum)}}, nil
}
