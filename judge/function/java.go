package function

import (
	"cmp"
	"context"
	"errors"
	"regexp"
	"strings"
)

var (
	javaPackage = regexp.MustCompile(`(?m)^\s*package\s+[\w.]+\s*;`)
	javaImports = regexp.MustCompile(`\A(\s*(import\s[^;]*)?;)*`)
	javaType    = regexp.MustCompile(`\A\s*(@\w+(\([^)]*\))?\s+|(public|final|abstract|strictfp|sealed)\s+)*(class|interface|enum|record)\s`)
	javaPublic  = regexp.MustCompile(`\bpublic\s+(?:final\s+|abstract\s+)*(?:class|interface|enum|record)\s+(\w+)`)

	javaKinds = map[string]kind{
		"String": stringKind, "CharSequence": stringKind,
		"StringBuilder": stringKind, "char[]": stringKind, "byte[]": stringKind,
		"int": numberKind, "long": numberKind, "Integer": numberKind,
		"int[]": listKind, "List": listKind, "ArrayList": listKind,
	}
)

// completeJava takes the source out of its package, adds the usual imports, and puts bare methods in a class.
// It also returns the name that javac wants for the file.
func completeJava(source string) (name, completed string) {
	if at := javaPackage.FindStringIndex(withoutComments(source)); at != nil {
		source = source[:at[0]] + blanked(source[at[0]:at[1]]) + source[at[1]:]
	}
	code := withoutComments(source)
	if body := len(javaImports.FindString(code)); !javaType.MatchString(code[body:]) {
		return "Solution", usualImports + source[:body] + " class Solution { " + source[body:] + "}\n"
	}
	for _, at := range javaPublic.FindAllStringSubmatchIndex(code, -1) {
		if strings.Count(code[:at[0]], "{") == strings.Count(code[:at[0]], "}") {
			name = code[at[2]:at[3]]
		}
	}
	return cmp.Or(name, "Checked"), usualImports + source
}

const usualImports = "import java.util.*; import java.util.stream.*; import java.io.*; "

func buildJava(ctx context.Context, f *File, source string) error {
	compiler, compilerErr := f.findTool("javac")
	machine, machineErr := f.findTool("java")
	name, completed := completeJava(source)
	err := cmp.Or(compilerErr, machineErr, errors.Join(
		f.writeCopy(name+".java", completed),
		f.write("glue/Needlebench.java", "package needlebench; "+embedded("java/Needlebench.java")),
		f.write("glue/NeedlebenchFunction.java", embedded("NeedlebenchFunction.java"))))
	if err != nil {
		return err
	}
	output, err := f.run(ctx, compiler, "-J-XX:TieredStopAtLevel=1", "-encoding", "UTF-8", "-g", "-parameters", "-nowarn", "-proc:none",
		"-d", "classes", f.copy, "glue/Needlebench.java", "glue/NeedlebenchFunction.java")
	if err != nil {
		return f.doesNotBuild(strings.ReplaceAll(output, usualImports, ""), err)
	}

	// Without the last flag, an exception that is thrown often loses its line.
	f.checked = []string{
		machine, "-XX:+UseSerialGC", "-Xmx768m", "-XX:-UsePerfData", "-XX:-OmitStackTraceInFastThrow",
		"-cp", f.in("classes"), "needlebench.NeedlebenchFunction",
	}
	f.fast = f.checked
	err = f.list(ctx)
	for _, s := range f.signatures {
		for i, p := range s.Params {
			s.Params[i].kind = javaKinds[p.Type]
		}
	}
	return err
}
