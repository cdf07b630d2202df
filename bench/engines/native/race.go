package main

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/needlebench/needlebench/algorithms/adaptive"
	"github.com/needlebench/needlebench/corpus"
)

// A job is one operation on a workload.
type job struct {
	corpus.Workload
	op corpus.Op
}

// A contestant prepares a job, and returns what times it for a while.
type contestant struct {
	name    string
	prepare func(job) (timer, error)
}

type timer func() (fastest time.Duration, answer int, err error)

// errDeclined is wrapped by a contestant that cannot do a job.
var errDeclined = errors.New("declined")

const warmTime, measureTime = 5 * time.Millisecond, 25 * time.Millisecond

// A timing is a contestant's fastest pass so far.
type timing struct {
	name  string
	again timer
	ns    float64
}

// race times everyone once, and then adaptive and its two closest rivals in turn,
// so that a busy moment does not decide.
func race(j job, rivals []contestant) (ours, best timing, err error) {
	var timings []timing
	var answers []int
	take := func(t *timing) error {
		fastest, answer, err := t.again()
		if err != nil {
			return fmt.Errorf("%s: %w", t.name, err)
		}
		if answers = append(answers, answer); answer != answers[0] {
			return fmt.Errorf("%s answers %d, and adaptive %d", t.name, answer, answers[0])
		}
		t.ns = min(cmp.Or(t.ns, float64(fastest)), float64(fastest))
		return nil
	}

	for _, c := range append([]contestant{inProcess(adaptive.Algorithm)}, rivals...) {
		t := timing{name: c.name}
		if t.again, err = c.prepare(j); err == nil {
			err = take(&t)
		}
		if err == nil {
			timings = append(timings, t)
		} else if !errors.Is(err, errDeclined) || timings == nil {
			return ours, best, err
		}
	}
	if len(timings) == 1 {
		return ours, best, errors.New("no rival can do it; sh bench/engines/build.sh builds them")
	}

	fasterFirst := func(a, b timing) int { return cmp.Compare(a.ns, b.ns) }
	slices.SortFunc(timings[1:], fasterFirst)
	const contenders, furtherRounds, farBehind = 3, 2, 2
	for range furtherRounds {
		for i := range timings[:min(contenders, len(timings))] {
			if i > 1 && timings[i].ns > farBehind*timings[1].ns {
				continue
			}
			if err := take(&timings[i]); err != nil {
				return ours, best, err
			}
		}
	}
	return timings[0], slices.MinFunc(timings[1:], fasterFirst), nil
}
