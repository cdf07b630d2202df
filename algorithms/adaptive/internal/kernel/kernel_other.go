//go:build purego || !(amd64 || arm64)

package kernel

import "bytes"

// Available returns the kernels that this machine can run, least first.
func Available() []Kind { return []Kind{Portable} }

func wideLookup() bool { return false }

// Filter tests blocks from s.Pos to s.Last. The text must hold every probe of those blocks.
func Filter(text []byte, s *Scan) Stop { return filterPortable(text, s) }

// IndexShort is bytes.Index for a pattern of 1 to MaxShort bytes, with no set-up.
func IndexShort(text, pattern []byte) int { return bytes.Index(text, pattern) }

// Buckets is never called here, as MaxGroups is 0.
func Buckets([]byte, []Group, []uint64) { panic("kernel: no vector instructions") }
