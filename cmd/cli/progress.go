package cli

import (
	"fmt"
	"io"
	"os"
	"slices"
	"strconv"
	"time"

	"github.com/schollz/progressbar/v3"
	"golang.org/x/term"
)

// A progress is a bar on a terminal, and plain lines elsewhere. Like all
// output it has no colour, so NO_COLOR needs no handling.
type progress struct {
	out      io.Writer
	now      func() time.Time
	terminal bool
	bar      *progressbar.ProgressBar

	done, total        int
	doing              string
	started, lastShown time.Time // of the current case
	durations          []time.Duration
}

const (
	stepsInCase = 100
	// A log gets a line for each case, and another whenever it has been silent for this long.
	longestSilence = 3 * time.Second
)

func newProgress() *progress {
	return &progress{out: os.Stderr, now: time.Now, terminal: term.IsTerminal(int(os.Stderr.Fd())) && os.Getenv("TERM") != "dumb"}
}

// update begins a case.
func (p *progress) update(done, total int, doing string) {
	if done > p.done {
		p.durations = append(p.durations, p.now().Sub(p.started))
	}
	quoted := strconv.Quote(doing) // a name must not drive the terminal
	p.done, p.total, p.doing = done, total, quoted[1:len(quoted)-1]
	p.started, p.lastShown = p.now(), p.now()
	if p.terminal {
		p.draw(0, "")
	} else if done < total {
		fmt.Fprintln(p.out, p.label())
	}
}

// advance says what fraction of the current case is done.
func (p *progress) advance(fraction float64) {
	if p.terminal {
		p.draw(fraction, p.timeLeft(fraction))
	} else if p.now().Sub(p.lastShown) >= longestSilence && fraction < 1 {
		p.lastShown = p.now()
		fmt.Fprintf(p.out, "%s: %.0f%%, %s\n", p.label(), 100*fraction, p.timeLeft(fraction))
	}
}

func (p *progress) label() string { return fmt.Sprintf("[%d/%d] %s", p.done+1, p.total, p.doing) }

func (p *progress) timeLeft(fraction float64) string {
	left := time.Duration(float64(p.now().Sub(p.started)) * (1 - fraction) / fraction)
	casesLeft := p.total - p.done - 1
	if casesLeft > 0 && len(p.durations) < 2 {
		return fmt.Sprintf("about %v left in this case", left.Round(time.Second))
	}
	if casesLeft > 0 {
		left += time.Duration(casesLeft) * p.usualCase()
	}
	return fmt.Sprintf("about %v left", left.Round(time.Second))
}

// usualCase leaves out the longest, as one large text says little about the other cases.
func (p *progress) usualCase() time.Duration {
	sum := -slices.Max(p.durations)
	for _, duration := range p.durations {
		sum += duration
	}
	return sum / time.Duration(len(p.durations)-1)
}

func (p *progress) draw(fraction float64, left string) {
	if p.bar == nil {
		p.bar = progressbar.NewOptions(p.total*stepsInCase, progressbar.OptionSetWriter(p.out), progressbar.OptionSetWidth(16),
			progressbar.OptionSetPredictTime(false), progressbar.OptionSetElapsedTime(false),
			progressbar.OptionClearOnFinish(), progressbar.OptionThrottle(50*time.Millisecond))
	}
	p.bar.Describe(fmt.Sprintf("%-24.24s %-29s", p.label(), left))
	p.bar.Set(p.done*stepsInCase + min(stepsInCase-1, int(fraction*stepsInCase)))
}

// erase takes the bar off the terminal.
func (p *progress) erase() {
	if p.bar != nil {
		p.bar.Finish()
	}
}
