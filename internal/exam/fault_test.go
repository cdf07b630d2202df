package exam

import (
	"strings"
	"testing"
)

func TestExpression(t *testing.T) {
	const want = `"<"+strings.Repeat("ab", 50)+"a>"+strings.Repeat("-", 48)`
	if got := expression("<" + strings.Repeat("ab", 50) + "a>" + filler(48)); got != want {
		t.Errorf("got %s", got)
	}
}
