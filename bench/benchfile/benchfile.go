// Package benchfile defines what bench.txt holds besides standard benchmark
// lines. It is all that the writer, package bench, and the reader, package
// report, have in common. docs/formats.md describes the file.
package benchfile

import "github.com/needlebench/needlebench/internal/trait"

// Format is the version of the file that this code writes, and the newest that it reads.
const Format = 1

// RecordPrefix starts each line that holds a Record as JSON. benchstat passes over such lines.
const RecordPrefix = "# needlebench "

// ControlUnit marks, on each sample's line, the time of the fixed control workload beside that sample.
const ControlUnit = "control-ns"

// HotOffsetUnit marks, in a run with a precision, where in a 64-byte line the search's hot function started.
const HotOffsetUnit = "hot-offset-B"

// The units that a compile's line adds: the heap that the matcher keeps, the most
// in use while it was built, and the time of one garbage collection while it is alive.
const RetainedUnit, PeakUnit, CollectionUnit = "retained-B", "peak-B", "gc-ns"

// DefaultBaseline is the contestant that ratios are against unless a Run names another.
const DefaultBaseline = "strings-index"

// AssumedCacheBytes stands for a last-level cache of unknown size. Few are larger.
const AssumedCacheBytes = 128 << 20

// A Record has one of its fields set.
type Record struct {
	Run       *Run       `json:"run,omitempty"`
	Algorithm *Algorithm `json:"algorithm,omitempty"`
	Case      *Case      `json:"case,omitempty"`
	Cell      *Cell      `json:"cell,omitempty"`
	// Twin is one cell measured again by a second process, to show the noise.
	Twin *Timings `json:"twin,omitempty"`
	// Draws is a cell's time on each of its draws, in order.
	Draws *Timings `json:"draws,omitempty"`
	// Reading is the time of just reading a case's text. Its name has no algorithm.
	Reading *Timings `json:"reading,omitempty"`
	// More opens a further batch of blocks, for some of the cells that came before.
	More *More  `json:"more,omitempty"`
	Note string `json:"note,omitempty"`
	// Warning says why the input may not be what its owner meant.
	Warning string `json:"warning,omitempty"`
	// End closes a run that was not cut short.
	End bool `json:"end,omitempty"`
}

// A Run opens the file.
type Run struct {
	Format  int     `json:"format"`
	Version string  `json:"version"`
	Started string  `json:"started"`
	Machine Machine `json:"machine"`
	Seed    uint64  `json:"seed"`
	Shard   string  `json:"shard,omitempty"`
	// Blocks is how many processes took each cell's samples, in turn. Two blocks
	// also differ in their layout and their draws, where there are several.
	Blocks int `json:"blocks,omitempty"`
	// Layouts is how many link orders there were.
	Layouts int `json:"layouts,omitempty"`
	// CacheBytes is the size of the last-level cache.
	CacheBytes int `json:"cache_bytes,omitempty"`
	// CachedReading is the GB/s of just reading a text that fits in that cache.
	CachedReading float64 `json:"cached_reading,omitempty"`
	// Pair is the same in the two files of one interleaved run, and in no others.
	Pair string `json:"pair,omitempty"`
	// Precision is the margin that the run was asked to reach, as a fraction.
	Precision float64 `json:"precision,omitempty"`
	// Baseline is the contestant that ratios are against, if the user chose one.
	Baseline string `json:"baseline,omitempty"`
	// Command is the one that made the run, quoted for a shell.
	Command string `json:"command,omitempty"`
}

// More says which blocks the samples that follow it are in: each cell's first
// sample in FirstBlock, and so on. They have draws and layouts of their own.
type More struct {
	FirstBlock int `json:"first_block"`
}

// A Machine is where a run took place.
type Machine struct {
	CPU   string `json:"cpu"`
	Cores int    `json:"cores"`
	OS    string `json:"os"`
	Arch  string `json:"arch"`
	Go    string `json:"go"`
	Host  string `json:"host"` // a keyed hash, which tells hosts apart without naming them
}

// An Algorithm describes a contestant.
type Algorithm struct {
	Name         string `json:"name"`
	Summary      string `json:"summary,omitempty"`
	Bounds       string `json:"bounds,omitempty"`
	Variant      string `json:"variant,omitempty"`
	ContainsOnly bool   `json:"contains_only,omitempty"`
	Style        int    `json:"style"` // chooses its colour and marker
	// Native has the options of a mode for which it needs no help, written as a Case's Mode is.
	Native string `json:"native,omitempty"`
	// FoldsItself stands for ignore-case among them, in files of earlier releases.
	FoldsItself bool `json:"folds_itself,omitempty"`
	// Scope says where a variant is measured.
	Scope trait.Scope `json:"scope,omitzero"`
	// Import is the Go package that has it.
	Import string `json:"import,omitempty"`
	// Own says that the user entered it.
	Own bool `json:"own,omitempty"`
	// Fault is what verify found wrong with it before the run.
	Fault string `json:"fault,omitempty"`
}

