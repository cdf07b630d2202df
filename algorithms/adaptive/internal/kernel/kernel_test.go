package kernel

import (
	"os"
	"regexp"
	"strings"
	"testing"
)

// The generator takes further registers when it runs out, which only a machine with AVX-512 has.
func TestOnlyAVX512KernelsUseItsRegisters(t *testing.T) {
	source, err := os.ReadFile("kernel_amd64.s")
	if err != nil {
		t.Fatal(err)
	}
	register, others := regexp.MustCompile(`\b([XY](1[6-9]|[23]\d)|Z\d+|K\d)\b`), 0
	for _, function := range strings.Split(string(source), "TEXT ·")[1:] {
		name, _, _ := strings.Cut(function, "(")
		if strings.HasSuffix(name, "AVX512") {
			continue
		}
		if others++; register.MatchString(function) {
			t.Errorf("%s uses %s", name, register.FindString(function))
		}
	}
	if others == 0 {
		t.Error("no kernel was checked")
	}
}
