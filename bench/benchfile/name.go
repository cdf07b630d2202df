package benchfile

import (
	"fmt"
	"net/url"
	"regexp"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/needlebench/needlebench/internal/operation"
)

// A CaseID identifies a workload: its corpus, text size, longest pattern and pattern count.
type CaseID struct {
	Corpus  string
	N, M, K int
}

// A Name identifies a cell: one operation of one algorithm on one workload.
type Name struct {
	Op string // as --op spells it
	CaseID
	Algorithm string
}

// String returns the case's part of a benchmark name.
func (c CaseID) String() string {
	return fmt.Sprintf("corpus=%s/n=%d/m=%d/k=%d", escape(c.Corpus), c.N, c.M, c.K)
}

// Tools take a trailing -8 for GOMAXPROCS.
var procsSuffix = regexp.MustCompile(`-(\d+)$`)

// String returns the benchmark's name without the word Benchmark.
func (n Name) String() string {
	return fmt.Sprintf("%s/%s/alg=%s", operation.Named(n.Op).Benchmark, n.CaseID, procsSuffix.ReplaceAllString(escape(n.Algorithm), "%2D$1"))
}

// escape percent-encodes whatever would end or split a name.
func escape(name string) string {
	var out strings.Builder
	for name != "" {
		r, size := utf8.DecodeRuneInString(name)
		if r == utf8.RuneError || !unicode.IsPrint(r) || strings.ContainsRune(" %/=", r) {
			for _, b := range []byte(name[:size]) {
				fmt.Fprintf(&out, "%%%02X", b)
			}
		} else {
			out.WriteRune(r)
		}
		name = name[size:]
	}
	return out.String()
}

var namePattern = regexp.MustCompile(`^(\w+)/corpus=([^/]*)/n=(\d{1,12})/m=(\d{1,12})/k=(\d{1,12})/alg=([^/]*)$`)

// ParseName undoes Name.String. It drops the suffix that go test adds for GOMAXPROCS.
func ParseName(s string) (Name, bool) {
	parts := namePattern.FindStringSubmatch(procsSuffix.ReplaceAllString(s, ""))
	if parts == nil {
		return Name{}, false
	}
	name := Name{Op: operation.Where(func(row operation.Row) bool { return row.Benchmark == parts[1] }).Name}
	name.N, _ = strconv.Atoi(parts[3]) // the pattern admits only numbers that fit
	name.M, _ = strconv.Atoi(parts[4])
	name.K, _ = strconv.Atoi(parts[5])
	var corpusErr, algorithmErr error
	name.Corpus, corpusErr = url.PathUnescape(parts[2])
	name.Algorithm, algorithmErr = url.PathUnescape(parts[6])
	return name, name.Op != "" && corpusErr == nil && algorithmErr == nil
}
