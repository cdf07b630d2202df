package function

import (
	"context"
	"regexp"
	"slices"
	"strings"

	"github.com/needlebench/needlebench/internal/engine"
)

// A language knows how to make a source into a caller, and how to write a value.
type language struct {
	name string
	// names are the extensions of its files, and what a Markdown fence may call it.
	extensions, fences string
	// builtin names its own search, and unit is what that counts in.
	builtin string
	unit    engine.Unit
	// build sets the file's copy and commands, and in a language that cannot list them, its signatures.
	build func(ctx context.Context, f *File, source string) error
	// isScript says that it runs from the top, and declares no types. Any other is compiled.
	isScript bool

	// lexemes matches its comments and strings, and readsInput what a program that does so has.
	lexemes, readsInput *regexp.Regexp
	spelling
}

const quotedInLine = `"(\\.|[^"\\\n])*"|'(\\.|[^'\\\n])*'`

var (
	pythonLexemes = regexp.MustCompile(`(?s)#[^\n]*|""".*?"""|'''.*?'''|` + quotedInLine)
	cLexemes      = regexp.MustCompile(`(?s)//[^\n]*|/\*.*?\*/|""".*?"""|\b\d\w*('\w+)+|` + "`[^`]*`|" + quotedInLine)
	cInput        = regexp.MustCompile(`\b(scanf|scanf_s|gets|getchar|cin|stdin)\b`)
	scriptInput   = regexp.MustCompile(`\bstdin\b|\breadline\b|readFileSync\(\s*0|\bprompt\(`)

	python = &language{
		name: "Python", extensions: ".py", fences: "python python3 py py3", builtin: "str.find", unit: engine.Characters, isScript: true,
		lexemes: pythonLexemes, readsInput: regexp.MustCompile(`(^|[^.\w])input\s*\(|\bstdin\b|\bopen\(0|\bfileinput\b|os\.read\(0`),
		spelling: spelling{none: "None", truths: [2]string{"False", "True"}, list: "[]", repeat: "%s * %d"},
	}
	javaScript = &language{
		name: "JavaScript", extensions: ".js .mjs .cjs", fences: "javascript js node nodejs mjs", builtin: "String.indexOf", unit: engine.UTF16, isScript: true,
		lexemes: cLexemes, readsInput: scriptInput, spelling: cSpelling("null", "[]", "%s.repeat(%d)"),
	}
	typeScript = &language{
		name: "TypeScript", extensions: ".ts .mts .cts", fences: "typescript ts", builtin: "String.indexOf", unit: engine.UTF16, isScript: true,
		lexemes: cLexemes, readsInput: scriptInput, spelling: javaScript.spelling,
	}
	java = &language{
		name: "Java", extensions: ".java", fences: "java", builtin: "String.indexOf", unit: engine.UTF16,
		lexemes: cLexemes, readsInput: regexp.MustCompile(`System\.in\b`), spelling: javaScript.spelling,
	}
	plainC = &language{
		name: "C", extensions: ".c", fences: "c", builtin: "strstr",
		lexemes: cLexemes, readsInput: cInput, spelling: cSpelling("NULL", "{}", "%s × %d"),
	}
	cPlusPlus = &language{
		name: "C++", extensions: ".cpp .cc .cxx .c++ .hpp .h", fences: "cpp c++ cxx cc hpp cplusplus", builtin: "string::find",
		lexemes: cLexemes, readsInput: cInput, spelling: cSpelling("nullopt", "{}", "%s × %d"),
	}
	golang = &language{
		name: "Go", extensions: ".go", fences: "go golang", builtin: "strings.Index",
		lexemes: cLexemes, readsInput: regexp.MustCompile(`os\.Stdin|fmt\.Scan`), spelling: cSpelling("nil", "[]", "strings.Repeat(%s, %d)"),
	}

	languages = []*language{python, javaScript, typeScript, java, plainC, cPlusPlus, golang}
)

// The builders refer to the languages, so they cannot be part of their initial values.
func init() {
	python.build, javaScript.build, typeScript.build = buildPython, buildJavaScript, buildJavaScript
	java.build, plainC.build, cPlusPlus.build, golang.build = buildJava, buildC, buildC, buildGo
}

// languageOf takes a file's extension, with its dot, or a fence's word. It returns nil for one that we do not know.
func languageOf(word string) *language {
	for _, l := range languages {
		if slices.Contains(strings.Fields(l.extensions+" "+l.fences), strings.ToLower(word)) {
			return l
		}
	}
	return nil
}

// blanked has spaces in place of all but the line ends.
func blanked(s string) string {
	spaces := []byte(s)
	for i, b := range spaces {
		if b != '\n' {
			spaces[i] = ' '
		}
	}
	return string(spaces)
}

// strip blanks the comments and the strings, and moves nothing. It also returns what the strings hold.
func (l *language) strip(source string) (code string, quoted []string) {
	return l.lexemes.ReplaceAllStringFunc(source, func(lexeme string) string {
		if '0' <= lexeme[0] && lexeme[0] <= '9' { // C++ groups digits with quotes
			return lexeme
		}
		if strings.ContainsRune("\"'`", rune(lexeme[0])) {
			quoted = append(quoted, lexeme[1:len(lexeme)-1])
			return `"` + blanked(lexeme[1:])
		}
		return blanked(lexeme)
	}), quoted
}

func (l *language) code(source string) string {
	code, _ := l.strip(source)
	return code
}