// A Case describes the workload of the cells that follow it.
type Case struct {
	Kind  string `json:"kind"`
	About string `json:"about,omitempty"`
	Hash  string `json:"hash"`
	// TimeoutNs is the limit on one call.
	TimeoutNs int64 `json:"timeout_ns"`
	// Mode has the case's flags, as in "words, chunk=1500": with no dashes before them, and ", " between them.
	Mode string `json:"mode,omitempty"`
	// IgnoreCase stands for ignore-case among them, in files of earlier releases.
	IgnoreCase bool `json:"ignore_case,omitempty"`
	// NoMatch says that none of the user's patterns occurs, and Cause what seems to be why.
	NoMatch bool   `json:"no_match,omitempty"`
	Cause   string `json:"cause,omitempty"`
	// ByLines says that each line is a haystack.
	ByLines bool `json:"by_lines,omitempty"`
	// Found is set for a search of the user's own text.
	Found *Found `json:"found,omitempty"`
}

// Found is what a case's text holds, for its first draw.
type Found struct {
	Lines int `json:"lines"`
	// Files is how many a folder's text is made of.
	Files int `json:"files,omitempty"`
	// InRecords says that some or all of those are the records of FASTA.
	InRecords bool `json:"in_records,omitempty"`
	// Drawn says that the patterns were drawn, from the text or from a list.
	Drawn bool `json:"drawn,omitempty"`
	// Matching is how many haystacks, which are lines or else files, have a match.
	Matching int `json:"matching"`
	// Matches do not overlap. Occurrences also counts those that do.
	Matches     int `json:"matches"`
	Occurrences int `json:"occurrences"`
	// Commonest has the patterns that occur most, in that order.
	Commonest []PatternCount `json:"commonest,omitempty"`
}

// A PatternCount says where a pattern stands in its list, or if the user asked for that, quotes it.
type PatternCount struct {
	Pattern     string `json:"pattern"`
	Occurrences int    `json:"occurrences"`
}

// A Status is how a cell ended.
type Status string

// The statuses. Only an OK cell has a timing.
const (
	OK          Status = "ok"
	Wrong       Status = "wrong"
	Timeout     Status = "timeout"
	OutOfMemory Status = "out-of-memory"
	Crashed     Status = "crashed"
	Unsupported Status = "unsupported"
	// Estimated is a contestant so far behind on the start of the text that it was not measured.
	Estimated Status = "estimated"
)

// Where a cell can time out.
const InCompile, InSearch = "compile", "search"

// IsFinding reports whether the status shows a fault, and not just a limit.
func (s Status) IsFinding() bool { return s == Wrong || s == Crashed }

// A Cell comes before its samples. If the cell fails later, a second one follows and holds.
type Cell struct {
	Name   string `json:"name"`
	Status Status `json:"status"`
	Answer *int   `json:"answer,omitempty"`
	// Bytes is how much text one operation had to pass.
	Bytes float64 `json:"bytes,omitempty"`
	// NearLimit says that one of its calls took over half of the time limit.
	NearLimit bool   `json:"near_limit,omitempty"`
	Detail    string `json:"detail,omitempty"`
	// TimedOutIn is InCompile or InSearch, for a cell of that status.
	TimedOutIn string `json:"timed_out_in,omitempty"`
	// Draws is how many choices of patterns it times, and Texts how many texts each of them goes through.
	Draws int `json:"draws,omitempty"`
	Texts int `json:"texts,omitempty"`
	// EstimatedNs is the time of one operation, for a cell of that status.
	EstimatedNs float64 `json:"estimated_ns,omitempty"`
	// Derived says that our adapter made the operation of the library's list of matches.
	Derived bool `json:"derived,omitempty"`
	// Adapted says that our adapter did work which the library has no call for.
	Adapted bool `json:"adapted,omitempty"`
	// OwnStream says that it took a stream by itself, with no overlap of our adapter's.
	OwnStream bool `json:"own_stream,omitempty"`
	// StreamBytes is the heap that one open stream keeps.
	StreamBytes uint64 `json:"stream_bytes,omitempty"`
	// Stall and Growth are set if a fresh matcher's searches showed one.
	Stall  *Stall  `json:"stall,omitempty"`
	Growth *Growth `json:"growth,omitempty"`
}

// A Stall is a call that took far longer than the same call did later, on each of several fresh matchers.
type Stall struct {
	Call    int   `json:"call"` // counted from 1
	Ns      int64 `json:"ns"`
	LaterNs int64 `json:"later_ns"`
}

// A Growth is the heap that a matcher keeps after compiling, and after its searches.
type Growth struct {
	CompiledBytes uint64 `json:"compiled_bytes"`
	SearchedBytes uint64 `json:"searched_bytes"`
}

// Timings are samples that belong with a cell but are not results.
type Timings struct {
	Name string    `json:"name"`
	Ns   []float64 `json:"ns"`
	// Continues says that they follow those of the record before, which would have been too long a line.
	Continues bool `json:"continues,omitempty"`
}
