package cli

import (
	"os"
	"runtime"
	"testing"

	"golang.org/x/tools/go/packages"
)

// Checking types from source takes seconds for a platform, where compiling for it takes over a minute.
func TestLongEveryReleasedPlatformTypeChecks(t *testing.T) {
	if testing.Short() {
		t.Skip("make test-long runs this")
	}
	for _, system := range []string{"linux", "darwin", "windows"} {
		for _, arch := range []string{"amd64", "arm64"} {
			if system == runtime.GOOS && arch == runtime.GOARCH {
				continue
			}
			config := &packages.Config{
				Mode: packages.LoadAllSyntax, Dir: "../..", Tests: true,
				Env: append(os.Environ(), "GOOS="+system, "GOARCH="+arch, "CGO_ENABLED=0"),
			}
			loaded, err := packages.Load(config, "./...")
			if err != nil || len(loaded) == 0 {
				t.Fatalf("%s/%s: loaded %d packages: %v", system, arch, len(loaded), err)
			}
			for p := range packages.Postorder(loaded) {
				for _, problem := range p.Errors {
					t.Errorf("%s/%s: %v", system, arch, problem)
				}
			}
		}
	}
}
