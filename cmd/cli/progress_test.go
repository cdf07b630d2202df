package cli

import (
	"strings"
	"testing"
	"time"
)

func TestProgressMovesWithinACase(t *testing.T) {
	var out strings.Builder
	var now time.Time
	p := &progress{out: &out, now: func() time.Time { return now }}
	for done, length := range []time.Duration{40 * time.Second, 2 * time.Second, 20 * time.Second} {
		p.update(done, 5, "big\n")
		now = now.Add(length / 4)
		p.advance(0.25)
		now = now.Add(length * 3 / 4)
	}
	want := `[1/5] big\n
[1/5] big\n: 25%, about 30s left in this case
[2/5] big\n
[3/5] big\n
[3/5] big\n: 25%, about 19s left
`
	if out.String() != want {
		t.Errorf("got:\n%swant:\n%s", &out, want)
	}
}
