package set

// Credit is counted in units of about this many nanoseconds.
const unitNs = 0.3

// The costs of filtering, in those units.
const (
	callCost       = 30 // of a kernel
	proposalCost   = 64 // mostly a mispredicted branch
	entryCost      = 3
	comparisonCost = 24 // and 1 more for so many bytes:
	bytesForOne    = 8
)

// The costs of walking a byte of a long text.
const (
	flatCost    = 4
	trieCost    = 10
	compactCost = 32
	// A short text adds this, as it is one walk with no others to overlap its waits.
	waitCost = 9
	// mostForByte is what comparing may cost for a byte, in filters that have no walker behind them.
	mostForByte = 1 << 10
	// unlimited is the income of such filters.
	unlimited = 1 << 14
)

const (
	// startCredit lets a short text have a few matches.
	startCredit = 4 << 10
	// Savings past this are lost, so that a calm start does not pay for a long hostile end.
	maxSavings = 256 << 10
)
