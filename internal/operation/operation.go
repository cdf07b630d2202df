// Package operation is the one table of what can be measured. To add an operation:
//
//  1. Add its row to Table. Flags, suites, names in bench.txt, engines and the report follow from that.
//  2. Give it a loop in bench/internal/timed, and its right answer in bench/internal/oracle and internal/exam/judge.go.
//  3. If Matcher has no such method, write a function like algorithms.Which, with its
//     interface in internal/trait. Pass it on in the adapters that stand in front of a matcher.
//  4. Call it in algorithms/matchertest/answers.go, and raise protocolVersion in bench/internal/worker.
package operation

import "slices"

// The names of the operations, as flags, suites and JSON spell them.
const (
	Contains      = "contains"
	Find          = "find"
	Count         = "count"
	CountDisjoint = "count-disjoint"
	Which         = "which"
	All           = "all"
	FindAll       = "find-all"
	Compile       = "compile"
)

// A Row says all that other code needs to know about an operation.
type Row struct {
	Name string
	// Benchmark is its name in bench.txt.
	Benchmark string
	// Job names it for a reader who does not know the operations.
	Job string
	// EndsEarly says that it may stop before the end of the text.
	EndsEarly bool
	// NeedsPositions says that a library must know where its matches are.
	NeedsPositions bool
	// Result is what a search gives.
	Result Result
	// RebarModel is its name in rebar's protocol, or "" if that cannot carry it.
	RebarModel string
}

// A Result is a kind of answer.
type Result int

// The results. Compile has none.
const (
	Number     Result = iota + 1 // a count, or 1 or 0
	FirstMatch                   // or that there is none
	Patterns                     // that occur
	Matches                      // each handed to the caller
)

// Table has every operation. All but Compile are searches.
var Table = []Row{
	{Name: Contains, Benchmark: "Contains", Job: "asking whether anything matches", Result: Number, EndsEarly: true},
	{
		Name: Find, Benchmark: "Find", Job: "finding the first match",
		Result: FirstMatch, EndsEarly: true, NeedsPositions: true,
	},
	{Name: Count, Benchmark: "Count", Job: "counting matches, with overlaps", Result: Number, NeedsPositions: true},
	{
		Name: CountDisjoint, Benchmark: "CountDisjoint", Job: "counting matches",
		Result: Number, NeedsPositions: true, RebarModel: "count",
	},
	{Name: Which, Benchmark: "Which", Job: "listing the patterns that occur", Result: Patterns, EndsEarly: true},
	{Name: All, Benchmark: "All", Job: "positions, with overlaps", Result: Matches, NeedsPositions: true},
	{Name: FindAll, Benchmark: "FindAll", Job: "positions of the matches", Result: Matches, NeedsPositions: true},
	{Name: Compile, Benchmark: "Compile", Job: "compiling the patterns", RebarModel: "compile"},
}

// Visits reports whether the operation hands its caller every one of its matches.
func (r Row) Visits() bool { return r.Result == Matches }

// Where returns the first row that passes the test, or the zero Row.
func Where(test func(Row) bool) Row {
	for _, row := range Table {
		if test(row) {
			return row
		}
	}
	return Row{}
}

// Named returns an operation's row, or the zero Row.
func Named(name string) Row {
	return Where(func(row Row) bool { return row.Name == name })
}

// Names lists the operations.
func Names() (names []string) {
	for _, row := range Table {
		names = append(names, row.Name)
	}
	return names
}

// Searches lists the operations besides Compile.
func Searches() []string {
	return slices.DeleteFunc(Names(), func(name string) bool { return name == Compile })
}
