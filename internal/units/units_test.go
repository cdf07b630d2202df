package units

import "testing"

func TestParseSize(t *testing.T) {
	for text, want := range map[string]int{
		"256": 256, "64KiB": 65536, "1.5 mib": 3 << 19, "2MB": 2e6, "900GiB": 900 << 30,
		"": 0, "0": 0, "-1": 0, "1.5": 0, "4K": 0, "NaN": 0, "1e99": 0,
	} {
		if got, err := ParseSize(text); got != want || (err != nil) != (want == 0) {
			t.Errorf("ParseSize(%q) = %d, %v, want %d", text, got, err, want)
		}
	}
}
