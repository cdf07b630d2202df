package textfile

import (
	"bufio"
	"bytes"
	"io"
	"regexp"
)

var (
	fastaName = regexp.MustCompile(`(?i)\.(fa|fas|fasta|fna|faa|ffn|frn)(\.\w+)?$`)
	// A list of words may start with > too, so small letters must be those of nucleotides.
	residues    = regexp.MustCompile(`^[A-Zacgturykmswbdhvn*. \t-]*$`)
	anyResidues = regexp.MustCompile(`^[A-Za-z*. \t-]*$`)
)

func isLineEnd(r rune) bool { return r == '\n' || r == '\r' }

// IsFASTA takes a file's name, and its start.
func IsFASTA(name string, head []byte) bool {
	head = bytes.TrimLeft(head[:min(len(head), peekSize)], " \t\r\n")
	if !bytes.HasPrefix(head, []byte(">")) {
		return false
	}
	sequence, hasSequence := residues, false
	if fastaName.MatchString(name) {
		sequence = anyResidues
	}
	for line := range bytes.FieldsFuncSeq(head, isLineEnd) {
		if line = bytes.TrimSpace(line); len(line) == 0 || line[0] == '>' || line[0] == ';' {
			continue
		}
		if !sequence.Match(line) || bytes.ContainsAny(line, " \t") && !fastaName.MatchString(name) {
			return false
		}
		hasSequence = true
	}
	return hasSequence
}

// A Record is one sequence of a FASTA file.
type Record struct {
	Line int // of its header, from 1
	End  int // of its sequence, among those of all
}

// CopySequences writes up to so many bytes of the records' sequences, end to end. It leaves out a record that has none.
func CopySequences(to io.Writer, from io.Reader, most int64) (records []Record, err error) {
	in, out := bufio.NewReader(from), bufio.NewWriter(to)
	line, header, size := 1, 0, 0
	for inRemark, previous := false, byte(0); int64(size) < most; {
		b, err := in.ReadByte()
		if err == io.EOF {
			break
		}
		if err != nil {
			return nil, err
		}
		switch {
		case b == '\n' && previous == '\r':
		case isLineEnd(rune(b)):
			line, inRemark = line+1, false
		case inRemark || b == ' ' || b == '\t':
		case b == '>':
			header, inRemark = line, true
		case b == ';':
			inRemark = true
		default:
			if records == nil || records[len(records)-1].Line != header {
				records = append(records, Record{Line: header})
			}
			out.WriteByte(b) // Flush has any error
			size++
			records[len(records)-1].End = size
		}
		previous = b
	}
	return records, out.Flush()
}
