// Package machine describes the computer that takes the measurements.
package machine

import (
	"bytes"
	"cmp"
	"fmt"
	"math"
	"os"
	"os/exec"
	"runtime"
	"strings"
	"time"

	"github.com/klauspost/cpuid/v2"

	"github.com/needlebench/needlebench/bench/benchfile"
	"github.com/needlebench/needlebench/bench/internal/quiet"
	"github.com/needlebench/needlebench/bench/internal/timed"
)

// Describe fills in what it can find out.
func Describe() benchfile.Machine {
	return benchfile.Machine{
		CPU: cmp.Or(cpuName(), "unknown CPU"), Cores: runtime.NumCPU(),
		OS: runtime.GOOS, Arch: runtime.GOARCH, Go: runtime.Version(), Host: hostMark(),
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

// CachedReading returns the GB/s of just reading a text that is too large for the
// nearer caches, and small enough for the last one.
func CachedReading() float64 {
	const size, tries = 4 << 20, 20
	text := bytes.Repeat([]byte{1}, size)
	fastest := time.Duration(math.MaxInt64)
	for range tries {
		start := quiet.Now()
		timed.Read(text)
		fastest = min(fastest, quiet.Now()-start)
	}
	return math.Round(100*size/float64(max(1, fastest))) / 100
}
