package cli

import (
	"fmt"
	"os"
	"strconv"
	"time"

	"github.com/schollz/progressbar/v3"
	"golang.org/x/term"
)

// A progress is a bar on a terminal, and plain lines elsewhere. Like all
// output it has no colour, so NO_COLOR needs no handling.
type progress struct {
	terminal bool
	bar      *progressbar.ProgressBar
}

func newProgress() *progress {
	return &progress{terminal: term.IsTerminal(int(os.Stderr.Fd())) && os.Getenv("TERM") != "dumb"}
}

func (p *progress) update(done, total int, doing string) {
	quoted := strconv.Quote(doing) // a name must not drive the terminal
	doing = quoted[1 : len(quoted)-1]
	if !p.terminal {
		if done < total {
			fmt.Fprintf(os.Stderr, "[%d/%d] %s\n", done+1, total, doing)
		}
		return
	}
	if p.bar == nil {
		p.bar = progressbar.NewOptions(total, progressbar.OptionSetWriter(os.Stderr), progressbar.OptionShowCount(),
			progressbar.OptionSetWidth(20), progressbar.OptionClearOnFinish(), progressbar.OptionThrottle(50*time.Millisecond))
	}
	p.bar.Describe(fmt.Sprintf("%-28.28s", doing))
	p.bar.Set(done)
}
