package mode

import "testing"

func TestEveryModeSurvivesStoring(t *testing.T) {
	titles := map[string]bool{}
	for bits := range 1 << (len(Options) + 1) {
		m := Mode{Chunk: 100 * (bits >> len(Options))}
		for i, option := range Options {
			*option.Field(&m) = bits>>i&1 == 1
		}
		if got := Parse(Keys(m)); got != m || Union(m, Mode{}) != m || Union(Mode{}, m) != m {
			t.Errorf("%+v comes back as %+v", m, got)
		}
		titles[CaseName("prose", m)] = true
	}
	if len(titles) != 1<<(len(Options)+1) {
		t.Errorf("some modes share a name: %v", titles)
	}
}

func TestUnicodeMakesIgnoreCaseNeedless(t *testing.T) {
	if got := Simplest(Mode{IgnoreCase: true, Unicode: true, Words: true}); got != (Mode{Unicode: true, Words: true}) {
		t.Errorf("got %+v", got)
	}
}
