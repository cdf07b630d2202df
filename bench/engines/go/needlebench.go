package main

// This file is needlebench's runner protocol, for Go. It needs only the standard library, so
// copy it beside a main that calls serveRequests. docs/engines.md describes the protocol.

import (
	"bufio"
	"fmt"
	"io"
	"os"
	"runtime"
	"strconv"
	"strings"
	"time"
)

// The harness holds the process's first thread on a quiet core, so main must stay on that thread.
func init() { runtime.LockOSThread() }

// A searchFunc puts the numbers of its result for one text.
type searchFunc func(text []byte, result *searchResult)

// A compileFunc builds a matcher for one operation. An error declines the job.
type compileFunc func(op string, patterns [][]byte, options []string) (searchFunc, error)

// A searchResult takes the numbers that a search gives.
type searchResult struct {
	sum     uint32
	listing []int // or nil, while it is timed
}

func (r *searchResult) put(number int) {
	r.sum += uint32(number)
	if r.listing != nil {
		r.listing = append(r.listing, number)
	}
}

// putMatch is for a runner that offers sets. Any other puts just a match's start.
func (r *searchResult) putMatch(pattern, start, end int) {
	r.sum += uint32(pattern + start + end)
	if r.listing != nil {
		r.listing = append(r.listing, pattern, start, end)
	}
}

type requestServer struct {
	requests *bufio.Reader
	replies  *bufio.Writer
	compile  compileFunc

	patterns, texts [][]byte
	textBlock       []byte // is used again, as garbage would set off a collection during the timing
	search          searchFunc
}

// serveRequests greets with the abilities, and answers requests until the input ends.
// What the runner prints goes to standard error.
func serveRequests(abilities string, compile compileFunc) {
	s := requestServer{requests: bufio.NewReader(os.Stdin), replies: bufio.NewWriter(os.Stdout), compile: compile}
	os.Stdin, os.Stdout = nil, os.Stderr
	fmt.Fprintln(s.replies, "@needlebench 1", abilities)
	for s.replies.Flush() == nil {
		line, err := s.requests.ReadString('\n')
		if err != nil {
			return
		}
		words := strings.Fields(line)
		s.handle(words[0], words[1:])
	}
}

func (s *requestServer) handle(request string, arguments []string) {
	defer func() {
		if cause := recover(); cause != nil {
			s.sendReason("@error", fmt.Sprint("panic: ", cause))
		}
	}()
	switch request {
	case "patterns":
		s.patterns, _ = s.readList(arguments, nil)
		s.send(nil)
	case "texts":
		s.texts, s.textBlock = s.readList(arguments, s.textBlock)
		s.send(nil)
	case "compile":
		s.timeCompiles(requestNumber(arguments[0]), arguments[1], arguments[2:])
	case "time":
		s.timeSearches(requestNumber(arguments[0]), requestNumber(arguments[1]))
	case "answer":
		result := searchResult{listing: []int{}}
		for _, text := range s.texts {
			result.listing = result.listing[:0]
			s.search(text, &result)
			s.send(result.listing)
		}
	default:
		s.sendReason("@error", "an unknown request")
	}
}

func requestNumber(word string) int {
	number, _ := strconv.Atoi(word) // the harness sends only numbers here
	return number
}

func (s *requestServer) send(numbers []int) {
	line := []byte("@ok")
	for _, number := range numbers {
		line = strconv.AppendInt(append(line, ' '), int64(number), 10)
	}
	s.replies.Write(append(line, '\n'))
}

func (s *requestServer) sendReason(mark, reason string) {
	fmt.Fprintln(s.replies, mark, strings.Join(strings.Fields(reason), " "))
}

// readList puts the items in the block, or in a new one if that is too small.
func (s *requestServer) readList(sizes []string, block []byte) (items [][]byte, used []byte) {
	total := 0
	for _, size := range sizes {
		total += requestNumber(size)
	}
	if total > len(block) {
		block = make([]byte, total)
	}
	if _, err := io.ReadFull(s.requests, block[:total]); err != nil {
		os.Exit(1)
	}
	items, start := make([][]byte, len(sizes)), 0
	for i, size := range sizes {
		end := start + requestNumber(size)
		items[i], start = block[start:end:end], end
	}
	return items, block
}

func (s *requestServer) timeCompiles(times int, op string, options []string) {
	var err error
	start := time.Now()
	for ; times > 0 && err == nil; times-- {
		s.search, err = s.compile(op, s.patterns, options)
	}
	elapsed := time.Since(start)
	if err != nil {
		s.sendReason("@unsupported", err.Error())
		return
	}
	s.send([]int{int(elapsed)})
}

func (s *requestServer) timeSearches(next, calls int) {
	search, texts, result := s.search, s.texts, new(searchResult)
	start := time.Now()
	for calls > 0 {
		batch := texts[next:]
		if len(batch) > calls {
			batch = batch[:calls]
		}
		for _, text := range batch {
			search(text, result)
		}
		next, calls = 0, calls-len(batch)
	}
	s.send([]int{int(time.Since(start)), int(result.sum)})
}
