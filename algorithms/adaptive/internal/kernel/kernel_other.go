//go:build purego || !(amd64 || arm64)

package kernel

// Available returns the kernels that this machine can run, least first.
func Available() []Kind { return []Kind{Portable} }

// WideLookup reports whether a vector can index a table of 64 bytes.
func WideLookup() bool { return false }

// Filter tests blocks, as Scan says. The text must hold every probe of those up to s.Last.
func Filter(text []byte, s *Scan) { filterPortable(text, s) }

// Lookups sets a bit in out for each of count grams, a stride apart, that f may
// hold. It may set a few bits past count too. It returns a bit for each word
// that is not zero. A gram that ends past the text may give either answer.
func Lookups(text []byte, f *GramFilter, out []uint64, count int) (summary uint64) {
	return lookupsInTurn(text, f, out, count)
}

// Index is bytes.Index.
func (n *Needle) Index(text []byte) int { return n.indexPortable(text) }

// Buckets is never called here, as only the Portable kernel is available.
func Buckets([]byte, []Group, int, []uint64) uint64 { panic(noAssembly) }

const noAssembly = "kernel: no assembly"

func lookupsWhole([]byte, *GramFilter, []uint64, int) uint64 { panic(noAssembly) }
