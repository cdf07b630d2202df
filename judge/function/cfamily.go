package function

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"runtime"
	"slices"
	"strings"
	"sync"
)

// A cDialect is C or C++.
type cDialect struct {
	compilers, flags []string
	extension        string
	// opening comes before the user's source, and closing after. usual is what a fragment takes for granted.
	opening, usual, closing string
	isPlusPlus              bool
}

func includes(headers string) (lines string) {
	for _, header := range strings.Fields(headers) {
		lines += "#include <" + header + ">\n"
	}
	return lines
}

var ownBool = regexp.MustCompile(`typedef[^;]*\bbool\s*;|#\s*define\s+bool\b`)

func buildC(ctx context.Context, f *File, source string) error {
	d := cDialect{
		compilers: []string{cmp.Or(os.Getenv("CC"), "cc"), "gcc", "clang"},
		flags:     []string{"-std=gnu11"}, extension: ".c",
		opening: `#include "call.h"` + "\n",
		usual:   includes("ctype.h limits.h math.h stdint.h stdio.h stdlib.h string.h"),
		closing: "void nb_flush(void) {}\nvoid nb_discard(void *nb_object) {}\n" +
			"static void nb_builtin(" + callParams + ") {\n" +
			"char *nb_at = __builtin_strstr(nb_t->string, nb_p->string); nb_add(nb_out, nb_at ? nb_at - nb_t->string : -1); }\n",
	}
	if !ownBool.MatchString(source) {
		d.usual += includes("stdbool.h")
	}
	return d.build(ctx, f, source)
}

func buildCPlusPlus(ctx context.Context, f *File, source string) error {
	return cDialect{
		compilers: []string{cmp.Or(os.Getenv("CXX"), "c++"), "g++", "clang++"}, extension: ".cpp", isPlusPlus: true,
		flags:   []string{"-std=gnu++20", "-fno-access-control", "-fpermissive"},
		opening: `#include "call.hpp"` + "\n",
		usual: includes("algorithm array cassert climits cmath cstdint cstdio cstdlib cstring list map optional set "+
			"string_view unordered_map unordered_set") + "using namespace std;\n",
		closing: "static void nb_builtin(" + callParams +
			") { nb_put(nb_out, nb_string(nb_t).find(nb_string(nb_p))); }\n",
	}.build(ctx, f, source)
}

const callParams = "nb_text *nb_t, nb_text *nb_p, const nb_numbers *nb_table, nb_numbers *nb_out"

// boundsChecks are tried in turn, as not every compiler has each.
var boundsChecks = [][]string{
	{"-fsanitize=address,bounds", "-fno-sanitize-recover=all", "-D_GLIBCXX_ASSERTIONS"},
	{"-D_GLIBCXX_ASSERTIONS"},
}

func (d cDialect) build(ctx context.Context, f *File, source string) error {
	if runtime.GOOS == "windows" {
		return errors.New("a POSIX system, such as WSL, is needed for C and C++")
	}
	compiler, err := f.findTool(slices.Compact(d.compilers)...)
	if err != nil {
		return err
	}
	if err := errors.Join(f.writeCopy("checked"+d.extension, source), f.unpack("c/needlebench.h", "function.c", "call.h", "call.hpp")); err != nil {
		return err
	}
	f.signatures, f.checked, f.fast = parseC(source), []string{f.in("checked")}, []string{f.in("fast")}

	var fastErr, checkedErr error
	var both sync.WaitGroup
	both.Go(func() { fastErr = d.buildOne(ctx, f, compiler, "fast", source, "-O2") })
	for _, checks := range boundsChecks {
		// A program may build and yet not start, as where the sanitizer's address space is refused.
		if checkedErr = d.buildOne(ctx, f, compiler, "checked", source, append([]string{"-O1", "-g"}, checks...)...); checkedErr == nil {
			_, checkedErr = f.run(ctx, f.command(f.checked, "builtin", "find")...)
		}
		if both.Wait(); checkedErr == nil || fastErr != nil {
			break
		}
	}
	return cmp.Or(fastErr, checkedErr)
}

