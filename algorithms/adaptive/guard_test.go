//go:build unix

package adaptive

import (
	"bytes"
	"fmt"
	"os"
	"testing"
	"unsafe"

	"golang.org/x/sys/unix"
)

// fenced returns readable memory between two pages that fault on any access.
func fenced(t *testing.T) []byte { return fencedPages(t, 2) }

func fencedPages(t *testing.T, pages int) []byte {
	page := os.Getpagesize()
	all, err := unix.Mmap(-1, 0, (pages+2)*page, unix.PROT_NONE, unix.MAP_ANON|unix.MAP_PRIVATE)
	if err == nil {
		t.Cleanup(func() { unix.Munmap(all) })
		err = unix.Mprotect(all[page:(pages+1)*page], unix.PROT_READ|unix.PROT_WRITE)
	}
	if err != nil {
		t.Fatal(err)
	}
	return all[page : (pages+1)*page : (pages+1)*page]
}

func atBothEnds(memory []byte, length int, use func([]byte)) {
	use(memory[:length:length])
	use(memory[len(memory)-length:])
}

func TestStaysInsideItsInput(t *testing.T) {
	textMemory, patternMemory := fenced(t), fenced(t)
	copy(textMemory, bytes.Repeat([]byte("a"), len(textMemory)))
	lengths := []int{2047, 2048, 2111, 2112, 2113, 2400, len(textMemory)}
	for n := range 620 {
		lengths = append(lengths, n)
	}
	eachKernel(t, func(t *testing.T) {
		for _, m := range []int{1, 2, 3, 4, 5, 8, 31, 32, 33, 63, 64, 65, 300, 520} {
			for _, last := range []byte("ab") {
				atBothEnds(patternMemory, m, func(pattern []byte) {
					copy(pattern, textMemory)
					pattern[m-1] = last
					f := compileFor([][]byte{pattern}, false)
					folding := compileFor([][]byte{pattern}, true)
					for _, n := range lengths {
						atBothEnds(textMemory, n, func(text []byte) {
							want := 0
							if last == 'a' {
								want = max(0, n-m+1)
							}
							s, p := unsafe.String(unsafe.SliceData(text), n), unsafe.String(&pattern[0], m)
							if f.Count(text) != want || f.Contains(text) != (want > 0) || Contains(s, p) != (want > 0) || Count(s, p) != (want+m-1)/m ||
								ContainsFold(s, p) != (want > 0) || folding.Count(text) != want {
								t.Fatalf("n=%d m=%d last=%c: wrong answer", n, m, last)
							}
						})
					}
				})
			}
		}
	})
}

// A text of megabytes takes other kernels.
func TestLongTexts(t *testing.T) {
	memory := fencedPages(t, 3<<20/os.Getpagesize())
	pattern := []byte("a needle")
	for _, at := range []int{0, 1<<20 - 3, len(memory) - len(pattern)} {
		copy(memory[at:], pattern)
	}
	eachKernel(t, func(t *testing.T) {
		for m := 1; m <= len(pattern); m++ {
			f := newFinder(pattern[len(pattern)-m:])
			if got, want := f.Count(memory), bytes.Count(memory, f.Pattern); got != want || f.index(memory[8:]) != bytes.Index(memory[8:], f.Pattern) {
				t.Errorf("m=%d: counted %d, want %d", m, got, want)
			}
		}
	})
}

func TestSetsStayInsideTheText(t *testing.T) {
	memory := fenced(t)
	eachKernel(t, func(t *testing.T) {
		for _, k := range []int{2, 100, 3000} {
			for _, m := range []int{3, 4, 5, 8, 16, 40} {
				patterns := make([][]byte, k)
				for i := range patterns {
					patterns[i] = bytes.Repeat([]byte{'a', byte(i), byte(i >> 8), 'z'}, 20)[:m+i%3*min(i/2, 2)]
				}
				s := compileFor(patterns, false)
				for n := m; n < 500; n++ {
					atBothEnds(memory, n, func(text []byte) {
						clear(text)
						if copy(text[n-m:], patterns[1]); s.Count(text) != 1 || !s.Contains(text) || s.Contains(text[:n-1]) && m > 3 || s.Contains(text[n-m+1:]) {
							t.Fatalf("k=%d m=%d n=%d: counted %d, want 1", k, m, n, s.Count(text))
						}
					})
				}
			}
		}
	})
}

func TestSkipsStayInsideTheText(t *testing.T) {
	memory := fenced(t)
	eachKernel(t, func(t *testing.T) {
		for _, patterns := range [][]string{{"Zed", "Quiz"}, {"\u212aiss"}, {"Яма"}} {
			for _, o := range []Options{{}, {Unicode: true}} {
				s, m := MustCompile(patterns, o), len(patterns[0])
				for _, least := range []int{m, len(memory) - 300} {
					for n := least; n <= least+300; n++ {
						atBothEnds(memory, n, func(text []byte) {
							copy(memory, bytes.Repeat([]byte(patterns[0]), len(memory)/m))
							clear(text)
							if copy(text[n-m:], patterns[0]); s.Count(text) != 1 || s.Contains(text[:n-1]) {
								t.Fatalf("%q, %+v, n=%d: counted %d, want 1", patterns, o, n, s.Count(text))
							}
						})
					}
				}
			}
		}
	})
}

// A kernel may read past a text that ends far enough from its page's end, and what it finds there must not count.
func TestWhatLiesAfterATextIsNotPartOfIt(t *testing.T) {
	memory := fenced(t)
	copy(memory, bytes.Repeat([]byte("@a"), len(memory)))
	sets := [][][]byte{{[]byte("@a@")}, {[]byte("@a@"), []byte("@b")}, {[]byte("@a@")}, {[]byte("@a@")}}
	for i := range 3000 {
		sets[2] = append(sets[2], fmt.Append(nil, "@x", i))
		sets[3] = append(sets[3], fmt.Append(nil, "xyz", i))
	}

	eachKernel(t, func(t *testing.T) {
		for _, patterns := range sets {
			for _, fold := range []bool{false, true} {
				matcher := compileFor(patterns, fold)
				for gap := 0; gap < 140; gap += 2 {
					for n := range 140 {
						text := memory[len(memory)-gap-n:][:n]
						if got, want := matcher.Count(text), max(0, n/2-1); got != want || matcher.Contains(text) != (want > 0) {
							t.Fatalf("k=%d, %d bytes that end %d before a page does: counted %d, want %d", len(patterns), n, gap, got, want)
						}
					}
				}
			}
		}
	})
}
