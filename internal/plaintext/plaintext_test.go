package plaintext

import "testing"

func TestAFileAsPeopleSaveIt(t *testing.T) {
	for _, saved := range []string{"a\nb", "\ufeffa\r\n\ufeffb", "a\rb", "\xff\xfea\x00\r\x00\n\x00b\x00", "\xfe\xff\x00a\x00\n\x00b"} {
		if got, err := Clean([]byte(saved)); err != nil || string(got) != "a\nb" {
			t.Errorf("%q gives %q, %v", saved, got, err)
		}
	}
	if got, err := Clean([]byte("a\x00b\x00")); err == nil {
		t.Errorf("UTF-16 with no mark gives %q", got)
	}
}
