package corpus

import "bytes"

// byLines makes each line of w, and of its draws, a haystack.
func (w Workload) byLines() Workload {
	firstText, firstLines := w.Text, lineSpans(w.Text)
	return w.changed(func(other *Workload) {
		other.Haystacks, other.PerHaystack, other.Texts = firstLines, false, nil
		if !sameSlice(other.Text, firstText) {
			other.Haystacks = lineSpans(other.Text)
		}
	})
}

func sameSlice(a, b []byte) bool { return len(a) == len(b) && (len(a) == 0 || &a[0] == &b[0]) }

// lineSpans leaves out each line's end: LF, CR or CRLF.
func lineSpans(text []byte) []Span {
	spans := make([]Span, 0, bytes.Count(text, []byte("\n"))+1)
	start := 0
	for line := range bytes.Lines(text) {
		content := bytes.TrimSuffix(bytes.TrimSuffix(line, []byte("\n")), []byte("\r"))
		at := start
		for piece := range bytes.SplitSeq(content, []byte("\r")) {
			spans = append(spans, Span{Start: uint32(at), End: uint32(at + len(piece))})
			at += len(piece) + 1
		}
		start += len(line)
	}
	return spans
}
