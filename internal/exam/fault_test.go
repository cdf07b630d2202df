package exam

import (
	"strings"
	"testing"
)

func TestExpression(t *testing.T) {
	const want = `"<"+strings.Repeat("ab", 50)+"a>"+strings.Repeat("-", 48)`
	if got := Expression("<" + strings.Repeat("ab", 50) + "a>" + filler(48)); got != want {
		t.Errorf("got %s", got)
	}
}

func TestQuoteEscapesLookalikes(t *testing.T) {
	const want = `"K\u212a \u0430 \u00e9 中🚀\xff\n"`
	if got := Quote("K\u212a \u0430 é 中🚀\xff\n"); got != want {
		t.Errorf("got %s", got)
	}
}