// buildOne adds the usual headers to a fragment, and to any other source only if it fails without them.
func (d cDialect) buildOne(ctx context.Context, f *File, compiler, name, source string, flags ...string) error {
	if output, err := f.run(ctx, slices.Concat([]string{compiler, "-x", "c", "-c", "function.c", "-o", name + ".o"}, flags)...); err != nil {
		return f.doesNotBuild(output, err)
	}
	preludes := []string{"", d.usual}
	if !strings.Contains(source, "#include") || !d.isPlusPlus { // C would guess at a missing declaration, and crash
		preludes = []string{d.usual, ""}
	}

	first := d.buildWith(ctx, f, compiler, name, preludes, flags)
	// C++20 took away what many exercises use, such as cin >> into a pointer.
	if first != nil && d.isPlusPlus && d.buildWith(ctx, f, compiler, name, preludes, append(slices.Clip(flags), "-std=gnu++17")) == nil {
		return nil
	}
	return first
}

// buildWith tries each prelude in turn, and returns the first one's error if all fail.
func (d cDialect) buildWith(ctx context.Context, f *File, compiler, name string, preludes, flags []string) (first error) {
	folder, _ := filepath.Abs(filepath.Dir(f.Path)) // it has been read
	for _, prelude := range preludes {
		calls := f.allCalls()
		output, err := buildCalls(calls, func(places []int) (string, error) {
			unit := name + "-calls" + d.extension
			if err := f.write(unit, d.program(f, prelude, calls, places)); err != nil {
				return "", err
			}
			return f.run(ctx, slices.Concat([]string{compiler, "-w", "-I", folder}, d.flags, flags, []string{unit, name + ".o", "-o", name, "-lm"})...)
		})
		if err == nil {
			return nil
		}
		output = regexp.MustCompile(`(?m)^In file included from \S*-calls.*\n`).ReplaceAllString(output, "")
		first = cmp.Or(first, f.doesNotBuild(output, err))
	}
	return first
}

func (d cDialect) program(f *File, prelude string, calls map[int]call, places []int) string {
	var out strings.Builder
	fmt.Fprintf(&out, "%s%s#define main nb_user_main\n#include %q\n%s", d.opening, prelude, f.copy, d.closing)
	listed := map[int]string{}
	for _, place := range places {
		body := d.body(calls[place])
		if d.isPlusPlus {
			body = "try { " + body + " } catch (const std::exception &nb_error) { nb_report(nb_error.what()); }"
		}
		fmt.Fprintf(&out, "#line 1 \"call-%d\"\nstatic void nb_call_%[1]d(%s) { %s }\n", place, callParams, body)
		listed[place] = fmt.Sprintf("{%q, nb_call_%d},", callName(calls[place].number, calls[place].roles), place)
	}
	fmt.Fprintf(&out, "#line 1 \"glue\"\nconst nb_call nb_calls[] = {%s {\"builtin\", nb_builtin}, {0, 0}};\n",
		strings.Join(slices.Sorted(maps.Values(listed)), " "))
	return out.String()
}

// A cBody is a call's statements as they are gathered.
type cBody struct{ before, arguments, after []string }

// addString declares a text or a pattern of the parameter's type.
func (b *cBody) addString(name, source, bare string) {
	switch {
	case cStringType.MatchString(bare):
		b.before = append(b.before, fmt.Sprintf("%s %s = (%[1]s)%[3]s->string;", bare, name, source))
	case strings.HasSuffix(bare, "*"):
		b.before = append(b.before, fmt.Sprintf("char *%s = %s->string;", name, source))
	case vectorType.MatchString(bare):
		b.before = append(b.before, fmt.Sprintf("std::vector<char> %s(%s->string, %[2]s->string + %[2]s->size);",
			name, source))
	default:
		b.before = append(b.before, fmt.Sprintf("std::string &%s = nb_string(%s);", name, source))
	}
}

