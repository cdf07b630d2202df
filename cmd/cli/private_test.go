package cli

import (
	"bytes"
	"encoding/hex"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

// The marker has only letters, so no format escapes it, and no pattern drawn from its repeats lacks a part of it.
const marker = "zqxjkw"

// filesWith returns those that hold the marker, in any letter case or in hex.
func filesWith(t *testing.T, dir string) (found []string) {
	err := filepath.WalkDir(dir, func(path string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() {
			return err
		}
		name, _ := filepath.Rel(dir, path)
		content := bytes.ToLower([]byte(name + read(t, path)))
		if bytes.Contains(content, []byte(marker)) || bytes.Contains(content, []byte(hex.EncodeToString([]byte(marker)))) {
			found = append(found, name)
		}
		return nil
	})
	if err != nil {
		t.Fatal(err)
	}
	return found
}

func TestNoFileOfARunHoldsWhatIsTheUsers(t *testing.T) {
	t.Parallel()
	home, bin := filepath.Join(t.TempDir(), marker), t.TempDir()
	buildBenchstat(t, bin)
	for name, content := range map[string]string{
		"logs-@/app.log": strings.Repeat("@ a @x@@", 30) + "@", "logs-@/.@/hidden": "@", "logs-@/@.zip": "PK\x03\x04", "other-@/app.log": "@",
		"secrets.txt": "@\n@x\né@\n", "absent.txt": strings.ToUpper(marker) + "\n",
		"suite.toml": "[[case]]\nname = 'made'\ntext = 'cycle(\"@\", n)'\npattern = '\"@\"'\nn = 60\n[[case]]\nfile = 'logs-@'\npatterns = ['@']\n",
	} {
		path := filepath.Join(home, strings.ReplaceAll(name, "@", marker))
		os.MkdirAll(filepath.Dir(path), 0o777)
		if err := os.WriteFile(path, []byte(strings.ReplaceAll(content, "@", marker)), 0o666); err != nil {
			t.Fatal(err)
		}
	}

	const wrongOnes = "--algorithms naive,misses-end,blurts --count 1"
	for name, line := range map[string]string{
		"lists": "run --text $H/logs-@/app.log --text $H/other-@/app.log --patterns $H/secrets.txt --pattern a@ --ignore-case --verify-time 0 " + wrongOnes,
		"engines": "run $H/logs-@/app.log @ --algorithms naive --count 1 --verify-time 300ms " +
			"--engine 'a=fake-engine blurt @' --engine 'b=fake-engine @' --engine 'c=$H/@' --engine \"d=fake-engine '@needlebench 1 count-disjoint @'\"",
		"no match":       "run $H/logs-@ --patterns absent.txt --verify-time 0 " + wrongOnes,
		"drawn patterns": "run --text logs-@/app.log --m 16 --verify-time 0 " + wrongOnes,
		"a suite":        "run --suite $H/suite.toml --verify-time 0 " + wrongOnes,
		"a hunt":         "hunt --patterns $H/secrets.txt --algorithms naive --budget 2s",
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			leaks := func(flags string) []string {
				out := filepath.Join(t.TempDir(), marker)
				line := strings.NewReplacer("@needlebench", "@needlebench", "$H", home, "@", marker).Replace(line)
				cmd := exec.Command("sh", "-c", "planted "+line+flags+" --out "+out)
				cmd.Dir, cmd.Env = home, append(os.Environ(), "TMPDIR="+home, "PATH="+bin+string(filepath.ListSeparator)+os.Getenv("PATH"))
				if said, _ := cmd.CombinedOutput(); !bytes.Contains(said, []byte("report.html")) {
					t.Fatalf("%s", said)
				}
				// These two are what a hunt is asked for.
				return slices.DeleteFunc(filesWith(t, out), func(file string) bool { return file == "worst.txt" || file == "patterns.hex" })
			}
			if found := leaks(""); len(found) > 0 {
				t.Errorf("it is in %v", found)
			}
			if name != "a hunt" && !slices.Contains(leaks(" --show-patterns"), "report.html") {
				t.Error("--show-patterns does not show it")
			}
		})
	}
}
