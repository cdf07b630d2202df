package results

import (
	"cmp"
	"encoding/json"
	"fmt"
	"math"
	"regexp"
	"strings"

	"golang.org/x/perf/benchfmt"

	"github.com/needlebench/needlebench/bench/benchfile"
)

// A parser turns one file into a Set for each run or machine in it.
type parser struct {
	sets    []*Set
	set     *Set
	machine benchfile.Machine // from the configuration lines
	pkg     string
	run     benchfile.Run
	current benchfile.Case
	// more is the batch that the samples are in, if it is not the first, and inBatch counts them by cell.
	more    *benchfile.More
	inBatch map[*Cell]int
	pending string // a name whose results a log line has pushed further down
	reader  benchfmt.Reader
}

const maxBlocks = 1 << 20

// Damaged is the note for a record that cannot be read.
const Damaged = "a damaged or cut-off line was passed over"

// recordRemains is what shows that a line was a record, though its prefix is damaged.
var recordRemains = regexp.MustCompile(`^# *needl|\{"\w+":`)

var closingLine = regexp.MustCompile(`^(PASS$|FAIL\b|ok\s)`)

func parse(path, text string) ([]*Set, error) {
	p := &parser{}
	for line := range strings.Lines(text) {
		line = strings.TrimSpace(line)
		key, value, _ := strings.Cut(line, ": ")
		switch value = strings.TrimSpace(value); {
		case strings.HasPrefix(line, benchfile.RecordPrefix):
			if err := p.record(line[len(benchfile.RecordPrefix):]); err != nil {
				return nil, fmt.Errorf("%s: %w", path, err)
			}
		case p.run.Format > 0 && p.set.Partial && recordRemains.MatchString(line):
			p.set.addNote(Damaged)
		case strings.HasPrefix(line, "Benchmark") || strings.Contains(line, " ns/op"):
			p.benchmarkLine(line)
		case p.set != nil && closingLine.MatchString(line):
			p.set.HasEnd = true
		case key == "pkg":
			p.pkg = value
			if p.set != nil {
				p.set.HasEnd = false
			}
		case key == "goos":
			p.machine.OS = value
		case key == "goarch":
			p.machine.Arch = value
		case key == "cpu":
			p.machine.CPU = value
		}
	}
	var sets []*Set
	for _, set := range p.sets {
		set.finish()
		if len(set.Cells) > 0 {
			sets = append(sets, set)
		}
	}
	failures := findFailures(text)
	if len(sets) == 0 && len(failures) == 0 {
		return nil, fmt.Errorf("%s holds no benchmark results", path)
	}
	if len(sets) == 0 {
		sets = append(sets, p.open())
	}
	sets[0].Failures, sets[0].CutOff = failures, endsInsideALine(text)
	return sets, nil
}

func (p *parser) begin(machine benchfile.Machine) {
	p.set = &Set{Machine: machine, byKey: map[string]*Cell{}, readingNs: map[benchfile.Name][]float64{}}
	p.run, p.current, p.more = benchfile.Run{}, benchfile.Case{}, nil
	p.sets = append(p.sets, p.set)
}

// open returns the current set. Outside a run of ours, another machine begins a new one.
func (p *parser) open() *Set {
	if p.set == nil || !p.set.Partial && p.set.Machine != p.machine {
		p.begin(p.machine)
	}
	return p.set
}

func (p *parser) record(encoded string) error {
	var r benchfile.Record
	err := json.Unmarshal([]byte(encoded), &r)
	if r.Run != nil {
		if r.Run.Format > benchfile.Format {
			return fmt.Errorf("is in format %d, and this needlebench reads up to format %d", r.Run.Format, benchfile.Format)
		}
		p.begin(r.Run.Machine)
		p.run, p.set.Runs, p.set.Partial = *r.Run, []benchfile.Run{*r.Run}, true
	}
	switch set := p.open(); {
	case err != nil || r == benchfile.Record{}:
		set.addNote(Damaged)
	case r.Algorithm != nil:
		set.addAlgorithm(*r.Algorithm)
	case r.Case != nil:
		p.current = *r.Case
	case r.Cell != nil:
		c := p.cell(r.Cell.Name)
		c.Status, c.Detail, c.NearLimit = r.Cell.Status, r.Cell.Detail, r.Cell.NearLimit
		c.Answer, c.Bytes, c.Draws = r.Cell.Answer, r.Cell.Bytes, r.Cell.Draws
		c.TimedOutIn = timedOutIn(r.Cell, c.IsCompile())
		c.EstimatedNs, c.Adapted, c.Derived = r.Cell.EstimatedNs, r.Cell.Adapted, r.Cell.Derived
		c.OwnStream, c.StreamBytes = r.Cell.OwnStream, r.Cell.StreamBytes
		c.Stall, c.Growth = r.Cell.Stall, r.Cell.Growth
	case r.Draws != nil && positive(r.Draws.Ns...):
		if c := set.byKey[r.Draws.Name]; c != nil && r.Draws.Continues {
			c.DrawNs = append(c.DrawNs, r.Draws.Ns...)
		} else if c != nil {
			c.DrawNs = r.Draws.Ns
		}
	case r.Reading != nil && positive(r.Reading.Ns...):
		if name, ours := benchfile.ParseName(r.Reading.Name); ours {
			set.readingNs[name] = r.Reading.Ns
		}
	case r.Twin != nil && positive(r.Twin.Ns...):
		if c := set.byKey[r.Twin.Name]; c != nil && len(c.Ns) > 0 {
			ratio := math.Log(Median(r.Twin.Ns) / Median(c.Ns))
			set.TwinRatios = append(set.TwinRatios, ratio)
			if !c.IsCompile() {
				set.searchTwins = append(set.searchTwins, ratio)
			}
		}
	case r.More != nil && r.More.FirstBlock > 0 && r.More.FirstBlock < maxBlocks:
		p.more, p.inBatch = r.More, map[*Cell]int{}
	case r.Note != "":
		set.addNote(r.Note)
	case r.Warning != "":
		set.Warnings = appendNew(set.Warnings, r.Warning)
	case r.End:
		set.Partial = false
	}
	return nil
}

func positive(values ...float64) bool {
	for _, value := range values {
		if !(value > 1e-9 && value < 1e18) {
			return false
		}
	}
	return len(values) > 0
}

func (p *parser) cell(benchmark string) *Cell {
	set := p.open()
	if known := set.byKey[benchmark]; known != nil && known.Ours { // spares parsing a name for each of its samples
		return known
	}
	name, ours := benchfile.ParseName(benchmark)
	key := name.String()
	if !ours {
		key = strings.TrimSpace(p.pkg + " " + benchmark)
	}
	if set.byKey[key] == nil {
		fromMemory := name.N > cmp.Or(p.run.CacheBytes, benchfile.AssumedCacheBytes)
		set.byKey[key] = &Cell{
			Key: key, Package: p.pkg, Name: name, Ours: ours, Case: p.current, Status: benchfile.OK, FromMemory: fromMemory,
			Mode: modeOf(p.current.Mode, p.current.IgnoreCase),
		}
		set.Cells = append(set.Cells, set.byKey[key])
	}
	return set.byKey[key]
}
