package recipe

import (
	"errors"
	"fmt"
	"go/token"
	"math"
	"slices"
)

// Values are what a recipe's variables stand for.
type Values struct {
	N, M, K int
	I       int    // the number of the pattern being made, from 0
	Seed    uint64 // varies every random()
	Other   []byte // text in a pattern's recipe, and pattern in a text's
}

var variables = map[string]func(Values) int{
	"n": func(v Values) int { return v.N },
	"m": func(v Values) int { return v.M },
	"k": func(v Values) int { return v.K },
	"i": func(v Values) int { return v.I },
}

// Operators work in floating point, which is exact below maxNumber and cannot wrap.
var operators = map[token.Token]func(a, b float64) float64{
	token.ADD: func(a, b float64) float64 { return a + b },
	token.SUB: func(a, b float64) float64 { return a - b },
	token.MUL: func(a, b float64) float64 { return a * b },
	token.QUO: func(a, b float64) float64 { return (a - math.Mod(a, b)) / b },
	token.REM: math.Mod,
}

const maxNumber = 1 << 52

// An evaluation builds the result in place, so a large text is held only once.
type evaluation struct {
	Values
	buffer []byte
	limit  int // on the buffer's length
	work   int // how many more bytes may be written, scratch included
}

// Eval returns the recipe's bytes, expected to be about size, or an error if
// they pass limit.
func (r *Recipe) Eval(values Values, size, limit int) ([]byte, error) {
	e := &evaluation{values, make([]byte, 0, min(size, limit)), limit, 4 * limit}
	if err := r.write(e); err != nil {
		return nil, err
	}
	return e.buffer, nil
}

// extend returns the next length bytes of the buffer, to be filled.
func (e *evaluation) extend(length int) ([]byte, error) {
	start := len(e.buffer)
	if e.work -= length; length > e.limit-start || e.work < 0 {
		return nil, fmt.Errorf("the recipe makes more than the limit of %d bytes", e.limit)
	}
	e.buffer = slices.Grow(e.buffer, length)[:start+length]
	return e.buffer[start:], nil
}

func (e *evaluation) append(b []byte) error {
	out, err := e.extend(len(b))
	copy(out, b)
	return err
}

func (e *evaluation) calculate(operator func(a, b float64) float64, left, right number) (int, error) {
	a, leftErr := left(e)
	b, rightErr := right(e)
	if err := firstError(leftErr, rightErr); err != nil {
		return 0, err
	}
	result := operator(float64(a), float64(b))
	if math.IsNaN(result) {
		return 0, errors.New("the recipe divides by zero")
	}
	if math.Abs(result) > maxNumber {
		return 0, errors.New("a number in the recipe is too large")
	}
	return int(result), nil
}

// call leaves the first bytes argument in the buffer, where the function edits it.
func (e *evaluation) call(name string, f function, writers []writer, numbers []number) error {
	args := arguments{start: len(e.buffer)}
	for i, evaluate := range numbers {
		value, err := evaluate(e)
		if err != nil {
			return err
		}
		if value < 0 {
			return fmt.Errorf("%s got the negative number %d at n = %d, m = %d", name, value, e.N, e.M)
		}
		args.numbers[i] = value
	}
	for i, write := range writers {
		end := len(e.buffer)
		if err := write(e); err != nil {
			return err
		}
		if i > 0 {
			args.second, e.buffer = slices.Clone(e.buffer[end:]), e.buffer[:end]
		}
	}
	return f.apply(e, args)
}
