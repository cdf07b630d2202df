package diagnose

import (
	"fmt"
	"strings"
)

// shown is how many characters a quote keeps on each side of a cut, or of the part that is meant.
const shown = 24

// quote escapes no more than it must.
func quote(text string) string {
	if text = keepEnds(text); strings.ContainsAny(text, `"\`) {
		return fmt.Sprintf("%#q", text)
	}
	return fmt.Sprintf("%q", text)
}

func keepEnds(text string) string {
	if runes := []rune(text); len(runes) > 2*shown+2 {
		return string(runes[:shown]) + "…" + string(runes[len(runes)-shown:])
	}
	return text
}

// quoteAround shows what is near an offset.
func quoteAround(text string, at int) string {
	before, after := []rune(text[:at]), []rune(text[at:])
	if len(before) > shown {
		before = append([]rune("…"), before[len(before)-shown:]...)
	}
	if len(after) > shown {
		after = append(after[:shown], '…')
	}
	return quote(string(before) + string(after))
}
