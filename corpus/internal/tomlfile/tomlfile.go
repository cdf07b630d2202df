// Package tomlfile decodes TOML, and puts a file and a line on every mistake.
package tomlfile

import (
	"bytes"
	"errors"
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/pelletier/go-toml/v2"
	"github.com/pelletier/go-toml/v2/unstable"
)

// MaxSize is the limit on a file, in bytes.
const MaxSize = 1 << 20

const maxNesting = 8

// A File remembers where its keys are.
type File struct {
	name  string
	lines map[place]int
}

// A place is a key in the table'th [[table]], counted from 0, or at the top for
// Top. The empty key is the table's header.
type place struct {
	table int
	key   string
}

// Top stands for the keys before the first [[table]].
const Top = -1

// Decode fills target. If strict, a key that target lacks is a mistake.
func Decode[T any](name string, content []byte, target *T, strict bool) (*File, error) {
	f := &File{name, map[place]int{}}
	if err := f.index(content); err != nil {
		return nil, err
	}
	decoder := toml.NewDecoder(bytes.NewReader(content))
	if strict {
		decoder.DisallowUnknownFields()
	}
	err := decoder.Decode(target)
	if unknown, ok := errors.AsType[*toml.StrictMissingError](err); ok {
		line, _ := unknown.Errors[0].Position()
		key := unknown.Errors[0].Key()
		return nil, fmt.Errorf("%s:%d: unknown key %q", name, line, key[len(key)-1])
	}
	if malformed, ok := errors.AsType[*toml.DecodeError](err); ok {
		line, column := malformed.Position()
		cause := strings.TrimPrefix(malformed.Error(), "toml: ")
		if stray := strayAt(content, line, column); stray != "" {
			cause = stray
		}
		if before, _, isType := strings.Cut(cause, " into struct field"); isType {
			cause = "this key does not take a " + strings.TrimPrefix(before, "cannot decode TOML ")
		}
		return nil, fmt.Errorf("%s:%d: %s", name, line, cause)
	}
	if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	return f, nil
}

// strayAt names a character outside ASCII, of which the decoder would show the first byte as a letter.
func strayAt(content []byte, line, column int) string {
	lines := bytes.Split(content, []byte("\n"))
	if line < 1 || line > len(lines) || column < 1 || column > len(lines[line-1]) {
		return ""
	}
	switch r, _ := utf8.DecodeRune(lines[line-1][column-1:]); {
	case r < utf8.RuneSelf || r == utf8.RuneError:
		return ""
	case unicode.IsSpace(r) || !unicode.IsPrint(r):
		return fmt.Sprintf("there is a no-break or invisible space (%U); use a plain one", r)
	case unicode.In(r, unicode.Pi, unicode.Pf):
		return fmt.Sprintf(`there is a curly quote, %c; use a plain "`, r)
	default:
		return fmt.Sprintf("%c (%U) is allowed only inside quotes", r, r)
	}
}

// index leaves syntax errors to the decoder.
func (f *File) index(content []byte) error {
	var parser unstable.Parser
	parser.Reset(content)
	table, line, counted := Top, 1, 0
	for parser.NextExpression() {
		expression := parser.Expression()
		keys := expression.Key()
		keys.Next()
		first := keys.Node()
		offset := int(first.Raw.Offset)
		line, counted = line+bytes.Count(content[counted:offset], []byte("\n")), offset
		key, depth := string(first.Data), 0
		for keys.Next() {
			depth++
		}
		if expression.Kind == unstable.ArrayTable {
			table, key = table+1, ""
		}
		f.lines[place{table, key}] = line
		if depth+nesting(expression) > maxNesting {
			return fmt.Errorf("%s:%d: nested deeper than the limit of %d", f.name, line, maxNesting)
		}
	}
	return nil
}

func nesting(node *unstable.Node) int {
	deepest := 0
	for children := node.Children(); children.Next(); {
		deepest = max(deepest, nesting(children.Node()))
	}
	if node.Kind == unstable.Array || node.Kind == unstable.InlineTable {
		deepest++
	}
	return deepest
}

// At prefixes err with the key's line, or with its table's if the key is absent.
func (f *File) At(table int, key string, err error) error {
	line, found := f.lines[place{table, key}]
	if !found {
		line = max(1, f.lines[place{table, ""}])
	}
	return fmt.Errorf("%s:%d: %w", f.name, line, err)
}
