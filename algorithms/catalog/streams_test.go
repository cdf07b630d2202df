package catalog_test

import (
	"flag"
	"iter"
	"runtime"
	"slices"
	"testing"

	"github.com/needlebench/needlebench/algorithms"
	"github.com/needlebench/needlebench/algorithms/catalog"
	"github.com/needlebench/needlebench/internal/trait"
)

var streamMiB = flag.Int("stream-mib", 16, "the size of the generated stream")

// The stream is one block again and again, with a needle across each seam.
func TestAStreamOfAnySizeTakesConstantMemory(t *testing.T) {
	const blockSize, needle, split = 64 << 10, "the needle", 4
	block := slices.Concat([]byte(needle[split:]), make([]byte, blockSize-len(needle)), []byte(needle[:split]))
	blocks := *streamMiB << 20 / blockSize
	heap := func() int {
		var stats runtime.MemStats
		runtime.GC()
		runtime.ReadMemStats(&stats)
		return int(stats.HeapAlloc)
	}

	for _, name := range []string{"kmp-length", "aho-corasick", "strings-index", "adaptive"} {
		algorithm, _ := catalog.Lookup(name)
		matcher, err := algorithm.In(algorithms.Mode{Chunk: blockSize}).Compile([][]byte{[]byte(needle)})
		if err != nil {
			t.Fatal(err)
		}
		var early, late int
		generated := matcher.(trait.Streaming[algorithms.Matcher]).CutBy(func([]byte) iter.Seq[[]byte] {
			return func(feed func([]byte) bool) {
				for fed := 0; fed < blocks && feed(block); fed++ {
					if fed == 1 {
						early = heap()
					}
				}
				late = heap()
			}
		})

		seams := 0
		for match := range algorithms.FindAll(generated, nil) {
			if seams++; match.Start != seams*blockSize-split || match.End != match.Start+len(needle) {
				t.Fatalf("%s: the match on seam %d is %+v", name, seams, match)
			}
		}
		if seams != blocks-1 || late > early+blockSize {
			t.Errorf("%s found %d of %d matches, and the heap went from %d to %d bytes",
				name, seams, blocks-1, early, late)
		}
	}
}

func TestWhoCarriesItsOwnState(t *testing.T) {
	for name, want := range map[string]bool{"kmp-sentinel": true, "aho-corasick": true, "adaptive": true, "horspool": false} {
		algorithm, _ := catalog.Lookup(name)
		in := algorithms.Mode{Chunk: 7, IgnoreCase: true, Longest: true}
		matcher, err := algorithm.In(in).Compile([][]byte{[]byte("a"), []byte("ab")})
		if err != nil || matcher.(trait.Streaming[algorithms.Matcher]).StreamsItself() != want {
			t.Errorf("%s: got %v, want that it streams itself to be %v", name, err, want)
		}
	}
}
