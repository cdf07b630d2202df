package trait

import (
	"iter"
	"slices"
	"sync"
)

// A Cutter turns a text into the pieces of a stream.
type Cutter func(text []byte) iter.Seq[[]byte]

var buffers = sync.Pool{New: func() any { return new([]byte) }}

// ThroughBuffer copies each piece into one buffer, as a reader does, and spoils that when the piece has been taken.
func ThroughBuffer(size int) Cutter {
	return func(text []byte) iter.Seq[[]byte] {
		return func(feed func([]byte) bool) {
			buffer := buffers.Get().(*[]byte)
			defer buffers.Put(buffer)
			for piece := range slices.Chunk(text, size) {
				*buffer = append((*buffer)[:0], piece...)
				if !feed(*buffer) {
					return
				}
				clear(*buffer)
			}
		}
	}
}

// InPlace gives the same pieces with no copy, which is the reader's cost and not the matcher's.
func InPlace(size int) Cutter {
	return func(text []byte) iter.Seq[[]byte] { return slices.Chunk(text, size) }
}

// A Streaming matcher is one for a mode with a Chunk.
type Streaming[Matcher any] interface {
	// CutBy returns the same matcher, with another way to cut its texts.
	CutBy(Cutter) Matcher
	// StreamsItself is false where our adapter keeps an overlap for it.
	StreamsItself() bool
}

// A StreamSearcher has its own way to make each search of a stream, and not just all.
type StreamSearcher[Match any] interface {
	// SearchStream returns the answer to contains or to a count, for which yield is nil.
	// It yields that of any other operation: for which, a match of each pattern with no offsets.
	SearchStream(op string, pieces iter.Seq[[]byte], yield func(Match) bool) (count int)
}

// A Resumer is a search for one pattern whose whole state is how much of that it has matched.
type Resumer interface {
	// Resume reads from an offset on, up to the end of a match or else of the piece. It
	// returns where it stopped, and what it had matched there, which it takes back unchanged.
	Resume(piece []byte, from, matched int) (end, nowMatched int)
}

// A Folder is a search for one pattern that folds all of Unicode, so its matches may be of other lengths.
type Folder interface{ FoldsUnicode() }
