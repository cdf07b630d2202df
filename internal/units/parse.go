package units

import (
	"fmt"
	"math"
	"strconv"
	"strings"
)

// ParsePercent returns a fraction. It insists on the % sign, as 0.1 could mean either of two things.
func ParsePercent(text string) (float64, error) {
	digits, marked := strings.CutSuffix(text, "%")
	percent, err := strconv.ParseFloat(digits, 64)
	if err != nil || !(percent >= 0 && percent <= 1e6) || !marked && percent != 0 {
		return 0, fmt.Errorf("%q is not a percentage such as 10%%", text)
	}
	return percent / 100, nil
}

// ParsePrecision refuses a margin that no run could reach.
func ParsePrecision(text string) (float64, error) {
	const sharpest = 0.012
	precision, err := ParsePercent(text)
	if err == nil && precision < sharpest {
		return 0, fmt.Errorf("%q is too sharp; two builds of one program differ by enough that the least is 1.2%%", text)
	}
	return precision, err
}

var sizeUnits = map[string]float64{
	"": 1, "b": 1,
	"kb": 1e3, "mb": 1e6, "gb": 1e9, "tb": 1e12,
	"kib": 1 << 10, "mib": 1 << 20, "gib": 1 << 30, "tib": 1 << 40,
}

// ParseSize reads a positive size such as 256, 64KiB, 1.5MiB or 2MB.
func ParseSize(s string) (int, error) {
	lower := strings.ToLower(strings.TrimSpace(s))
	digits := strings.TrimRight(lower, "kmgtib")
	unit, known := sizeUnits[lower[len(digits):]]
	number, err := strconv.ParseFloat(strings.TrimSpace(digits), 64)
	size := number * unit
	if !known || err != nil || !(size >= 1 && size < 1<<53) || unit == 1 && size != math.Trunc(size) {
		return 0, fmt.Errorf("%q is not a positive size such as 256, 64KiB or 1MiB", s)
	}
	return int(math.Round(size)), nil
}
