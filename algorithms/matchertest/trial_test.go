package matchertest

import (
	"bytes"
	"testing"
	"testing/synctest"
	"time"

	"github.com/needlebench/needlebench/algorithms"
	"github.com/needlebench/needlebench/internal/exam"
)

func TestASlowSearchOfALargeInputIsNoHang(t *testing.T) {
	for _, c := range []struct {
		takes       time.Duration
		large, hung bool
	}{
		{takes: 12 * time.Second, hung: true},
		{takes: 12 * time.Second, large: true},
		{takes: 2 * time.Minute, large: true, hung: true},
	} {
		synctest.Test(t, func(t *testing.T) {
			slow := algorithms.FromIndex("slow", func(text, pattern []byte) int {
				time.Sleep(c.takes)
				return bytes.Index(text, pattern)
			})
			failure, _ := sleepAsWork().runWith(slow, algorithms.Mode{})(exam.Trial{Patterns: []string{"b"}, Texts: []string{"a"}, Large: c.large}, 5*time.Second)
			if (failure != nil) != c.hung || c.hung && !failure.Hung {
				t.Errorf("%+v: got %v", c, failure)
			}
			time.Sleep(time.Hour) // of the fake clock, for an abandoned check to end
		})
	}
}
