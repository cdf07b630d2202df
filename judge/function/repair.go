package function

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

var importLine = regexp.MustCompile(`^\s*(import\b|#\s*include\b|[\w.]*\s*"[^"]*"\s*(//.*)?$)`)

// complaints returns the compiler's first error on each of the user's lines.
func (f *File) complaints(output string) map[int]string {
	place := regexp.MustCompile(`(?m)^` + regexp.QuoteMeta(f.copy) + `:(\d+)(?::\d+)?: *(.*)`)
	byLine := map[int]string{}
	for _, found := range place.FindAllStringSubmatch(output, -1) {
		line, _ := strconv.Atoi(found[1])
		if _, said, isError := strings.Cut(found[2], "error: "); byLine[line] == "" && (isError || f.language.isScript || f.language == golang) {
			byLine[line] = cmp.Or(said, found[2])
		}
	}
	return byLine
}

// doesNotBuild shows the start of a compiler's complaints. It leaves any other error as it is.
func (f *File) doesNotBuild(err error) error {
	const mostLines = 20
	said, isSaid := errors.AsType[toolError](err)
	if !isSaid {
		return err
	}
	lines := strings.Split(strings.TrimSpace(f.asUsers(string(said))), "\n")
	shown := strings.Join(lines[:min(len(lines), mostLines)], "\n")
	faulty := slices.Sorted(maps.Keys(f.complaints(string(said))))
	if len(faulty) == 0 || f.lacksLibrary {
		return ShownError(fmt.Sprintf("%s cannot be built here:\n%s", f.Path, shown))
	}
	return CompileError{ShownError(fmt.Sprintf("%s does not compile:\n%s", f.Path, shown)), faulty[0]}
}

// buildRepairing takes out the imports and the functions that the compiler refuses, until it builds
// the rest. So a demonstration that needs a missing library does not stop a check. build must set the signatures.
func (f *File) buildRepairing(source string, build func(source string) error) error {
	const mostRounds = 8
	first := build(source)
	for round, err := 0, first; err != nil; round, err = round+1, build(source) {
		said, _ := errors.AsType[toolError](err)
		before := source
		complaints := f.complaints(string(said))
		for _, line := range slices.Sorted(maps.Keys(complaints)) {
			source = f.without(source, line, complaints[line])
		}
		if source == before || round == mostRounds {
			return f.doesNotBuild(first)
		}
	}
	if !slices.ContainsFunc(f.signatures, func(s *signature) bool { return f.own.holds(s.Line) && len(s.Params) > 0 }) && f.dropped != nil {
		return f.doesNotBuild(first)
	}
	return nil
}

// without returns the source less the import or the function on a line.
func (f *File) without(source string, line int, complaint string) string {
	lines := strings.Split(source, "\n")
	for _, s := range f.signatures {
		if s.lines.holds(line) {
			if strings.TrimSpace(s.lines.of(lines)) != "" {
				why := fmt.Sprintf("does not compile: line %d: %s", line, f.asUsers(complaint))
				f.dropped = append(f.dropped, Skipped{Name: s.String(), Line: s.Line, Why: why, signature: s})
			}
			return s.lines.blankOut(source)
		}
	}
	if line > len(lines) || !importLine.MatchString(lines[line-1]) {
		return source
	}
	f.lacksLibrary = f.lacksLibrary || !strings.Contains(complaint, "not used")
	return span{line, line}.blankOut(source)
}

var blamedWrapper = regexp.MustCompile(`(?m)wrapper-(\d+)(?:\.go)?:\d+`)

// buildWrappers leaves out the wrappers that the compiler refuses, until it builds the rest, or refuses the user's own
// code. The compiler knows each by the name "wrapper-" and its function's number.
func (f *File) buildWrappers(build func() error) error {
	for {
		err := build()
		said, _ := errors.AsType[toolError](err)
		hasChanged := false
		for _, blamed := range blamedWrapper.FindAllStringSubmatch(string(said), -1) {
			number, _ := strconv.Atoi(blamed[1])
			hasChanged, f.signatures[number].isUncallable = hasChanged || !f.signatures[number].isUncallable, true
		}
		if !hasChanged {
			return err
		}
	}
}
