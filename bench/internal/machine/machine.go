// Package machine describes the computer that takes the measurements.
package machine

import (
	"cmp"
	"crypto/sha256"
	"fmt"
	"os"
	"os/exec"
	"runtime"
	"strings"

	"github.com/klauspost/cpuid/v2"

	"github.com/needlebench/needlebench/bench/benchfile"
)

// Describe fills in what it can find out.
func Describe() benchfile.Machine {
	host, _ := os.Hostname()
	hash := sha256.Sum256([]byte(host))
	return benchfile.Machine{
		CPU: cmp.Or(cpuName(), "unknown CPU"), Cores: runtime.NumCPU(),
		OS: runtime.GOOS, Arch: runtime.GOARCH, Go: runtime.Version(), Host: fmt.Sprintf("%x", hash[:4]),
	}
}

// CacheBytes returns the size of the last-level cache.
func CacheBytes() int {
	if size := cpuid.CPU.Cache.L3; size > 0 {
		return size
	}
	return benchfile.AssumedCacheBytes
}

func cpuName() string {
	switch runtime.GOOS {
	case "darwin":
		name, _ := exec.Command("/usr/sbin/sysctl", "-n", "machdep.cpu.brand_string").Output()
		return strings.TrimSpace(string(name))
	case "windows":
		return os.Getenv("PROCESSOR_IDENTIFIER")
	}
	info, _ := os.ReadFile("/proc/cpuinfo")
	fields := map[string]string{}
	for line := range strings.Lines(string(info)) {
		key, value, _ := strings.Cut(line, ":")
		fields[strings.TrimSpace(key)] = strings.TrimSpace(value)
	}
	// Virtual machines give one name to several generations of processor.
	if family := fields["cpu family"]; family != "" {
		return fmt.Sprintf("%s (family %s, model %s)", fields["model name"], family, fields["model"])
	}
	if part := fields["CPU part"]; part != "" {
		return fmt.Sprintf("ARM implementer %s, part %s", fields["CPU implementer"], part)
	}
	return fields["model name"]
}
