package child

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"strings"
	"testing"
	"time"
)

// The output ends only once every process that holds it has.
func TestAllThatAProcessStartedEndsWithIt(t *testing.T) {
	for script, end := range map[string]func(*Process){
		"sleep 100 & echo started; wait": (*Process).Stop,
		"sleep 100 & echo started":       func(p *Process) { p.Wait() },
	} {
		output, input, _ := os.Pipe()
		p := New(t.Context(), "sh", "-c", script)
		p.Stdout = input
		if err := p.Start(); err != nil {
			t.Fatal(err)
		}
		input.Close()
		output.SetDeadline(time.Now().Add(time.Minute))
		bufio.NewReader(output).ReadLine()
		end(p)
		if _, err := io.ReadAll(output); err != nil {
			t.Errorf("%s: sleep lives on: %v", script, err)
		}
	}
}

func TestWhyAProcessEnded(t *testing.T) {
	wait := func(script string, limit time.Duration, bytes int) error {
		p := New(t.Context(), "sh", "-c", script)
		if err := p.Start(); err != nil {
			t.Fatal(err)
		}
		defer p.Watch(limit, func() int { return bytes })()
		return p.Wait()
	}
	if err := wait("sleep 0.05", 0, math.MaxInt); err != nil {
		t.Error(err)
	}
	if err := wait("sleep 100", interval, math.MaxInt); !errors.Is(err, ErrHang) {
		t.Error(err)
	}
	if err := wait("(while :; do :; done); :", interval, math.MaxInt); !errors.Is(err, ErrHang) {
		t.Error(err)
	}
	if err := wait("sleep 100", 0, 1); !errors.Is(err, ErrMemory) {
		t.Error(err)
	}
	err := wait("(echo first; seq 100000; echo last) >&2; exit 3", 0, math.MaxInt)
	if said := fmt.Sprint(err); !strings.HasPrefix(said, "exit status 3: first") || !strings.HasSuffix(said, "last") || len(said) > 9000 {
		t.Errorf("%.100s", said)
	}
}

func TestCPUTimeCountsWorkAndNotSleep(t *testing.T) {
	busy, asleep := New(t.Context(), "sh", "-c", "while :; do :; done"), New(t.Context(), "sleep", "100")
	if err := errors.Join(busy.Start(), asleep.Start()); err != nil {
		t.Fatal(err)
	}
	const enough = 200 * time.Millisecond
	for busy.CPUTime() < enough {
		time.Sleep(interval)
	}
	slept := asleep.CPUTime()
	busy.Stop()
	asleep.Stop()
	if slept > enough/2 || asleep.CPUTime() > enough/2 || busy.CPUTime() < enough*3/4 {
		t.Errorf("sleeping took %v, and working %v", slept, busy.CPUTime())
	}
}

func TestSleepIsNoHangWhereItHasALimitOfItsOwn(t *testing.T) {
	for script, want := range map[string]error{"sleep 100": ErrAsleep, "sleep 0.3": nil, "while :; do :; done": ErrHang} {
		p := New(t.Context(), "sh", "-c", script)
		p.MaySleep = time.Second
		if err := p.Start(); err != nil {
			t.Fatal(err)
		}
		stop := p.Watch(50*time.Millisecond, func() int { return math.MaxInt })
		if err := p.Wait(); err != want {
			t.Errorf("%s: got %v, want %v", script, err, want)
		}
		stop()
	}
}
