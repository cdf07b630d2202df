package function

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"regexp"
	"runtime"
	"slices"
	"strings"
	"sync"

	"github.com/kballard/go-shellquote"
)

// A cBuild is one way to compile C or C++.
type cBuild struct {
	*File
	ctx      context.Context
	compiler []string
	// prelude comes before the user's source.
	prelude, standard string
}

func includes(headers string) (lines string) {
	for _, header := range strings.Fields(headers) {
		lines += "#include <" + header + ">\n"
	}
	return lines
}

var (
	ownBool = regexp.MustCompile(`typedef[^;]*\bbool\s*;|#\s*define\s+bool\b`)
	// These are tried in turn, as not every compiler has a sanitizer, and not every system lets one start.
	sanitizers = [][]string{{"-fsanitize=address,bounds", "-fno-sanitize-recover=all"}, {}}
	// The first is for GCC's library, and the second for LLVM's.
	libraryChecks = []string{"-D_GLIBCXX_ASSERTIONS", "-D_LIBCPP_HARDENING_MODE=_LIBCPP_HARDENING_MODE_EXTENSIVE"}
)

// ways returns those to try. A fragment gets the usual headers, and any other source only if it fails without them.
func (b cBuild) ways(source string) (all []cBuild) {
	usual := includes("ctype.h limits.h math.h stdint.h stdio.h stdlib.h string.h")
	preludes, standards := []string{usual + includes("stdbool.h"), ""}, []string{"-std=gnu11"} // C would guess at a missing declaration, and crash
	if ownBool.MatchString(source) {
		preludes[0] = usual
	}
	if b.language == cPlusPlus {
		// C++20 took away what many exercises use, such as cin >> into a pointer.
		preludes, standards = []string{"", usual + includes("algorithm array cassert deque list map memory optional queue set stack string_view unordered_map unordered_set") + "using namespace std;\n"},
			[]string{"-std=gnu++20", "-std=gnu++17"}
		if !strings.Contains(source, "#include") || b.Block > 0 {
			slices.Reverse(preludes)
		}
	}
	for _, b.standard = range standards {
		for _, b.prelude = range preludes {
			all = append(all, b)
		}
	}
	return all
}

func buildC(ctx context.Context, f *File, source string) (err error) {
	if runtime.GOOS == "windows" {
		return errors.New("a POSIX system, such as WSL, is needed for C and C++")
	}
	b := cBuild{File: f, ctx: ctx}
	chosen, others := os.Getenv("CXX"), []string{"c++", "g++", "clang++"}
	if f.language == plainC {
		chosen, others = os.Getenv("CC"), []string{"cc", "gcc", "clang"}
	}
	if b.compiler, _ = shellquote.Split(chosen); len(b.compiler) == 0 || lookPath(b.compiler[0]) == "" {
		b.compiler = []string{""}
		b.compiler[0], err = f.findTool(others...)
	}
	if err = cmp.Or(err, f.unpack("caller.c", "caller.c", "caller.h", "caller.h", "caller.hpp", "caller.hpp", "stdc++.h", "lacking/bits/stdc++.h")); err != nil {
		return err
	}
	checks, err := b.buildCaller()
	if err != nil {
		return f.doesNotBuild(err)
	}

	ways := b.ways(source)
	err = f.buildRepairing(source, func(source string) (first error) {
		f.signatures = parseC(f.language, source)
		if err := f.writeCopy("checked"+strings.Fields(f.language.extensions)[0], source); err != nil {
			return err
		}
		for _, way := range ways {
			for _, s := range f.signatures {
				s.isUncallable = s.isUncallable && !s.hasWrapper()
			}
			err := f.buildWrappers(func() error { return way.link("checked", checks...) })
			if err == nil || first == nil || len(f.complaints(err.Error())) < len(f.complaints(first.Error())) {
				b, first = way, err
			}
			if err == nil {
				break
			}
		}
		ways = []cBuild{b} // what is left after a repair is tried only in the way that failed least
		return first
	})
	f.checked = f.launcher(f.in("checked"))
	f.fast = sync.OnceValues(func() (launcher, error) { return f.launcher(f.in("fast")), f.doesNotBuild(b.link("fast", "-O2")) })
	return err
}

// buildCaller compiles the glue, and returns the flags for bounds checks that work here.
func (b cBuild) buildCaller() (checks []string, err error) {
	if _, err := b.run(b.ctx, b.dir, slices.Concat(b.compiler, []string{"-w", "-O1", "-x", "c", "-c", "caller.c"})...); err != nil {
		return nil, err
	}
	for _, flags := range sanitizers {
		if _, err = b.run(b.ctx, b.dir, slices.Concat(b.compiler, flags, []string{"-w", "caller.o", "-o", "trial"})...); err == nil {
			if _, err = b.run(b.ctx, b.dir, b.in("trial")); err == nil {
				return slices.Concat(flags, libraryChecks, []string{"-O0", "-g1"}), nil
			}
		}
	}
	return nil, err
}

var includedFrom = regexp.MustCompile(`(?m)^In file included from \S*-unit.*\n`)

func (b cBuild) link(name string, flags ...string) error {
	unit := name + "-unit" + strings.Fields(b.language.extensions)[0]
	if err := b.write(unit, b.unit()); err != nil {
		return err
	}
	if b.language == cPlusPlus {
		flags = append(slices.Clip(flags), "-fno-access-control", "-fpermissive", "-Wno-narrowing")
	}
	_, err := b.run(b.ctx, b.dir, slices.Concat(b.compiler, flags,
		[]string{"-w", b.standard, "-DONLINE_JUDGE", "-iquote", b.folder(), "-idirafter", b.folder(), "-idirafter", "lacking", unit, "caller.o", "-o", name, "-lm"})...)
	if said, isSaid := errors.AsType[toolError](err); isSaid {
		return toolError(includedFrom.ReplaceAllString(string(said), ""))
	}
	return err
}

