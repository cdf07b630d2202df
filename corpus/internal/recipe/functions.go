package recipe

import (
	"errors"
	"maps"
	"math/bits"
	"math/rand/v2"
	"slices"
	"strings"
)

type function struct {
	arguments string // b for bytes, n for a number
	optional  int    // how many of the last may be left out
	usage     string
	apply     func(*evaluation, arguments) error
}

type arguments struct {
	start   int // the first bytes argument is the buffer from here on
	second  []byte
	numbers [2]int
}

var functions = map[string]function{
	"cycle":     {"bn", 0, "block, length", cycle},
	"repeat":    {"bn", 0, "block, times", repeat},
	"random":    {"bnn", 1, "alphabet, length, optional stream", random},
	"change":    {"bnb", 0, "bytes, offset, replacement", change},
	"slice":     {"bnn", 0, "bytes, offset, length", slice},
	"alphabet":  {"n", 0, "size", generator(alphabet)},
	"fibonacci": {"n", 0, "length", generator(fibonacci)},
	"thuemorse": {"n", 0, "length", generator(thueMorse)},
	"collision": {"n", 0, "length", generator(collision)},
}

func functionNames() string { return strings.Join(slices.Sorted(maps.Keys(functions)), ", ") }

func cycle(e *evaluation, args arguments) error {
	have, length := len(e.buffer)-args.start, args.numbers[0]
	if length <= have {
		e.buffer = e.buffer[:args.start+length]
		return nil
	}
	if have == 0 {
		return errors.New("cycle needs a block that is not empty")
	}
	if _, err := e.extend(length - have); err != nil {
		return err
	}
	for out := e.buffer[args.start:]; have < length; {
		have += copy(out[have:], out[:have])
	}
	return nil
}

func repeat(e *evaluation, args arguments) error {
	args.numbers[0] = min(args.numbers[0], e.limit+1) * (len(e.buffer) - args.start)
	return cycle(e, args)
}

// random draws straight from PCG, whose output is fixed on every platform.
func random(e *evaluation, args arguments) error {
	letters := slices.Clone(e.buffer[args.start:])
	if len(letters) == 0 {
		return errors.New("random needs an alphabet that is not empty")
	}
	e.buffer = e.buffer[:args.start]
	out, err := e.extend(args.numbers[0])
	source := rand.NewPCG(e.Seed, uint64(args.numbers[1]))
	for i := range out {
		pick, _ := bits.Mul64(source.Uint64(), uint64(len(letters)))
		out[i] = letters[pick]
	}
	return err
}

func change(e *evaluation, args arguments) error {
	copy(e.buffer[min(len(e.buffer), args.start+args.numbers[0]):], args.second)
	return nil
}

func slice(e *evaluation, args arguments) error {
	whole := e.buffer[args.start:]
	rest := whole[min(len(whole), args.numbers[0]):]
	e.buffer = e.buffer[:args.start+copy(whole, rest[:min(len(rest), args.numbers[1])])]
	return nil
}

func generator(fill func(out []byte)) func(*evaluation, arguments) error {
	return func(e *evaluation, args arguments) error {
		out, err := e.extend(args.numbers[0])
		fill(out)
		return err
	}
}

// alphabet counts up from 'a', and wraps after 256 values.
func alphabet(out []byte) {
	for i := range out {
		out[i] = byte('a' + i)
	}
}

// fibonacci writes abaababa…: each word is the last one followed by the one before.
func fibonacci(out []byte) {
	for before, have := 1, copy(out, "ab"); have < len(out); {
		before, have = have, have+copy(out[have:], out[:before])
	}
}

// thueMorse writes abbabaab…: the parity of each offset's set bits.
func thueMorse(out []byte) {
	for i := range out {
		out[i] = byte('a' + bits.OnesCount(uint(i))%2)
	}
}
