// Package recipe reads and evaluates descriptions of byte strings, such as
//
//	cycle("a", m-1) + "b"
//
// A recipe has the syntax of a Go expression. docs/suites.md lists its functions.
package recipe

import (
	"errors"
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"strconv"
)

const (
	maxSource = 8 << 10
	maxDepth  = 64
)

// A Recipe is a checked description. It runs nothing but its own functions.
type Recipe struct {
	write writer
	uses  map[string]bool
}

// A writer appends its bytes to the evaluation's buffer.
type writer func(e *evaluation) error

type number func(e *evaluation) (int, error)

// Parse checks the syntax, the names and the arguments' types.
func Parse(source string) (*Recipe, error) {
	if len(source) > maxSource {
		return nil, errors.New("the recipe is longer than the limit of 8 KiB")
	}
	expr, err := parser.ParseExpr(source)
	if err != nil {
		return nil, fmt.Errorf("recipe syntax, at %w", err)
	}
	r := &Recipe{uses: map[string]bool{}}
	if r.write, err = r.bytes(expr, 0); err != nil {
		return nil, err
	}
	return r, nil
}

// Uses reports whether the recipe mentions a variable or a function.
func (r *Recipe) Uses(name string) bool { return r.uses[name] }

var errTooDeep = fmt.Errorf("the recipe nests deeper than the limit of %d", maxDepth)

func (r *Recipe) bytes(expr ast.Expr, depth int) (writer, error) {
	if depth > maxDepth {
		return nil, errTooDeep
	}
	switch expr := expr.(type) {
	case *ast.ParenExpr:
		return r.bytes(expr.X, depth+1)
	case *ast.BasicLit:
		if literal, err := strconv.Unquote(expr.Value); err == nil {
			return func(e *evaluation) error { return e.append([]byte(literal)) }, nil
		}
	case *ast.Ident:
		if expr.Name == "text" || expr.Name == "pattern" {
			r.uses[expr.Name] = true
			return func(e *evaluation) error { return e.append(e.Other) }, nil
		}
	case *ast.CallExpr:
		return r.call(expr, depth)
	case *ast.BinaryExpr:
		if expr.Op == token.ADD {
			left, leftErr := r.bytes(expr.X, depth+1)
			right, rightErr := r.bytes(expr.Y, depth+1)
			return func(e *evaluation) error {
				if err := left(e); err != nil {
					return err
				}
				return right(e)
			}, firstError(leftErr, rightErr)
		}
	}
	return nil, fmt.Errorf(`expected bytes, such as "ab" or cycle("a", m), but found %.60s`, types.ExprString(expr))
}

func (r *Recipe) call(expr *ast.CallExpr, depth int) (writer, error) {
	name := types.ExprString(expr.Fun)
	f, known := functions[name]
	if !known {
		return nil, fmt.Errorf("unknown function %.60s; choose from %s", name, functionNames())
	}
	if len(expr.Args) < len(f.arguments)-f.optional || len(expr.Args) > len(f.arguments) {
		return nil, fmt.Errorf("%s takes the arguments (%s)", name, f.usage)
	}
	r.uses[name] = true
	var writers []writer
	var numbers []number
	for i, argument := range expr.Args {
		var err error
		if f.arguments[i] == 'b' {
			writers = append(writers, nil)
			writers[len(writers)-1], err = r.bytes(argument, depth+1)
		} else {
			numbers = append(numbers, nil)
			numbers[len(numbers)-1], err = r.number(argument, depth+1)
		}
		if err != nil {
			return nil, err
		}
	}
	return func(e *evaluation) error { return e.call(name, f, writers, numbers) }, nil
}

func (r *Recipe) number(expr ast.Expr, depth int) (number, error) {
	if depth > maxDepth {
		return nil, errTooDeep
	}
	switch expr := expr.(type) {
	case *ast.ParenExpr:
		return r.number(expr.X, depth+1)
	case *ast.BasicLit:
		if value, err := strconv.ParseInt(expr.Value, 0, 41); err == nil {
			return func(*evaluation) (int, error) { return int(value), nil }, nil
		}
	case *ast.Ident:
		if variable, known := variables[expr.Name]; known {
			r.uses[expr.Name] = true
			return func(e *evaluation) (int, error) { return variable(e.Values), nil }, nil
		}
	case *ast.BinaryExpr:
		if operator, known := operators[expr.Op]; known {
			left, leftErr := r.number(expr.X, depth+1)
			right, rightErr := r.number(expr.Y, depth+1)
			return func(e *evaluation) (int, error) { return e.calculate(operator, left, right) }, firstError(leftErr, rightErr)
		}
	}
	return nil, fmt.Errorf("expected a whole number made of n, m, k, i and + - * / %%, but found %.60s", types.ExprString(expr))
}

func firstError(a, b error) error {
	if a != nil {
		return a
	}
	return b
}
