package bench

import (
	"time"

	"github.com/needlebench/needlebench/bench/benchfile"
	"github.com/needlebench/needlebench/bench/internal/staging"
	"github.com/needlebench/needlebench/bench/internal/worker"
	"github.com/needlebench/needlebench/internal/operation"
	"github.com/needlebench/needlebench/internal/private"
)

// A sample is one round's result for a cell.
type sample struct {
	worker.Reply
	// ns is the time of one operation on the whole text, averaged over the draws.
	ns float64
	// drawNs has that time for each draw, by its number.
	drawNs map[int]float64
}

// A sampling takes the samples of a run.
type sampling struct {
	duration time.Duration
	waiting  *waitBudget
	// findsHot lets a run of many layouts be balanced.
	findsHot bool
}

// take times the cell, or with onlyRead, just reading its text. It marks the cell as failed if the sample fails.
func (s sampling) take(c *cell, block int, round staging.Round, onlyRead bool) sample {
	request := c.request(worker.SampleDraws)
	if onlyRead {
		request.OnlyRead, request.Command = true, nil
	}
	request.FindHot = s.findsHot && !onlyRead && c.op != operation.Compile
	request.AllocatesNothing = !onlyRead && c.checked.Exact && c.checked.AllocatedBytes == 0
	request.FirstUnit, request.Precede = round.FirstUnit, round.Precede
	request.CallTime = time.Duration(float64(c.checked.Elapsed) / round.Draws[0].Scale)
	if c.current.Contents.PerHaystack {
		request.CallTime /= time.Duration(c.current.Contents.Spans)
	}
	for _, draw := range round.Draws {
		request.Draws = append(request.Draws, draw.Draw)
	}

	s.waiting.allow(&request, s.duration)
	reply := c.ask(block, request)
	s.waiting.charge(reply)
	if !c.ok() {
		c.detail = private.Sprintf("%s%s", c.detail, whichDraw(reply, round))
		return sample{}
	}

	taken := sample{Reply: reply, drawNs: map[int]float64{}}
	if c.checked.Exact {
		taken.AllocatedBytes, taken.Allocations = c.checked.AllocatedBytes, c.checked.Allocations
	}
	for i, draw := range round.Draws {
		taken.drawNs[draw.Number] = reply.DrawNs[i] * draw.Scale
		taken.ns += taken.drawNs[draw.Number] / float64(len(round.Draws))
	}
	return taken
}

// whichDraw names the draw at fault, unless the worker died and could not tell.
func whichDraw(reply worker.Reply, round staging.Round) (where private.Text) {
	if reply.Status != benchfile.Wrong && reply.Status != benchfile.Unsupported {
		return where
	}
	if about := round.Draws[min(len(reply.DrawNs), len(round.Draws)-1)].About; about.Full != "" {
		return private.Sprintf(", on %s", about)
	}
	return where
}
