package link

import (
	"debug/buildinfo"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"runtime/debug"
	"slices"
	"strings"
	"testing"
)

func writeModule(t *testing.T, dir, source string) {
	t.Helper()
	for name, content := range map[string]string{"go.mod": "module tiny\n", "main.go": source} {
		if err := os.WriteFile(filepath.Join(dir, name), []byte(content), 0o666); err != nil {
			t.Fatal(err)
		}
	}
}

const printsAddress = "package main\n\nfunc main() { println(main, \"one\") }\n"

func TestFolderLinksInDifferentOrders(t *testing.T) {
	dir := t.TempDir()
	writeModule(t, dir, printsAddress)
	layouts, err := Folder(t.Context(), dir, 3, 1)
	if err != nil {
		t.Fatal(err)
	}
	distinct := map[string]bool{}
	for _, path := range layouts.Executables {
		if out, err := exec.Command(path).CombinedOutput(); err != nil || !strings.Contains(string(out), "one") {
			t.Fatalf("%s: %v: %s", path, err, out)
		}
		code, err := codeAndData(path)
		if err != nil {
			t.Fatal(err)
		}
		const pastBuildID = 256
		distinct[string(code[pastBuildID:64<<10])] = true
	}
	if len(distinct) != 3 {
		t.Errorf("%d distinct layouts, want 3", len(distinct))
	}
	layouts.Remove()
	if _, err := os.Stat(layouts.dir); err == nil {
		t.Error("the layouts were left behind")
	}
}

func TestFolderSaysWhyItCannotBuild(t *testing.T) {
	for source, want := range map[string]string{
		"package library\n":                      "neither a main package",
		"package main\nfunc main() { oops() }\n": "undefined: oops",
	} {
		dir := t.TempDir()
		writeModule(t, dir, source)
		if _, err := Folder(t.Context(), dir, 2, 1); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestSameProgram(t *testing.T) { testSameProgram(t, runtime.GOOS) }

// Other systems' executables can be compared here, though they cannot run.
func TestLongSameProgramOnOtherSystems(t *testing.T) {
	if testing.Short() {
		t.Skip("make test-long runs this")
	}
	testSameProgram(t, "darwin", "windows")
}

func testSameProgram(t *testing.T, systems ...string) {
	for _, system := range systems {
		dir := t.TempDir()
		b := build{dir: dir, pkg: ".", env: []string{"GOOS=" + system, "CGO_ENABLED=0"}}
		original, rebuilt := filepath.Join(dir, "original"), filepath.Join(dir, "rebuilt")
		source := "package main\n\nimport \"runtime/debug\"\n\nfunc main() { debug.ReadBuildInfo(); println(\"one\") }\n"
		writeModule(t, dir, source)
		if err := b.run(t.Context(), original, ""); err != nil {
			t.Fatal(err)
		}
		info, err := buildinfo.ReadFile(original)
		if err != nil {
			t.Fatal(err)
		}
		for word, want := range map[string]bool{"one": true, "two": false} {
			writeModule(t, dir, strings.Replace(source, "one", word, 1))
			if got, err := b.makes(t.Context(), original, *info, rebuilt); err != nil || got != want {
				t.Errorf("%s, printing %q: same = %v, %v; want %v", system, word, got, err, want)
			}
		}
	}
}

func TestReplay(t *testing.T) {
	b := replay(&debug.BuildInfo{Settings: []debug.BuildSetting{
		{Key: "-buildmode", Value: "exe"}, {Key: "-ldflags", Value: "-randlayout=3"}, {Key: "-tags", Value: "purego"},
		{Key: "DefaultGODEBUG", Value: "x=1"}, {Key: "GOAMD64", Value: "v3"}, {Key: "vcs.modified", Value: "true"},
	}})
	if b.ldflags != "-randlayout=3" || !slices.Equal(b.flags, []string{"-tags=purego"}) || !slices.Equal(b.env, []string{"GOAMD64=v3"}) {
		t.Errorf("got %+v", b)
	}
}

func TestLongTrimpathHidesTheLdflags(t *testing.T) {
	if testing.Short() {
		t.Skip("make test-long runs this")
	}
	dir := t.TempDir()
	const module = "github.com/needlebench/needlebench"
	os.MkdirAll(filepath.Join(dir, "cmd", "cli"), 0o777)
	for name, content := range map[string]string{
		"go.mod":         "module " + module + "\n",
		"cmd/cli/cli.go": "package cli\n\nvar version, other string\n\nfunc Main() { println(version, other) }\n",
		"main.go":        "package main\n\nimport \"" + module + "/cmd/cli\"\n\nfunc main() { cli.Main() }\n",
	} {
		if err := os.WriteFile(filepath.Join(dir, name), []byte(content), 0o666); err != nil {
			t.Fatal(err)
		}
	}

	for ldflags, want := range map[string]string{"-s -w": "", releaseLdflags + "v1.2": "", "-X " + module + "/cmd/cli.other=x": "hides any -ldflags"} {
		program := filepath.Join(dir, "program")
		if err := (build{dir: dir, pkg: ".", flags: []string{"-trimpath"}}).run(t.Context(), program, ldflags); err != nil {
			t.Fatal(err)
		}
		info, err := buildinfo.ReadFile(program)
		if err != nil {
			t.Fatal(err)
		}
		b := replay(info)
		b.dir, b.pkg = dir, "."
		if err := b.findLdflags(t.Context(), program, *info, "v1.2", filepath.Join(dir, "rebuilt")); (err == nil) != (want == "") || !strings.Contains(fmt.Sprint(err), want) {
			t.Errorf("built with %s: got %v, want %q", ldflags, err, want)
		}
	}
}
