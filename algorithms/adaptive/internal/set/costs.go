package set

// A Set weighs its choices by these times, in nanoseconds. They are rounded from BenchmarkCosts on a processor with AVX2.
const (
	// confirmNs is for a proposal, with its mispredicted branch.
	confirmNs = 22
	// passNs is for each byte and each filter, mostly for starting on short texts.
	passNs = 0.1

	// A Bloom filter takes so long for a lookup, by the kernel. Each further doubling of its grams past the cache adds missNs.
	gatheredLookupNs, lookupNs, portableLookupNs = 0.55, 1.05, 1.6
	missNs, gramsInCache                         = 0.25, 128 << 10
	// A ShiftTable takes shiftLookupNs for a lookup, and shiftByteNs for each byte besides.
	shiftLookupNs, shiftByteNs = 0.4, 0.06
	// Buckets take so long for each byte of text, each group and each byte of depth. These two were measured with AVX-512 and AVX2.
	wideBucketNs, bucketNs = 0.0022, 0.011
)

// A search counts its credit in units of about this many nanoseconds.
const unitNs = 0.3

// The costs of filtering, in those units.
const (
	callCost       = 30 // of a kernel
	proposalCost   = 64
	entryCost      = 3
	comparisonCost = 24 // and 1 more for so many bytes:
	bytesForOne    = 8
)

// The costs of walking a byte of a long text, in those units.
const (
	flatCost    = 4
	trieCost    = 10
	compactCost = 32
	// aloneCost is for a short text, which is one walk with no others to overlap its waits.
	aloneCost = 8
	// mostForByte is what comparing may cost for a byte, in filters that have no walker behind them.
	mostForByte = 1 << 10
	// unlimited is the income of such filters.
	unlimited = 1 << 14
)

const (
	// startCredit lets a short text have a few matches.
	startCredit = 512
	// Savings past this are lost, so that a calm start does not pay for a long hostile end.
	maxSavings = 256 << 10
)
