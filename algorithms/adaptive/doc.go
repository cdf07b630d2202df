// Package adaptive searches for one pattern or a million, at vector speed on real text and in linear time on any.
//
//	secrets := adaptive.MustCompile([]string{"hunter2", "hunter22"}, adaptive.Options{})
//	found := secrets.ContainsString(line)
//	clean := secrets.ReplaceString(line, func(adaptive.Match) string { return "***" })
//
//	at := adaptive.Index(text, "needle") // as strings.Index, with nothing to compile
//
// Replacing leaves no byte of any occurrence, even where two overlap. A [Replacer] rewrites text as a strings.Replacer does.
//
// [Compile] builds all that a search of a whole text needs, so none stalls or allocates. Only the first stream may
// build more. Any number of goroutines may share a [Set]; searches that overlap in time draw their memory from a sync.Pool.
//
// It uses no cgo. It picks AVX-512, AVX2, NEON or portable code at run time; the
// environment variable NEEDLEBENCH_KERNEL forces a lesser one, and the build tag
// purego leaves out the assembly.
//
// In needlebench's manual, docs/adaptive.md has its speed and its bounds, and docs/adaptive-design.md says how it works.
package adaptive
