package staging

import "github.com/needlebench/needlebench/bench/internal/worker"

// A Round is what every contestant times for one sample.
type Round struct {
	Draws []Draw
	// FirstUnit spreads the rounds over a draw's many haystacks.
	FirstUnit int
	// Precede is the text that a search would have crossed before these windows.
	Precede []worker.Region
}

// Round deals the draws out in turn. With fewer draws than rounds, it deals them again.
func (o *Operation) Round(number int) Round {
	var round Round
	for i := number % min(o.rounds, len(o.Draws)); i < len(o.Draws); i += o.rounds {
		round.Draws = append(round.Draws, o.Draws[i])
	}
	first := round.Draws[0]
	round.FirstUnit = number * first.units / o.rounds
	if o.precede == 0 {
		return round
	}
	text := first.Text.Offset
	before := min(o.precede, first.start)
	if wrapped := o.precede - before; wrapped > 0 {
		round.Precede = append(round.Precede, worker.Region{Offset: text + o.textSize - wrapped, Size: wrapped})
	}
	round.Precede = append(round.Precede, worker.Region{Offset: text + first.start - before, Size: before})
	return round
}

// Bytes returns the text that one unit must pass, on average over the draws.
func (o *Operation) Bytes() float64 {
	var sum float64
	for _, draw := range o.Draws {
		sum += draw.Bytes
	}
	return sum / float64(len(o.Draws))
}
