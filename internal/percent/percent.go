// Package percent reads the percentages of flags and suites.
package percent

import (
	"fmt"
	"strconv"
	"strings"
)

// Parse returns a fraction. It insists on the % sign, as 0.1 could mean either of two things.
func Parse(text string) (float64, error) {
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
	precision, err := Parse(text)
	if err == nil && precision < sharpest {
		return 0, fmt.Errorf("%q is too sharp; two builds of one program differ by enough that the least is 1.2%%", text)
	}
	return precision, err
}
