package bench

import (
	"encoding/json"
	"fmt"
	"io"

	"github.com/needlebench/needlebench/bench/benchfile"
	"github.com/needlebench/needlebench/internal/names"
	"github.com/needlebench/needlebench/internal/operation"
	"github.com/needlebench/needlebench/internal/units"
)

// An output takes a program's results, in the full or the public form of each private.Text.
type output struct {
	io.Writer
	isFull bool
}

func (c Config) outputs(file io.Writer) []output {
	all := []output{{Writer: file, isFull: c.ShowPrivate}}
	if c.Private != nil {
		all = append(all, output{Writer: c.Private, isFull: true})
	}
	return all
}

// writeTo is not buffered, so that a run which is cut short keeps what it has measured.
func (p *program) writeTo(out output, line string) {
	if p.err == nil {
		if _, err := io.WriteString(out, line+"\n"); err != nil {
			p.fail(fmt.Errorf("cannot save the results: %w", err))
		}
	}
}

func (p *program) writeLine(line string) {
	for _, out := range p.outputs {
		p.writeTo(out, line)
	}
}

// write is for a record that holds nothing of the user's.
func (p *program) write(r benchfile.Record) {
	p.writeEither(func(bool) benchfile.Record { return r })
}

// writeEither leaves out a form that is empty.
func (p *program) writeEither(record func(isFull bool) benchfile.Record) {
	for _, out := range p.outputs {
		if r := record(out.isFull); r != (benchfile.Record{}) {
			encoded, _ := json.Marshal(r) // plain data cannot fail
			p.writeTo(out, benchfile.RecordPrefix+string(encoded))
		}
	}
}

func (c *cell) write() {
	c.contestant.writeEither(func(isFull bool) benchfile.Record {
		stored := c.Cell
		stored.Detail = c.detail.Form(isFull)
		return benchfile.Record{Cell: &stored}
	})
}

// benchstat gives up at a line of 64 KiB, so no record may grow with its input.

func (p *program) writeDraws(name string, ns []float64) {
	const mostInLine = 2000
	for first := 0; first < len(ns); first += mostInLine {
		some := timings(name, ns[first:min(len(ns), first+mostInLine)])
		some.Continues = first > 0
		p.write(benchfile.Record{Draws: some})
	}
}

func shortened(text string) string {
	if start := fmt.Sprintf("%.1000s", text); len(start) < len(text) {
		return start + "…"
	}
	return text
}

// writeHeader keeps whatever differs between runs out of the configuration lines,
// as benchstat compares only files in which those agree.
func (p *program) writeHeader(r benchfile.Run) {
	p.writeLine(fmt.Sprintf("goos: %s\ngoarch: %s\npkg: github.com/needlebench/needlebench/bench\ncpu: %s", r.Machine.OS, r.Machine.Arch, r.Machine.CPU))
	p.write(benchfile.Record{Run: &r})
}

func (c *cell) writeSample(s sample) {
	text := fmt.Sprintf("Benchmark%s %d %s ns/op", c.Name, s.Units, units.Digits(s.ns, digits))
	if c.Bytes > 0 {
		text += fmt.Sprintf(" %s MB/s", units.Digits(c.Bytes/s.ns*1e3, digits))
	}
	if !c.contestant.isEngine() {
		text += fmt.Sprintf(" %d B/op %d allocs/op", s.AllocatedBytes, s.Allocations)
		if c.op == operation.Compile {
			text += fmt.Sprintf(" %d %s %d %s %d %s", c.checked.RetainedBytes, benchfile.RetainedUnit,
				c.checked.PeakBytes, benchfile.PeakUnit, c.checked.Collection, benchfile.CollectionUnit)
		}
	}
	if s.HotOffset != nil {
		text += fmt.Sprintf(" %d %s", *s.HotOffset, benchfile.HotOffsetUnit)
	}
	c.contestant.writeLine(fmt.Sprintf("%s %.0f %s", text, s.Control, benchfile.ControlUnit))
}

// digits is how many are kept of each time.
const digits = 5

func timings(name string, ns []float64) *benchfile.Timings {
	return &benchfile.Timings{Name: name, Ns: names.Of(ns, func(x float64) float64 { return units.Round(x, digits) })}
}
