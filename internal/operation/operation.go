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
	// Gives says in a few words what it is for.
	Gives string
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
	{Name: Contains, Benchmark: "Contains", Gives: "whether any pattern occurs", EndsEarly: true},
	{Name: Find, Benchmark: "Find", Gives: "the leftmost match", EndsEarly: true, NeedsPositions: true},
	{Name: Count, Benchmark: "Count", Gives: "a count of every occurrence, overlapping ones too", NeedsPositions: true},
	{Name: CountDisjoint, Benchmark: "CountDisjoint", Gives: "a count of the matches that do not overlap", NeedsPositions: true, EngineModel: "count"},
	{Name: Which, Benchmark: "Which", Gives: "which patterns occur", EndsEarly: true},
	{Name: All, Benchmark: "All", Gives: "every occurrence with its position, overlapping ones too", NeedsPositions: true, Visits: true},
	{Name: FindAll, Benchmark: "FindAll", Gives: "the position of each match that overlaps no earlier one", NeedsPositions: true, Visits: true},
	{Name: Compile, Benchmark: "Compile", Gives: "building the matcher", EngineModel: "compile"},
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
