package plaintext

import (
	"testing"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
)

func TestUTF16WithNoMark(t *testing.T) {
	for _, text := range []string{"error\n", "a", "сбой", "сбой\r\nотказ\r\n", "错误\n警告\n", "エラー\n", "오류\n경고", "خطأ", "त्रुटि\n", "σφάλμα", "ข้อผิดพลาด", "😀\n"} {
		for want, order := range map[string]unicode.Endianness{"utf-16le": unicode.LittleEndian, "utf-16be": unicode.BigEndian} {
			encoded, _ := unicode.UTF16(order, unicode.IgnoreBOM).NewEncoder().Bytes([]byte(text))
			if got := UTF16(encoded); got != want {
				t.Errorf("%q in %s is taken for %q", text, want, got)
			}
		}
	}
	legacy, _ := charmap.Windows1251.NewEncoder().String("сбой\nотказ\n")
	for _, text := range []string{"a\nb\nc\n", "a\tb\tc\t", "сбой\n", legacy, "\x1b[31m\n\x1b[0m\n", "MZ\x90\x00\x03\x00\n\x7fELF\x02\x01\n", "\x00\x00\x00\x00"} {
		if got := UTF16([]byte(text)); got != "" {
			t.Errorf("%q is taken for %s", text, got)
		}
	}
}
