package adaptive

import (
	"github.com/needlebench/needlebench/algorithms/adaptive/internal/kernel"
	"github.com/needlebench/needlebench/internal/ascii"
)

// IndexFold is Index, ignoring the case of the ASCII letters A to Z. It folds
// nothing else, unlike strings.EqualFold: É is not é, and the Kelvin sign is not k.
// It allocates only for a substr of over 64 bytes, and never copies s.
func IndexFold(s, substr string) int {
	m, from := len(substr), 0
	switch {
	case m == 0:
		return 0
	case m > len(s):
		return -1
	case m <= kernel.MaxShort:
		if len(s) < oneShotReach+m {
			return kernel.IndexShort(view(s), view(substr), true)
		}
		if at := kernel.IndexShort(view(s[:oneShotReach+m-1]), view(substr), true); at >= 0 {
			return at
		}
		from = oneShotReach
	}
	return indexFoldStudied(s, substr, from)
}

func indexFoldStudied(s, substr string, from int) int {
	var room [kernel.MaxShort]byte
	f := finder{Needle: kernel.Needle{Pattern: ascii.AppendLower(room[:0], view(substr)), Fold: true}}
	f.study()
	return f.Index(view(s), from)
}

// ContainsFold is Contains, ignoring the case of ASCII letters only, as IndexFold does.
func ContainsFold(s, substr string) bool { return IndexFold(s, substr) >= 0 }
