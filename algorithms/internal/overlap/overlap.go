// Package overlap lets a search of whole texts search a stream, by keeping the
// end of what has come so far. A long piece is searched where it lies, and only
// its two ends are copied. So the memory is a few times the longest match.
package overlap

import "iter"

// A Window is some of a stream, with all that decides the matches which start from From up to To.
type Window struct {
	Text     []byte
	From, To int
	// Base is the stream's offset of Text.
	Base int
}

// A Search settles a Window. It returns the offset in Text before which no
// further match may start, or any lesser one, or Stop.
type Search func(Window) (resume int)

// Stop says that a Search wants no more of the stream.
const Stop = -1

// A Keeper cuts one stream into Windows, whose starts follow each other with no gap.
type Keeper struct {
	// Behind and Ahead are how many bytes before and after a match's first may decide it.
	Behind, Ahead int
	// Undecided, if set, takes the place of the rule that the last Ahead starts must wait. It returns
	// the first start, from From on, that must. That may be up to twice as far from the end.
	Undecided func(Window) int

	// kept ends where the stream has got to, which is fed. The starts before next are settled.
	kept      []byte
	fed, next int
}

// A piece that is at most so much longer than its head is copied, as that is cheaper than a second search.
const copiedWhole = 64

// Each searches a whole stream.
func (k *Keeper) Each(pieces iter.Seq[[]byte], search Search) {
	for piece := range pieces {
		if !k.Feed(piece, search) {
			return
		}
	}
	k.End(search)
}

// Feed reports whether the search wants more.
func (k *Keeper) Feed(piece []byte, search Search) bool {
	margin := k.Behind + k.Ahead
	if len(piece) <= margin+copiedWhole {
		k.keep(piece)
		return k.settle(k.kept, k.Undecided != nil, search)
	}

	// Each start before the piece is settled with its head, and the rest in place.
	if k.next < k.fed+k.Behind {
		k.keep(piece[:margin])
		if !k.settle(k.kept, false, search) {
			return false
		}
		k.fed -= margin
	}
	k.fed += len(piece)
	wantsMore := k.settle(piece, k.Undecided != nil, search)
	k.Reserve()
	k.kept = append(k.kept[:0], piece[max(0, len(piece)-k.needed()):]...)
	return wantsMore
}

// End settles the starts that were waiting for more of the stream.
func (k *Keeper) End(search Search) {
	var w Window
	if k.frame(&w, k.kept); w.From < len(w.Text) {
		w.To = len(w.Text)
		search(w)
	}
}

// needed returns how many of the last bytes may still decide a match.
func (k *Keeper) needed() int { return k.fed - k.next + k.Behind }

// Reserve allocates now what the first piece would.
func (k *Keeper) Reserve() {
	if k.kept != nil {
		return
	}
	margins := 2
	if k.Undecided != nil {
		margins = 4 // so that small pieces seldom move what is kept
	}
	k.kept = make([]byte, 0, margins*(k.Behind+k.Ahead)+copiedWhole)
}

func (k *Keeper) keep(more []byte) {
	k.Reserve()
	if len(k.kept)+len(more) > cap(k.kept) {
		k.kept = append(k.kept[:0], k.kept[max(0, len(k.kept)-k.needed()):]...)
	}
	k.kept, k.fed = append(k.kept, more...), k.fed+len(more)
}

// frame takes text that ends where the stream has got to, and drops what is no longer needed.
// It fills a Window in place, as copying a fresh one waits for its stores.
func (k *Keeper) frame(w *Window, text []byte) {
	w.Text = text[max(0, len(text)-k.needed()):]
	w.Base = k.fed - len(w.Text)
	w.From, w.To = k.next-w.Base, len(w.Text)-k.Ahead
}

func (k *Keeper) settle(text []byte, asksUndecided bool, search Search) (wantsMore bool) {
	var w Window
	for {
		k.frame(&w, text)
		if asksUndecided {
			w.To = k.Undecided(w)
		}
		if w.To <= w.From {
			return true
		}
		resume := search(w)
		k.next = w.Base + max(resume, w.To)
		if resume <= w.To { // else the start that had to wait lay inside a match
			return resume != Stop
		}
	}
}
