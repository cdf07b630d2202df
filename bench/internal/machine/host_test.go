package machine

import "testing"

func TestAHostsMarkRestsOnItsOwnKey(t *testing.T) {
	moveHome := func() {
		dir := t.TempDir()
		for _, variable := range []string{"XDG_CONFIG_HOME", "HOME", "AppData"} {
			t.Setenv(variable, dir)
		}
	}
	moveHome()
	first := hostMark()
	if again := hostMark(); again != first {
		t.Errorf("one host is marked %s and then %s", first, again)
	}
	if moveHome(); hostMark() == first {
		t.Error("the name alone gives the mark")
	}
}