// addList declares a vector or an array, and reads it afterwards if the function is to fill it.
func (b *cBody) addList(name string, role rune, bare string, isSearch bool) {
	size := map[rune]string{roleTable: "nb_table->count", roleBuffer: "nb_p->size + 2", roleEmpty: "0"}[role]
	if role == roleBuffer && isSearch {
		size = "nb_t->size + 2"
	}
	copyTable := fmt.Sprintf("for (size_t nb_i = 0; nb_i < nb_table->count; nb_i++) %s[nb_i] = nb_table->numbers[nb_i];", name)
	item, isArray := strings.CutSuffix(bare, "*")
	if !isArray {
		if vectorType.MatchString(bare) {
			bare = "std::" + bare
		}
		b.before = append(b.before, fmt.Sprintf("%s %s(%s);", bare, name, size))
		if role == roleTable {
			b.before = append(b.before, copyTable)
		} else {
			b.after = append(b.after, fmt.Sprintf("nb_out->count = 0; nb_put(nb_out, %s);", name))
		}
		return
	}

	b.before = append(b.before,
		fmt.Sprintf("%s *%s = (%[1]s *)nb_zeros(%[3]s, sizeof(%[1]s)); void *%[2]s_own = %[2]s;", item, name, size))
	switch {
	case role == roleTable: // a table that was returned may have an entry more than was read
		b.before = append(b.before, copyTable, fmt.Sprintf("if (nb_table->pointer) %s = (%s *)nb_table->pointer;",
			name, item))
	case role == roleBuffer && isSearch: // it returns how many it has filled
		size = "nb_filled && nb_i < " + size
		b.after = append(b.after, "size_t nb_filled = nb_out->count ? nb_out->numbers[0] : 0;")
		fallthrough
	case role == roleBuffer:
		b.after = append(b.after, fmt.Sprintf("nb_out->count = 0; for (size_t nb_i = 0; nb_i < %s; nb_i++) nb_add(nb_out, %s[nb_i]);", size, name))
	}
	b.after = append(b.after, fmt.Sprintf("nb_free(%s_own);", name))
}

// body returns the statements of a call, on one line.
func (d cDialect) body(c call) string {
	var b cBody
	returnedItems := "nb_p->size" // of an array that it returns
	for i, role := range c.roles {
		name, bare := fmt.Sprint("nb_", i), c.Params[i].Type
		b.arguments = append(b.arguments, name)
		switch role {
		case roleText:
			b.addString(name, "nb_t", bare)
		case rolePattern:
			b.addString(name, "nb_p", bare)
		case roleTable, roleBuffer, roleEmpty:
			b.addList(name, role, bare, strings.ContainsRune(c.roles, roleText))
			if role == roleEmpty {
				returnedItems = "(size_t)" + name + "[0]"
			}
		default:
			value := map[rune]string{roleTextLength: "nb_t->size", rolePatternLength: "nb_p->size", roleZero: "0", rolePrime: "101", roleBase: "256"}[role]
			b.before = append(b.before, fmt.Sprintf("%s %s = %s;",
				strings.Replace(bare, "string::", "std::string::", 1), name, value))
		}
	}

	callee := c.callee
	switch built := strings.Join(b.arguments[:c.Built], ", "); {
	case !d.isPlusPlus:
		callee = strings.TrimPrefix(callee, "::")
	case c.owner != "": // on the heap, as a class may hold a large table
		b.before = append(b.before, fmt.Sprintf("auto *nb_object = new %s(%s);", c.owner, built))
		b.after = append(b.after, "delete nb_object;")
		callee = "nb_object->" + callee
	}
	called := fmt.Sprintf("%s(%s)", callee, strings.Join(b.arguments[c.Built:], ", "))

	var read string
	switch {
	case c.Void:
		read = called + ";"
	case cStringType.MatchString(c.returns):
		read = fmt.Sprintf("const char *nb_at = (const char *)%s; nb_add(nb_out, nb_at ? nb_at - nb_t->string : -1);", called)
	case strings.HasSuffix(c.returns, "*"):
		read = fmt.Sprintf("__typeof__(%s) nb_items = %[1]s; nb_out->pointer = (void *)nb_items; "+
			"for (size_t nb_i = 0; nb_items && nb_i < %s; nb_i++) nb_add(nb_out, nb_items[nb_i]);",
			called, returnedItems)
	case d.isPlusPlus:
		read = fmt.Sprintf("nb_put(nb_out, %s);", called)
	default:
		read = fmt.Sprintf("nb_add(nb_out, (nb_number)%s);", called)
	}
	return strings.Join(slices.Concat(b.before, []string{read}, b.after), " ")
}
