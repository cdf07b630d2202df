package devtools

import (
	"go/ast"
	"go/parser"
	"go/token"
	"os"
	"runtime"
	"strings"
	"testing"

	"golang.org/x/tools/go/packages"
)

// Checking types from source takes seconds for a platform, where compiling for it takes over a minute.
func TestLongEveryReleasedPlatformTypeChecks(t *testing.T) {
	onlyInTestLong(t)
	goRoot := strings.TrimSpace(run(t, ".", "go", "env", "GOROOT"))
	parse := func(files *token.FileSet, path string, source []byte) (*ast.File, error) {
		file, err := parser.ParseFile(files, path, source, parser.SkipObjectResolution)
		if err == nil && strings.HasPrefix(path, goRoot+string(os.PathSeparator)) {
			dropBodies(file)
		}
		return file, err
	}
	for _, system := range []string{"linux", "darwin", "windows"} {
		for _, arch := range []string{"amd64", "arm64"} {
			if system == runtime.GOOS && arch == runtime.GOARCH {
				continue
			}
			config := &packages.Config{
				Mode: packages.NeedTypes | packages.NeedImports | packages.NeedDeps | packages.NeedModule,
				Dir:  "../..", Tests: true, ParseFile: parse,
				Env: append(os.Environ(), "GOOS="+system, "GOARCH="+arch, "CGO_ENABLED=0"),
			}
			loaded, err := packages.Load(config, "./...")
			if err != nil || len(loaded) == 0 {
				t.Fatalf("%s/%s: loaded %d packages: %v", system, arch, len(loaded), err)
			}
			for p := range packages.Postorder(loaded) {
				for _, problem := range p.Errors {
					// Without its bodies, a package of the standard library has unused imports.
					if p.Module != nil || problem.Kind != packages.TypeError {
						t.Errorf("%s/%s: %v", system, arch, problem)
					}
				}
			}
		}
	}
}

// dropBodies leaves what other packages can see, which is all that is needed of the standard library.
func dropBodies(file *ast.File) {
	for _, declaration := range file.Decls {
		if function, isFunction := declaration.(*ast.FuncDecl); isFunction {
			function.Body = nil
		}
	}
}
