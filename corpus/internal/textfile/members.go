package textfile

import (
	"bufio"
	"compress/bzip2"
	"compress/gzip"
	"io"
)

// members reads packed files that were joined, and passes over the zeros with
// which tapes and block devices pad them.
type members struct {
	input   *bufio.Reader
	open    func(*bufio.Reader) (io.Reader, error)
	current io.Reader
}

func newMembers(input *bufio.Reader, open func(*bufio.Reader) (io.Reader, error)) (io.Reader, error) {
	first, err := open(input)
	return &members{input: input, open: open, current: first}, err
}

func (m *members) Read(p []byte) (int, error) {
	for {
		n, err := m.current.Read(p)
		if err != io.EOF {
			return n, err
		}
		if n > 0 {
			return n, nil
		}

		if err := skipZeros(m.input); err != nil {
			return 0, err
		}
		next, err := m.open(m.input)
		if err != nil {
			return 0, err
		}
		m.current = next
	}
}

func skipZeros(input *bufio.Reader) error {
	for {
		b, err := input.ReadByte()
		if err != nil {
			return err
		}
		if b != 0 {
			return input.UnreadByte()
		}
	}
}

func gzipMember(input *bufio.Reader) (io.Reader, error) {
	member, err := gzip.NewReader(input)
	if err != nil {
		return nil, err
	}
	member.Multistream(false)
	return member, nil
}

// The bzip2 package cannot stop at a member's end. It reads two more bytes, and
// gives this error if they start no other.
const notAMember = bzip2.StructuralError("bad magic value in continuation file")

// A bzip2Reader ends where those two bytes are zeros, and supplies them at the input's end.
type bzip2Reader struct {
	decoder         io.Reader
	input           *bufio.Reader
	zeros, supplied int
	ended           bool
}

func bzip2Member(input *bufio.Reader) (io.Reader, error) {
	r := &bzip2Reader{input: input}
	r.decoder = bzip2.NewReader(bzip2Input{r})
	return r, nil
}

func (r *bzip2Reader) Read(p []byte) (n int, err error) {
	if !r.ended {
		n, err = r.decoder.Read(p)
		r.ended = err == notAMember && r.zeros >= 2
	}
	if r.ended {
		return n, io.EOF
	}
	return n, err
}

// The decoder takes a bzip2Input a byte at a time.
type bzip2Input struct{ *bzip2Reader }

func (r bzip2Input) ReadByte() (byte, error) {
	b, err := r.input.ReadByte()
	if err == io.EOF && r.supplied < 2 {
		r.supplied++
		err = nil
	}
	r.zeros++
	if b != 0 {
		r.zeros = 0
	}
	return b, err
}
