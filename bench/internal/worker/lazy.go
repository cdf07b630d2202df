package worker

import "github.com/needlebench/needlebench/algorithms"

// A lazyMatcher puts off part of its compiling until a text needs it. Where a
// case's text does, that part counts as compiling, and not as searching.
type lazyMatcher interface {
	WillBuild() bool
	BuildNow()
}

// finishBuilding reports whether the searches so far call for what was put off, and if so builds it.
func finishBuilding(m algorithms.Matcher) bool {
	lazy, is := m.(lazyMatcher)
	if !is || !lazy.WillBuild() {
		return false
	}
	lazy.BuildNow()
	return true
}

// eager returns the algorithm with nothing put off.
func eager(algorithm algorithms.Algorithm) algorithms.Algorithm {
	compile := algorithm.Compile
	algorithm.Compile = func(patterns [][]byte) (algorithms.Matcher, error) {
		matcher, err := compile(patterns)
		if lazy, is := matcher.(lazyMatcher); is && err == nil {
			lazy.BuildNow()
		}
		return matcher, err
	}
	return algorithm
}
