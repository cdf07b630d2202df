package generate

import "bytes"

// A job makes text and patterns that look like what people scan. Both are made
// of items, such as addresses. A few of the patterns are items of the text, and
// the rest are fresh, so matches are few and near misses are many.
type job struct {
	name    string
	longest int // of its items
	item    func(s stream) []byte
	// record appends a line, or another piece of text, that holds the item.
	record func(s stream, text, item []byte) []byte
	lines  bool // each line is a haystack
}

// write returns n bytes, and the items that are whole in them.
func (j job) write(s stream, n int) (text []byte, items [][]byte) {
	const longestRecord = 1 << 10
	text = make([]byte, 0, n+longestRecord)
	for len(text) < n {
		item := j.item(s)
		text = j.record(s, text, item)
		if len(text) <= n && len(items) < maxPlanted {
			items = append(items, item)
		}
	}
	return text[:n], items
}

const (
	// One pattern in so many occurs, but at least one does, and at most one for so many bytes.
	patternsPerPlanted, bytesPerPlanted = 10, 4 << 10
	maxPlanted                          = 1 << 16
)

func (j job) generate(p Params) (Input, error) {
	text, items := j.write(newStream(p.Seed, j.name), p.N)
	planted := min(len(items), max(1, min(p.K/patternsPerPlanted, p.N/bytesPerPlanted)))
	w := Input{Text: text, ByLines: j.lines}.withPatterns(p.Seed, func(seed uint64) [][]byte {
		random := newStream(seed, j.name+" patterns")
		patterns := make([][]byte, p.K)
		for i := range patterns {
			patterns[i] = j.item(random)
		}
		for range planted {
			patterns[random.below(p.K)] = bytes.Clone(items[random.below(len(items))])
		}
		return patterns
	})
	return w.withTexts(func(count int) ([]byte, error) {
		longer, _ := j.write(newStream(p.Seed, j.name), count*p.N)
		return longer, nil
	}), nil
}

// jobMaker returns the maker of the named job.
func jobMaker(name string) Maker {
	j := jobs[name]
	j.name = name
	return Maker{Make: j.generate, Length: func(int) int { return j.longest }}
}

var jobs = map[string]job{
	"log-keywords": {longest: longestKeyword, item: keyword, record: appendLogLine, lines: true},
	"urls":         {longest: 80, item: urlPath, record: appendRequest},
	"ip-addresses": {longest: 15, item: ipAddress, record: appendPacketLine},
	"hex-digests":  {longest: 64, item: hexDigest, record: appendManifestLine},
	"uuids":        {longest: 36, item: uuid, record: appendEvent},
	"signatures":   {longest: 32, item: signature, record: appendBinary},
	"k-mers":       {longest: 31, item: kMer, record: appendDNA},
	"utf8-words":   {longest: 24, item: foreignWord, record: appendSentence},
	"domains":      {longest: 24, item: domainSuffix, record: appendQuery},
}
