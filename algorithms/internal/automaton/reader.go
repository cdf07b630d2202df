package automaton

// A Reader follows one stream. It remembers a step for each slot, so that a periodic text need not follow the same fallbacks in every piece.
type Reader struct {
	Unfinished
	from, to       [256]State
	read, nextSlot [256]byte
}

func slotOf(s State) byte { return byte(s / (longLength + 1)) }

// Read returns the state after all of a text, and whether any on the way Matches. The state itself need not say so.
func (r *Reader) Read(s State, text []byte) (_ State, hasMatched bool) {
	for a := r.Automaton; len(text) > 0; {
		var read int
		if s = State(s.row()); a.hasRow(s) {
			s, read = a.followRows(s, text)
		} else if s, read = r.followRemembered(s, text); read == 0 {
			slot, next := slotOf(s), a.Next(s, text[0])
			r.from[slot], r.read[slot], r.to[slot], r.nextSlot[slot] = s, text[0], next, slotOf(next)
			s, read = next, 1
		}
		text, hasMatched = text[read:], hasMatched || s.Matches()
	}
	return s, hasMatched
}

// ReadEnd returns the state after a text. It reads only from the last byte that no pattern holds.
func (r *Reader) ReadEnd(text []byte) State {
	from := len(text)
	for from > 0 && r.column[text[from-1]] != firstClass {
		from--
	}
	s, _ := r.Read(0, text[from:])
	return s
}

// followRows stops after a state that Matches or has no row. It returns how many bytes it read.
func (a *Automaton) followRows(s State, text []byte) (State, int) {
	for i, b := range text {
		if s = a.stepOn(s, b); s.Matches() || int(s) >= len(a.table) {
			return s, i + 1
		}
	}
	return s, len(text)
}

// followRemembered stops before a step that is new. So it stops after a state that Matches or has a row, as none from there is remembered.
func (r *Reader) followRemembered(s State, text []byte) (State, int) {
	slot := slotOf(s)
	for i, b := range text {
		if r.from[slot] != s || r.read[slot] != b || s == 0 {
			return s, i
		}
		s, slot = r.to[slot], r.nextSlot[slot]
	}
	return s, len(text)
}
