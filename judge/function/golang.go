package function

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"maps"
	"os"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"golang.org/x/mod/modfile"
	"golang.org/x/mod/module"

	"github.com/needlebench/needlebench/internal/names"
)

var (
	packageClause = regexp.MustCompile(`(?m)^\s*package\s+\w+`)
	buildTag      = regexp.MustCompile(`(?m)^//(go:build| \+build).*`)
	// usualPackages are those that a fragment may use with no import.
	usualPackages = strings.Fields("bufio bytes cmp container/list errors fmt iter math os slices sort strconv strings unicode unicode/utf8")
)

// completeGo puts the source in our package, with the imports that it lacks. No line moves.
func completeGo(source string) string {
	source = buildTag.ReplaceAllString(source, "")
	code, clause := golang.code(source), "package user;"
	for _, name := range usualPackages {
		base := path.Base(name)
		isUsed := regexp.MustCompile(`[^.\w]` + base + `\.[A-Z]`).MatchString(code)
		isDeclared := regexp.MustCompile(`\b` + base + ` *(:=|[*\[]| \w)`).MatchString(code)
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

// instantiate chooses bytes for each type parameter, or a string where it stands for a whole argument.
func instantiate(function *ast.FuncType) (chosen map[string]string, list string) {
	chosen = map[string]string{}
	if function.TypeParams == nil {
		return chosen, ""
	}
	var all []string
	for _, field := range function.TypeParams.List {
		constraint, choice := types.ExprString(field.Type), "byte"
		if strings.HasPrefix(constraint, "~[]") {
			choice = "[]byte"
		} else if strings.Contains(constraint, "string") {
			choice = "string"
		}
		for _, name := range field.Names {
			chosen[name.Name], all = choice, append(all, choice)
		}
	}
	return chosen, "[" + strings.Join(all, ", ") + "]"
}

func newGoSignature(name string, receiver *ast.FieldList, function *ast.FuncType) *signature {
	chosen, list := instantiate(function)
	spell := func(declared ast.Expr) string {
		return strings.Replace(identifier.ReplaceAllStringFunc(types.ExprString(declared), func(name string) string { return cmp.Or(chosen[name], name) }), "...", "[]", 1)
	}
	s := &signature{Name: name, Returns: "void", goValue: name + list, isUncallable: name == "init" || name == "main" || name == "_"}
	for _, field := range function.Params.List {
		for i := range max(1, len(field.Names)) {
			p := param{Type: spell(field.Type)}
			if field.Names != nil {
				p.Name = field.Names[i].Name
			}
			s.Params = append(s.Params, p)
		}
	}
	if function.Results.NumFields() > 0 {
		s.Returns = spell(function.Results.List[0].Type)
	}
	if receiver.NumFields() > 0 {
		s.Owner = strings.TrimPrefix(spell(receiver.List[0].Type), "*")
		s.Name, s.goValue = s.Owner+"."+name, "(*"+s.Owner+")."+name
	}
	return s
}

// parseGo takes a function that returns a type with methods for its constructor. A type that has none gets its zero value.
func parseGo(source string) (found []*signature) {
	files := token.NewFileSet()
	file, _ := parser.ParseFile(files, "", source, parser.SkipObjectResolution) // the compiler says what is wrong
	add := func(s *signature, node ast.Node) {
		s.Line = files.Position(node.Pos()).Line
		s.lines, found = span{s.Line, max(s.Line, files.Position(node.End()).Line)}, append(found, s)
	}
	ast.Inspect(file, func(node ast.Node) bool {
		switch node := node.(type) {
		case *ast.FuncDecl:
			add(newGoSignature(node.Name.Name, node.Recv, node.Type), node)
			return false
		case *ast.ValueSpec:
			if literal, isOne := append(node.Values, nil)[0].(*ast.FuncLit); isOne {
				add(newGoSignature(node.Names[0].Name, nil, literal.Type), node)
			}
			return false
		}
		return true
	})
	for _, method := range found {
		hasMaker := method.Owner == ""
		for _, s := range found {
			if s.Owner == "" && method.Owner != "" && strings.TrimPrefix(s.Returns, "*") == method.Owner {
				s.Makes, hasMaker = method.Owner, true
			}
		}
		if !hasMaker {
			found = append(found, &signature{
				Name: method.Owner, Makes: method.Owner, Returns: method.Owner, goValue: fmt.Sprintf("func() *%s { return new(%[1]s) }", method.Owner),
			})
		}
	}
	return found
}

// goNames returns those that a source declares for its package. A method's has its type before it.
func goNames(source string) (declared []string) {
	file, _ := parser.ParseFile(token.NewFileSet(), "", source, parser.SkipObjectResolution)
	ast.Inspect(file, func(node ast.Node) bool {
		switch node := node.(type) {
		case *ast.FuncDecl:
			if s := newGoSignature(node.Name.Name, node.Recv, node.Type); !s.isUncallable {
				declared = append(declared, s.Name)
			}
		case *ast.TypeSpec:
			declared = append(declared, node.Name.Name)
		case *ast.ValueSpec:
			declared = append(declared, names.Of(node.Names, (*ast.Ident).String)...)
		default:
			return true
		}
		return false
	})
	return declared
}

var (
	goUndefined = regexp.MustCompile(`undefined: (\w+)|\(type \*?(\w+) has no field or method (\w+)`)
	goMain      = regexp.MustCompile(`(?m)^func main\(`)
)

// addGoNeighbour copies a file of the package that has something which the compiler misses, and reports whether there was one.
// A folder of separate programs is no package, so one that declares a name of the source's own is not taken.
func (f *File) addGoNeighbour(siblings map[string]string, source, said string) (wasAdded bool) {
	own := goNames(completeGo(source))
	for _, missed := range goUndefined.FindAllStringSubmatch(said, -1) {
		wanted := cmp.Or(missed[1], missed[2]+"."+missed[3])
		for _, name := range slices.Sorted(maps.Keys(siblings)) {
			text := completeGo(goMain.ReplaceAllString(siblings[name], "func _("))
			declared := goNames(text)
			clashes := slices.ContainsFunc(declared, func(name string) bool { return name != "_" && slices.Contains(own, name) })
			if slices.Contains(declared, wanted) && !clashes && !strings.HasSuffix(name, "_test.go") && f.write("user/beside-"+name, text) == nil {
				own, wasAdded = append(own, declared...), true
				delete(siblings, name)
			}
		}
	}
	return wasAdded
}

// goModule returns our module's path, and makes its go.mod. Inside the user's module it takes a path below the file's own, and may import all that the file may.
func (f *File) goModule(ctx context.Context, tool string) (string, error) {
	name, requirement := "checked", ""
	for root := f.folder(); f.Block == 0 && root != filepath.Dir(root); root = filepath.Dir(root) {
		if content, err := os.ReadFile(filepath.Join(root, "go.mod")); err == nil {
			if theirs := modfile.ModulePath(content); theirs != "" && importsBeyondStandard(f.text, theirs) {
				relative, _ := filepath.Rel(root, f.folder())
				sums, _ := os.ReadFile(filepath.Join(root, "go.sum"))
				_, major, _ := module.SplitPathVersion(theirs)
				name = path.Join(theirs, filepath.ToSlash(relative), name)
				requirement = fmt.Sprintf("require %s %s.0.0\nreplace %[1]s => %[3]q\n", theirs, cmp.Or(strings.TrimLeft(major, "/."), "v0"), root)
				f.write("go.sum", string(sums))
			}
			break
		}
	}
	if _, err := f.run(ctx, f.dir, tool, "mod", "init", name); err != nil {
		return "", err
	}
	made, err := os.ReadFile(f.in("go.mod"))
	return name, cmp.Or(err, f.write("go.mod", string(made)+requirement))
}

func importsBeyondStandard(source, module string) bool {
	file, _ := parser.ParseFile(token.NewFileSet(), "", source, parser.ImportsOnly)
	return slices.ContainsFunc(file.Imports, func(spec *ast.ImportSpec) bool {
		first, _, _ := strings.Cut(spec.Path.Value, "/")
		return strings.Contains(first, ".") || strings.HasPrefix(spec.Path.Value, `"`+module+"/")
	})
}

var goPackageLine = regexp.MustCompile(`(?m)^(# |go: ).*\n`)

func buildGo(ctx context.Context, f *File, source string) error {
	tool, err := f.findTool("go")
	if err != nil {
		return err
	}
	module, err := f.goModule(ctx, tool)
	err = cmp.Or(err, f.write("main.go", fmt.Sprintf("package main\n\nimport %q\n\nfunc main() { user.NeedlebenchServe() }\n", module+"/user")),
		f.unpack("caller.go.txt", "caller/caller.go", "cpu_unix.go.txt", "caller/cpu_unix.go", "cpu_windows.go.txt", "caller/cpu_windows.go"))
	if err != nil {
		return f.doesNotBuild(err)
	}

	siblings := f.siblings()
	compile := func() error {
		wrappers, main := "", "func() {}"
		for number, s := range f.signatures {
			value := s.goValue
			if s.Name == "main" {
				main = s.Name
			}
			if s.isUncallable {
				value = "nil"
			}
			wrappers += fmt.Sprintf("//line wrapper-%d.go:1\n%s,\n", number, value)
		}
		err := f.write("user/wrappers.go", fmt.Sprintf("package user\n\nimport nbcaller %q\n\nfunc NeedlebenchServe() {\nnbcaller.Serve([]interface{}{\n%s//line glue.go:1\n}, %s)\n}\n",
			module+"/caller", wrappers, main))
		if err == nil {
			_, err = f.run(ctx, f.dir, tool, "build", "-buildvcs=false", "-gcflags=-e", "-ldflags=-s -w", "-o", "caller.exe", ".")
		}
		if said, isSaid := errors.AsType[toolError](err); isSaid {
			return toolError(goPackageLine.ReplaceAllString(strings.ReplaceAll(string(said), filepath.FromSlash("user/checked.go"), f.copy), ""))
		}
		return err
	}
	err = f.buildRepairing(source, func(source string) error {
		completed := completeGo(source)
		if err := f.writeCopy("user/checked.go", completed); err != nil {
			return err
		}
		for {
			f.signatures = parseGo(completed)
			if err := f.buildWrappers(compile); err == nil || !f.addGoNeighbour(siblings, source, err.Error()) {
				return err
			}
		}
	})
	f.checked = f.launcher(f.in("caller.exe"), f.copy)
	return err
}
