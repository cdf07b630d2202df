package bench

import (
	"encoding/json"
	"fmt"
	"io"
	"math"
	"strconv"

	"github.com/needlebench/needlebench/bench/benchfile"
	"github.com/needlebench/needlebench/corpus"
)

// An output writes whole lines, unbuffered, and remembers the first error.
type output struct {
	io.Writer
	err error
}

func (o *output) line(text string) {
	if o.err == nil {
		if _, err := io.WriteString(o, text+"\n"); err != nil {
			o.err = fmt.Errorf("cannot save the results: %w", err)
		}
	}
}

func (o *output) record(r benchfile.Record) {
	encoded, _ := json.Marshal(r) // plain data cannot fail
	o.line(benchfile.RecordPrefix + string(encoded))
}

// header keeps whatever differs between runs out of the configuration lines,
// as benchstat compares only files in which those agree.
func (o *output) header(r benchfile.Run) {
	o.line(fmt.Sprintf("goos: %s\ngoarch: %s\npkg: github.com/needlebench/needlebench/bench\ncpu: %s", r.Machine.OS, r.Machine.Arch, r.Machine.CPU))
	o.record(benchfile.Record{Run: &r})
}

func (o *output) sample(c *cell, s sample) {
	text := fmt.Sprintf("Benchmark%s %d %s ns/op", c.Name, s.Units, formatNumber(s.ns))
	if c.Bytes > 0 {
		text += fmt.Sprintf(" %s MB/s", formatNumber(c.Bytes/s.ns*1e3))
	}
	if !c.contestant.isEngine() {
		text += fmt.Sprintf(" %d B/op %d allocs/op", s.AllocatedBytes, s.Allocations)
		if c.op == corpus.Compile {
			text += fmt.Sprintf(" %d retained-B", s.RetainedBytes)
		}
	}
	o.line(fmt.Sprintf("%s %.0f %s", text, s.Control, benchfile.ControlUnit))
}

// timings keeps as many digits as a benchmark line does.
func timings(name string, ns []float64) *benchfile.Timings {
	t := &benchfile.Timings{Name: name}
	for _, value := range ns {
		rounded, _ := strconv.ParseFloat(formatNumber(value), 64) // it was just a number
		t.Ns = append(t.Ns, rounded)
	}
	return t
}

// formatNumber keeps at least four significant digits.
func formatNumber(x float64) string {
	return strconv.FormatFloat(x, 'f', max(0, 3-int(math.Floor(math.Log10(x)))), 64)
}
