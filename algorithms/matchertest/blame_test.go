package matchertest

import (
	"bytes"
	"errors"
	"strings"
	"sync/atomic"
	"testing"
	"testing/synctest"
	"time"

	"github.com/needlebench/needlebench/algorithms"
	"github.com/needlebench/needlebench/internal/exam"
)

// readsAll is right, but its Find takes time for the whole text. It has no FindAll of its own.
type readsAll struct{ algorithms.Matcher }

const timeForAByte = 10 * time.Nanosecond

func (m readsAll) Find(text []byte) (algorithms.Match, bool) {
	time.Sleep(time.Duration(len(text)) * timeForAByte)
	return m.Matcher.Find(text)
}

// sleepAsWork is for fake time, in which sleeping costs nothing.
func sleepAsWork() timer {
	began := time.Now()
	return timer{worked: func() time.Duration { return time.Since(began) }, start: func() func() (worked, slept time.Duration) {
		started := time.Now()
		return func() (worked, slept time.Duration) { return time.Since(started), 0 }
	}}
}

// examineInFakeTime lets a matcher sleep at no cost.
func examineInFakeTime(t *testing.T, algorithm algorithms.Algorithm, kind string) (unchecked []string, err error) {
	synctest.Test(t, func(*testing.T) {
		for _, group := range exam.Groups(algorithms.Mode{}) {
			if group.Kind == kind {
				unchecked, err = sleepAsWork().examine(algorithm, []exam.Group{group})
			}
		}
		time.Sleep(24 * time.Hour) // for abandoned checks to end
	})
	return unchecked, err
}

func TestOurGlueCostsNoMatcherItsPass(t *testing.T) {
	slowFind := wrapped(func(m algorithms.Matcher, _ [][]byte) algorithms.Matcher { return readsAll{m} })
	if unchecked, err := examineInFakeTime(t, slowFind, "counts past 2^16"); err != nil || unchecked != nil {
		t.Errorf("with a slow Find: %q, %.300v", unchecked, err)
	}

	// Count calls this once for each match. It then takes nothing of this group, and no failure may name a hang.
	slowIndex := withIndex(func(text, pattern []byte) int {
		time.Sleep(time.Duration(len(text)) * timeForAByte)
		return bytes.Index(text, pattern)
	})
	unchecked, err := examineInFakeTime(t, slowIndex, "counts past 2^16")
	if len(unchecked) != 1 || !strings.Contains(unchecked[0], "too slow") ||
		!strings.Contains(err.Error(), exam.RefusesAll) {
		t.Errorf("with a slow index: %q, %.300v", unchecked, err)
	}
}

type slowCount struct {
	algorithms.Matcher
	takes func(text []byte) time.Duration
}

func (m slowCount) Count(text []byte) int {
	time.Sleep(m.takes(text))
	return m.Matcher.Count(text)
}

func TestAHangIsNamedAndItsTestFails(t *testing.T) {
	// On the inputs that shrinking tries, it is slow enough to seem hung there, but not for the test.
	algorithm := wrapped(func(m algorithms.Matcher, _ [][]byte) algorithms.Matcher {
		return slowCount{m, func(text []byte) time.Duration {
			if string(text) == "ushers" {
				return time.Hour
			}
			return time.Duration(bytes.Count(text, []byte("s"))) * time.Second
		}}
	})
	_, err := examineInFakeTime(t, algorithm, "some odd small inputs")
	failure, found := errors.AsType[*Failure](err)
	if !found || failure.Problem != "Count hangs" || failure.Text != "ushers" {
		t.Errorf("got %v", err)
	}
}

func TestSleepIsNotTakenForAHang(t *testing.T) {
	sleeps := withIndex(func(text, pattern []byte) int {
		if bytes.Contains(text, []byte("bb")) {
			time.Sleep(time.Hour)
		}
		return bytes.Index(text, pattern)
	})
	synctest.Test(t, func(t *testing.T) {
		failure, found := errors.AsType[*Failure](Check(sleeps))
		if !found || !strings.Contains(failure.Problem, exam.ErrAsleep.Error()) || failure.Text != "bb" {
			t.Errorf("got %v", failure)
		}
		time.Sleep(1e6 * time.Hour) // for abandoned checks to end
	})
}

// lastWins looks like taking the longest on some inputs.
type lastWins struct{ algorithms.Matcher }

func (m lastWins) Find(text []byte) (algorithms.Match, bool) {
	best, found := m.Matcher.Find(text)
	for match := range m.All(text) {
		if match.Start == best.Start && match.Pattern > best.Pattern && match.End != best.End {
			best = match
		}
	}
	return best, found
}

func TestTheLongestHintMustExplainTheFault(t *testing.T) {
	for name, c := range map[string]struct {
		algorithm algorithms.Algorithm
		hinted    bool
	}{
		"takes the longest": {withCompile(sound.PreferringLongest().Compile), true},
		"takes the last":    {wrapped(func(m algorithms.Matcher, _ [][]byte) algorithms.Matcher { return lastWins{m} }), false},
		"misses matches":    {skipsToRareByte(true), false},
	} {
		if err := Check(c.algorithm); err == nil || strings.Contains(err.Error(), "--longest") != c.hinted {
			t.Errorf("%s: got %v", name, err)
		}
	}
}

// tires is wrong only after many searches, so no one input shows it.
type tires struct {
	algorithms.Matcher
	calls *atomic.Int64
}

func (m tires) Contains(text []byte) bool { return m.calls.Add(1) < 1500 && m.Matcher.Contains(text) }

func TestAFaultThatNeedsEarlierSearchesPrintsTheWholeCheck(t *testing.T) {
	err := Check(wrapped(func(m algorithms.Matcher, _ [][]byte) algorithms.Matcher {
		return tires{m, new(atomic.Int64)}
	}))
	if err == nil || !strings.Contains(err.Error(), "matchertest.Check(algorithm)") {
		t.Errorf("got %v", err)
	}
}