const (
	wrapperParams = "(nb_value **nb_given, nb_value *nb_result)"
	// The caller starts once the file's own variables are set, and lets main run only in a copy of the process.
	cEnding = `static void nb_flush(void) {}
static void nb_builtin` + wrapperParams + ` { NB_POINTER('c', 1, __builtin_strstr(nb_given[0]->nb_string, nb_given[1]->nb_string)); }
__attribute__((constructor)) static void nb_start(void) { nb_serve(nb_functions, nb_builtin, nb_flush); }
`
	cPlusPlusEnding = "static const bool nb_started = (nb_serve(nb_functions, nb_builtin, nb_flush), true);\n}\n"
)

// unit returns the user's source with a wrapper for each function.
func (b cBuild) unit() string {
	var out strings.Builder
	isPlusPlus := b.language == cPlusPlus
	opening, ending := `#include "caller.h"`+"\nchar *gets(char *);", cEnding
	if isPlusPlus {
		opening, ending = `#include "caller.hpp"`+"\nextern \"C\" char *gets(char *);", cPlusPlusEnding
	}
	fmt.Fprintf(&out, "%s\n%s#include %q\n", opening, b.prelude, b.copy)
	if isPlusPlus {
		out.WriteString("namespace nb_wrappers { using namespace std;\n")
	}
	listed := ""
	for number, s := range b.signatures {
		if s.isUncallable || !s.hasWrapper() {
			listed += "0, "
			continue
		}
		body := s.cCall(isPlusPlus) + ";"
		if isPlusPlus {
			body = "nb_guarded([&] { " + body + " });"
		}
		fmt.Fprintf(&out, "#line 1 \"wrapper-%d\"\nstatic void nb_%[1]d%s { %s }\n", number, wrapperParams, body)
		listed += fmt.Sprintf("nb_%d, ", number)
	}
	fmt.Fprintf(&out, "#line 1 \"glue\"\nstatic const nb_function nb_functions[] = {%s0};\n%s", listed, ending)
	return out.String()
}

// hasWrapper spares the compiler the functions that no binding could use.
func (s *signature) hasWrapper() bool {
	opaque := 0
	for _, p := range s.Params {
		if p.sort() == opaqueSort {
			opaque++
		}
	}
	return opaque <= 1 && s.shortName() != "main" && s.shortName()[0] != '~' && (len(s.Params) > 0 || s.Owner != "" || s.Makes != "" || s.Returns == "void")
}

var templateParam = regexp.MustCompile(`<[A-Z]>`)

func (p param) cArgument(value string, isPlusPlus bool) string {
	item, isPointer := strings.CutSuffix(p.Type, "*")
	switch sort := p.sort(); {
	case sort == opaqueSort && isPlusPlus:
		return "nb_earlier{" + value + "}"
	case sort == opaqueSort:
		return value + "->nb_object"
	case isPointer && item == "string":
		return "nb_as<vector<string>>(" + value + ").data()"
	case isPointer && sort == stringsSort && isPlusPlus:
		return "nb_pointer{nb_strings(" + value + ")}"
	case isPointer && sort == stringsSort:
		return "(void *)nb_strings(" + value + ")"
	case isPointer && sort == stringSort:
		return "(" + p.Type + ")" + value + "->nb_string"
	case isPointer:
		return fmt.Sprintf("(%s)nb_numbers(%s, sizeof(%s))", p.Type, value, item)
	case !isPlusPlus:
		return value + "->nb_number"
	case len(p.Type) == 1: // a template's own parameter
		return "nb_as<string>(" + value + ")"
	}
	return "nb_as<" + templateParam.ReplaceAllString(p.Type, "<char>") + ">(" + value + ")"
}

// cCall returns an expression that calls the function, and keeps its result.
func (s *signature) cCall(isPlusPlus bool) string {
	qualified := func(name string) string { return "::" + strings.ReplaceAll(name, ".", "::") }
	callee, first := s.Name, 0
	if s.Owner != "" {
		callee, first = fmt.Sprintf("((%s *)nb_given[0]->nb_object)->%s", qualified(s.Owner), s.shortName()), 1
	} else if isPlusPlus {
		callee = qualified(s.Name)
	}
	var arguments []string
	for i, p := range s.Params {
		arguments = append(arguments, p.cArgument(fmt.Sprintf("nb_given[%d]", first+i), isPlusPlus))
	}
	called := callee + "(" + strings.Join(arguments, ", ") + ")"

	item, isPointer := strings.CutSuffix(s.Returns, "*")
	switch sort := (param{Type: s.Returns}).sort(); {
	case s.Makes != "": // on the heap, as a class may hold a large table
		return "nb_own(nb_result, new " + called + ")"
	case s.Returns == "void":
		return called
	case isPointer && sort == stringSort:
		return "NB_POINTER('c', 1, " + called + ")"
	case isPointer && sort == numbersSort:
		return "NB_POINTER('p', sizeof(" + item + "), " + called + ")"
	case isPlusPlus:
		return "nb_keep(nb_result, " + called + ")"
	case isPointer:
		return "NB_POINTER('?', 0, " + called + ")"
	case s.Returns == "bool":
		return "NB_NUMBER('b', " + called + ")"
	}
	return "NB_NUMBER('i', " + called + ")"
}
