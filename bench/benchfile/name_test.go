package benchfile

import (
	"strings"
	"testing"

	"golang.org/x/perf/benchfmt"
)

func TestNamesSurvive(t *testing.T) {
	for _, text := range []string{"plain", "a b", "a%20b", "a/b=c", "fast-8", "fast%2D8", "<b>&", "=1+1", "日本\u00a0語", "\xff\n"} {
		name := Name{"count-disjoint", CaseID{text, 1, 2, 3}, text}
		_, parts := benchfmt.Name(name.String()).Parts()
		if len(parts) != 5 || len(strings.Fields(name.String())) != 1 {
			t.Errorf("benchfmt splits %q into %q", name.String(), parts)
		}
		for _, suffix := range []string{"", "-16"} {
			if got, ok := ParseName(name.String() + suffix); !ok || got != name {
				t.Errorf("%q came back as %+v", text, got)
			}
		}
	}
}
