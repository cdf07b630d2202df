package results

import (
	"cmp"
	"encoding/json"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strings"

	"golang.org/x/perf/benchfmt"

	"github.com/needlebench/needlebench/bench/benchfile"
)

var usualUnits = []string{
	"ns/op", "sec/op", "MB/s", "B/s", "B/op", "allocs/op",
	benchfile.RetainedUnit, benchfile.PeakUnit, benchfile.CollectionUnit, benchfile.ControlUnit, benchfile.HotOffsetUnit,
}

// Whatever a benchmark prints lands before its name, or between that and its results.
var (
	benchmarkName = regexp.MustCompile(`Benchmark([^a-z\s]\S*)?`)
	timedResults  = regexp.MustCompile(`\d+\s+[\d.e+]+ ns/op.*`)
	logLine       = regexp.MustCompile(`^\S+\.go:\d+: `)
	hasNumbers    = regexp.MustCompile(`^\S+\s+\d+\s+\S`)
)

// benchmarkLine takes a line that has a benchmark's name, its results, or both.
// One that looks like a result and cannot be read is noted.
func (p *parser) benchmarkLine(line string) {
	if logLine.MatchString(line) {
		return
	}
	if strings.HasPrefix(line, "Benchmark") && p.result(line) {
		p.pending = ""
		return
	}
	if name := benchmarkName.FindString(line); name != "" {
		p.pending = name
	}
	timed := timedResults.FindString(line)
	switch {
	case p.pending != "" && timed != "" && p.result(p.pending+" "+timed):
		p.pending = ""
	case strings.Contains(line, " ns/op") || hasNumbers.MatchString(line):
		set, name := p.open(), fmt.Sprintf("the line %.60q", line)
		if p.pending != "" {
			key := strings.TrimSpace(p.pkg + " " + strings.TrimPrefix(p.pending, "Benchmark"))
			if name = fmt.Sprintf("a line of %.200s", key); strings.Contains(line, " ns/op") {
				set.garbled = appendNew(set.garbled[:min(len(set.garbled), maxUnreadable)], key)
			}
		}
		if len(set.Unreadable) < maxUnreadable && !slices.Contains(set.Unreadable, name) {
			set.Unreadable = append(set.Unreadable, name)
		}
	}
}

const maxUnreadable = 100

// result gives benchfmt one line at a time, as a long line would end its reading.
func (p *parser) result(line string) (read bool) {
	p.reader.Reset(strings.NewReader(line), "")
	if !p.reader.Scan() {
		if p.reader.Err() != nil {
			p.open().addNote("a benchmark line longer than 64 KiB was passed over")
		}
		return false
	}
	result, parsed := p.reader.Result().(*benchfmt.Result)
	if !parsed {
		return false
	}
	values := map[string]float64{}
	for _, v := range result.Values {
		values[v.Unit] = v.Value
		if v.OrigUnit != "" {
			values[v.OrigUnit] = v.OrigValue
		}
		if unit, set := cmp.Or(v.OrigUnit, v.Unit), p.open(); !slices.Contains(usualUnits, unit) && !slices.Contains(set.OtherUnits, unit) {
			set.OtherUnits = append(set.OtherUnits, unit)
		}
	}
	ns, given := values["ns/op"]
	if !given {
		ns = values["sec/op"] * 1e9
	}
	if !positive(ns) {
		if name, set := strings.TrimSpace(p.pkg+" "+result.Name.String()), p.open(); !slices.Contains(set.Untimed, name) {
			set.Untimed = append(set.Untimed, name)
		}
		return true
	}
	c := p.cell(result.Name.String())
	p.set.HasEnd = false
	block := len(c.Ns) // where a file names no blocks, each sample is one
	if p.more != nil {
		block = p.more.FirstBlock + p.inBatch[c]
		p.inBatch[c]++
	} else if p.run.Blocks > 0 {
		block %= p.run.Blocks
	}
	c.Ns, c.Block = append(c.Ns, ns), append(c.Block, block)
	if control := values[benchfile.ControlUnit]; positive(control) {
		c.Control, p.set.Control = append(c.Control, control), append(p.set.Control, control)
	}
	if offset, given := values[benchfile.HotOffsetUnit]; given && 0 <= offset && offset < 2*halfLine {
		if c.hotOffsets == nil {
			c.hotOffsets = map[int]int{}
		}
		c.hotOffsets[block] = int(offset)
	}
	if c.Bytes == 0 && c.Answer == nil && positive(values["MB/s"]) {
		c.Bytes = math.Round(values["MB/s"] * ns / 1e3)
	}
	if rate := values["B/s"] / 1e6; !c.Ours && positive(rate) {
		c.MBPerS = append(c.MBPerS, rate)
	}
	for unit, samples := range map[string]*[]float64{
		"B/op": &c.AllocatedBytes, "allocs/op": &c.Allocations,
		benchfile.RetainedUnit: &c.RetainedBytes, benchfile.PeakUnit: &c.PeakBytes, benchfile.CollectionUnit: &c.CollectionNs,
	} {
		if value, given := values[unit]; given && (value == 0 || positive(value)) {
			*samples = append(*samples, value)
		}
	}
	return true
}

var wholeResult = regexp.MustCompile(`^Benchmark\S*\s+\d+(\s+\S+\s+\S+)+$`)

// endsInsideALine is false for a file that only lacks its last newline.
func endsInsideALine(text string) bool {
	last := strings.TrimSpace(text[strings.LastIndex(text, "\n")+1:])
	isStartOf := func(whole string) bool { return last != "" && strings.HasPrefix(whole, last) }
	switch record, isRecord := strings.CutPrefix(last, benchfile.RecordPrefix); {
	case isRecord:
		return !json.Valid([]byte(record))
	case isStartOf("Benchmark") || isStartOf(benchfile.RecordPrefix):
		return true
	case !strings.HasPrefix(last, "Benchmark"):
		return strings.HasPrefix(last, `{"`) // of go test -json, whose whole lines have been unwrapped
	}
	unit := last[strings.LastIndexAny(last, " \t")+1:]
	isCutUnit := func(usual string) bool { return usual != unit && strings.HasPrefix(usual, unit) }
	return !wholeResult.MatchString(last) || slices.ContainsFunc(usualUnits, isCutUnit)
}
