// Package operation is the one table of what can be measured.
package operation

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
	// Visits says that it hands its caller every one of its matches.
	Visits bool
	// EngineModel is its name in rebar's protocol, or "" if engines cannot run it.
	EngineModel string
}

// Table has every operation. All but Compile are searches.
var Table = []Row{
	{Name: Contains, Benchmark: "Contains", Job: "asking whether anything matches", EndsEarly: true},
	{Name: Find, Benchmark: "Find", Job: "finding the first match", EndsEarly: true, NeedsPositions: true},
	{Name: Count, Benchmark: "Count", Job: "counting matches, with overlaps", NeedsPositions: true},
	{Name: CountDisjoint, Benchmark: "CountDisjoint", Job: "counting matches", NeedsPositions: true, EngineModel: "count"},
	{Name: Which, Benchmark: "Which", Job: "listing the patterns that occur", EndsEarly: true},
	{Name: All, Benchmark: "All", Job: "positions, with overlaps", NeedsPositions: true, Visits: true},
	{Name: FindAll, Benchmark: "FindAll", Job: "positions of the matches", NeedsPositions: true, Visits: true},
	{Name: Compile, Benchmark: "Compile", Job: "compiling the patterns", EngineModel: "compile"},
}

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
func Named[Name ~string](name Name) Row {
	return Where(func(row Row) bool { return row.Name == string(name) })
}

// Names lists the operations.
func Names() (names []string) {
	for _, row := range Table {
		names = append(names, row.Name)
	}
	return names
}
