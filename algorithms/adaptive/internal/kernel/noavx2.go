//go:build purego || !amd64

package kernel

// No kernel here has AVX2, so nothing calls these.

func shiftsAVX2(_, _ *byte, _ int, _ *uint64, _ int) uint64 { return 0 }
func fewAVX2(*Few, *byte, int, *FewScan)                    {}
func firstOfFewAVX2(*Few, *byte, int) (int, uint64)         { return 0, 0 }
func signsAVX2(*Signs, *byte, int) int                      { return 0 }
