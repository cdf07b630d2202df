package function

import (
	"context"
	"errors"
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"path"
	"regexp"
	"slices"
	"strings"
)

var (
	packageClause = regexp.MustCompile(`(?m)^\s*package\s+\w+`)
	buildTag      = regexp.MustCompile(`(?m)^//(go:build| \+build).*`)
	// usualPackages are those that a fragment may use with no import.
	usualPackages = strings.Fields("bufio bytes errors fmt iter math os slices sort strconv strings unicode unicode/utf8")
)

// completeGo puts the source in our package, with the imports that it lacks. No line moves.
func completeGo(source string) string {
	source = buildTag.ReplaceAllString(source, "")
	code, clause := withoutComments(source), "package user;"
	for _, name := range usualPackages {
		base := path.Base(name)
		isUsed := regexp.MustCompile(`[^.\w]` + base + `\.[A-Z]`).MatchString(code)
		isDeclared := regexp.MustCompile(`\b` + base + `\s*(:=|[*\[\w])`).MatchString(code)
		if isUsed && !isDeclared && !strings.Contains(source, `"`+name+`"`) {
			clause += ` import "` + name + `";`
		}
	}
	at := packageClause.FindStringIndex(code)
	if at == nil {
		return clause + source
	}
	newlines := strings.Repeat("\n", strings.Count(code[at[0]:at[1]], "\n"))
	return source[:at[0]] + newlines + strings.TrimSuffix(clause, ";") + source[at[1]:]
}

var goKinds = map[string]kind{
	"string": stringKind, "[]byte": stringKind, "[]uint8": stringKind, "[]rune": stringKind,
	"int": numberKind, "int64": numberKind, "uint": numberKind, "uint32": numberKind, "uint64": numberKind,
	"[]int": listKind, "*[]int": listKind,
}

// goParams takes a slice of a type parameter for one of bytes.
func goParams(function *ast.FuncType) (params []param) {
	for _, field := range function.Params.List {
		declared := types.ExprString(field.Type)
		if item, isSlice := strings.CutPrefix(declared, "[]"); function.TypeParams != nil &&
			goKinds[declared] == otherKind {
			if declared = "string"; isSlice || item == "S" {
				declared = "[]byte"
			}
		}
		for i := range max(1, len(field.Names)) {
			p := param{Type: declared, kind: goKinds[declared]}
			if field.Names != nil {
				p.Name = field.Names[i].Name
			}
			params = append(params, p)
		}
	}
	return params
}

// parseGo gives a method a signature for the zero value of its type, or for each function that returns one.
func parseGo(source string) (signatures []signature) {
	file, _ := parser.ParseFile(token.NewFileSet(), "", source, 0) // the compiler says what is wrong
	var functions []*ast.FuncDecl
	for _, declared := range file.Decls {
		if function, isOne := declared.(*ast.FuncDecl); isOne && function.Name.Name != "init" {
			functions = append(functions, function)
		}
	}
	typeOf := func(fields *ast.FieldList) string {
		if fields.NumFields() == 0 {
			return ""
		}
		return strings.TrimPrefix(types.ExprString(fields.List[0].Type), "*")
	}

	for _, function := range functions {
		name, receiver, own := function.Name.Name, typeOf(function.Recv), goParams(function.Type)
		s := signature{Name: name, Params: own, Void: function.Type.Results == nil, callee: name}
		if receiver == "" {
			signatures = append(signatures, s)
			continue
		}
		s.Name, s.owner = receiver+"."+name, "new("+receiver+")"
		before := len(signatures)
		for _, maker := range functions {
			if maker.Recv == nil && typeOf(maker.Type.Results) == receiver {
				made := s
				made.Params, made.owner = slices.Concat(goParams(maker.Type), own), maker.Name.Name+"(%s)"
				made.Built = len(made.Params) - len(own)
				if made.returns = "nbObject"; maker.Type.Results.NumFields() > 1 {
					made.returns += ", _"
				}
				signatures = append(signatures, made)
			}
		}
		if s.returns = "nbObject"; len(signatures) == before {
			signatures = append(signatures, s)
		}
	}
	return signatures
}

// goBody returns the statements of a call, on one line. A string shares its bytes, so that no copy is timed.
func goBody(c call) string {
	var statements, arguments []string
	filled := ""
	for i, role := range c.roles {
		name, declared := fmt.Sprint("nb", i), c.Params[i].Type
		value := map[rune]string{
			roleText: "nbText", rolePattern: "nbPattern",
			roleTextLength: "len(nbText)", rolePatternLength: "len(nbPattern)",
			roleZero: "0", rolePrime: "101", roleBase: "256", roleTable: "nbTable.([]int)",
			roleBuffer: "make([]int, len(nbPattern)+2)", roleEmpty: "[]int{}",
		}[role]
		switch declared {
		case "string":
			value = "nbString(" + value + ")"
		case "[]rune":
			value = "[]rune(nbString(" + value + "))"
		case "*[]int":
		default:
			value = declared + "(" + value + ")"
		}
		statements = append(statements, name+" := "+value)
		if role == roleBuffer || role == roleEmpty {
			filled = name
		}
		if declared == "*[]int" {
			name = "&" + name
		}
		arguments = append(arguments, name)
	}

	called := fmt.Sprintf("%s(%s)", c.callee, strings.Join(arguments[c.Built:], ", "))
	if c.owner != "" {
		statements = append(statements, c.returns+" := "+strings.Replace(c.owner, "%s",
			strings.Join(arguments[:c.Built], ", "), 1))
		called = "nbObject." + called
	}
	if c.Void || filled != "" {
		return strings.Join(append(statements, called, "return nbAll("+filled+")"), "; ")
	}
	return strings.Join(append(statements, "return nbAll("+called+")"), "; ")
}

const goCalls = `package user

import nbunsafe "unsafe"

func nbString(b []byte) string { return *(*string)(nbunsafe.Pointer(&b)) }

func nbAll(results ...interface{}) []interface{} { return results }

var NeedlebenchCalls = map[string]func(nbText, nbPattern []byte, nbTable interface{}) []interface{}{
`

func buildGo(ctx context.Context, f *File, source string) error {
	tool, err := f.findTool("go")
	if err != nil {
		return err
	}
	source = completeGo(source)
	err = errors.Join(f.writeCopy("user/checked.go", source), f.unpack("go/needlebench.go"),
		f.write("main.go", embedded("main.go.txt")))
	if err != nil {
		return err
	}
	if output, err := f.run(ctx, tool, "mod", "init", "checked"); err != nil {
		return f.doesNotBuild(output, err)
	}

	f.signatures, f.checked, f.fast = parseGo(source), []string{f.in("runner.exe")}, []string{f.in("runner.exe")}
	calls := f.allCalls()
	output, err := buildCalls(calls, func(places []int) (string, error) {
		program := goCalls
		for _, place := range places {
			c := calls[place]
			program += fmt.Sprintf("//line call-%d.go:1\n%q: func(nbText, nbPattern []byte, nbTable interface{}) []interface{} { %s },\n",
				place, callName(c.number, c.roles), goBody(c))
		}
		if err := f.write("user/calls.go", program+"}\n"); err != nil {
			return "", err
		}
		return f.run(ctx, tool, "build", "-buildvcs=false", "-o", "runner.exe", ".")
	})
	if err != nil {
		return f.doesNotBuild(regexp.MustCompile(`(?m)^# checked.*\n`).ReplaceAllString(strings.ReplaceAll(output, "user/checked.go", f.Path), ""), err)
	}
	return nil
}
