package function

import (
	"cmp"
	"context"
	"errors"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
)

var (
	javaPackage = regexp.MustCompile(`(?m)^\s*package\s+([\w.]+)\s*;`)
	javaHeading = regexp.MustCompile(`\A(\s*((import|package)\s[^;]*)?;)*`)
	javaType    = regexp.MustCompile(`\b(?:class|interface|enum|record)\s+(\w+)`)
	javaNoise   = regexp.MustCompile(`\bjava\.(lang|util)\.|\? extends `)
)

const usualImports = " import java.util.*; import java.util.stream.*; import java.io.*; "

// completeJava adds the usual imports, and puts bare methods in a class. It makes no class public, as the file's name then does not matter.
func completeJava(source string) string {
	lines, hasBareMembers := strings.Split(source, "\n"), false
	pieces := java.pieces(source)
	for _, p := range pieces {
		hasBareMembers = hasBareMembers || p.name != "" && !typeHead.MatchString(p.code)
	}
	code := strings.Split(java.code(source), "\n")
	for _, p := range pieces {
		for line := p.first - 1; line < p.last && typeHead.MatchString(p.code); line++ {
			if at := javaType.FindStringIndex(code[line]); at != nil {
				modifiers := strings.NewReplacer("public ", "", "private ", "", "static ", "").Replace(lines[line][:at[0]])
				if hasBareMembers {
					modifiers += "static "
				}
				lines[line] = modifiers + lines[line][at[0]:]
				break
			}
		}
	}
	source = strings.ReplaceAll(strings.Join(lines, "\n"), "System.exit(", "needlebench.Caller.exit(")
	body := len(javaHeading.FindString(java.code(source)))
	if !hasBareMembers {
		return source[:body] + usualImports + source[body:]
	}
	name := "Solution"
	if wordsOf(source)[name] {
		name = "Snippet"
	}
	return source[:body] + usualImports + "class " + name + " { " + source[body:] + "}\n"
}

func javaTypesIn(source string) (types []string) {
	for _, found := range javaType.FindAllStringSubmatch(java.code(source), -1) {
		types = append(types, found[1])
	}
	return types
}

// javaNeighbours copies the sources beside the file that have the classes which it uses, directly or not.
func (f *File) javaNeighbours(source string) (paths []string, err error) {
	siblings, used, have := f.siblings(), wordsOf(java.code(source)), javaTypesIn(source)
	ownPackage := javaPackage.FindString(java.code(source))
	for before := -1; before != len(paths); {
		before = len(paths)
		for _, name := range slices.Sorted(maps.Keys(siblings)) {
			text := siblings[name]
			isNeeded := func(p piece) bool {
				class := typeHead.FindStringSubmatch(p.code)
				return class != nil && used[class[1]] && !slices.Contains(have, class[1]) && (siblings[class[1]+".java"] == "" || name == class[1]+".java")
			}
			if strings.TrimSpace(javaPackage.FindString(java.code(text))) == strings.TrimSpace(ownPackage) && slices.ContainsFunc(java.pieces(text), isNeeded) {
				have, paths = append(have, javaTypesIn(text)...), append(paths, f.in("beside/"+name))
				maps.Copy(used, wordsOf(java.code(text)))
				err = errors.Join(err, f.write("beside/"+name, completeJava(text)))
			}
		}
	}
	return paths, err
}

// javaRoot returns the folder from which other packages are imported, if the file lies where its package says.
func (f *File) javaRoot(source string) string {
	if found := javaPackage.FindStringSubmatch(java.code(source)); found != nil {
		if root, isThere := strings.CutSuffix(f.folder(), filepath.FromSlash("/"+strings.ReplaceAll(found[1], ".", "/"))); isThere {
			return root
		}
	}
	return f.in(scratch)
}

func buildJava(ctx context.Context, f *File, source string) error {
	compiler, compilerErr := f.findTool("javac")
	machine, machineErr := f.findTool("java")
	err := cmp.Or(compilerErr, machineErr, f.unpack("Caller.java", "glue/Caller.java"), os.Mkdir(f.in("classes"), 0o777))
	if err != nil {
		return err
	}
	if real, err := filepath.EvalSymlinks(compiler); err == nil { // the java on the PATH may be older
		machine = cmp.Or(lookPath(filepath.Join(filepath.Dir(real), "java")), machine)
	}
	var completed string
	err = f.buildRepairing(source, func(source string) error {
		completed = completeJava(source)
		f.signatures = parseC(java, completed)
		beside, err := f.javaNeighbours(source)
		if err = errors.Join(err, f.writeCopy("Checked.java", completed)); err != nil {
			return err
		}
		_, err = f.run(ctx, f.dir, append([]string{
			compiler, "-J-XX:TieredStopAtLevel=1", "-J-XX:+UseSerialGC", "-J-Duser.language=en", "-encoding", "UTF-8", "-g", "-parameters", "-nowarn", "-proc:none",
			"-sourcepath", f.javaRoot(source), "-d", "classes", f.copy, "glue/Caller.java",
		}, beside...)...)
		if said, isSaid := errors.AsType[toolError](err); isSaid {
			return toolError(strings.ReplaceAll(string(said), usualImports, ""))
		}
		return err
	})
	if err != nil {
		return err
	}

	// The user's classes stay off the class path, so that a program can be given fresh ones.
	err = errors.Join(os.Mkdir(f.in("glue/classes"), 0o777), os.Rename(f.in("classes/needlebench"), f.in("glue/classes/needlebench")))
	// Without the last flag, an exception that is thrown often loses its line.
	f.checked = f.launcher(machine, "-XX:+UseSerialGC", "-Xmx768m", "-XX:-UsePerfData", "-XX:-OmitStackTraceInFastThrow",
		"-cp", f.in("glue/classes"), "needlebench.Caller", f.in("classes"), strings.Join(javaTypesIn(completed), ","), f.copy, f.folder())
	return err
}

func lookPath(program string) string {
	found, _ := exec.LookPath(program)
	return found
}

// placeJava gives the methods that the caller has listed the lines on which the source has them.
func placeJava(listed, parsed []*signature) {
	isTaken := map[*signature]bool{}
	for _, s := range listed {
		s.Returns = javaNoise.ReplaceAllString(s.Returns, "")
		for i, p := range s.Params {
			s.Params[i].Type = javaNoise.ReplaceAllString(p.Type, "")
		}
		for _, isExact := range []bool{true, false} {
			at := slices.IndexFunc(parsed, func(p *signature) bool {
				return !isTaken[p] && p.lines.first > 0 && p.isNamed(s.Name) && slices.EqualFunc(p.Params, s.Params, func(a, b param) bool {
					return a.Name == b.Name && (!isExact || strings.HasSuffix(a.Type, "*") == strings.HasSuffix(b.Type, "]") || a.Type == b.Type)
				})
			})
			if at >= 0 && s.Line == 0 {
				s.Line, s.lines, isTaken[parsed[at]] = parsed[at].Line, parsed[at].lines, true
			}
		}
	}
}
