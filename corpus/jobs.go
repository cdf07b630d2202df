package corpus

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

func (j job) family(about string) Family {
	return Family{Name: j.name, Kind: Job, About: "generated: " + about, generate: j.generate, length: func(int) int { return j.longest }}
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

func (j job) generate(p Params) (Workload, error) {
	text, items := j.write(newStream(p.Seed, j.name), p.N)
	planted := min(len(items), max(1, min(p.K/patternsPerPlanted, p.N/bytesPerPlanted)))
	w := Workload{Text: text}.withPatterns(p.Seed, func(seed uint64) [][]byte {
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
	if j.lines {
		return w.byLines(), nil
	}
	return w.withTexts(func(count int) ([]byte, error) {
		longer, _ := j.write(newStream(p.Seed, j.name), count*p.N)
		return longer, nil
	}), nil
}

func jobFamilies() []Family {
	return []Family{
		job{name: "log-keywords", longest: 24, item: keyword, record: appendLogLine, lines: true}.
			family("keywords in log lines, a line at a time: hurts searches with a high cost for each call"),
		job{name: "urls", longest: 80, item: urlPath, record: appendRequest}.
			family("paths with long shared prefixes in an access log: hurts filters on the first bytes"),
		job{name: "ip-addresses", longest: 15, item: ipAddress, record: appendPacketLine}.
			family("IP addresses in a firewall log: hurts byte filters, as digits are everywhere"),
		job{name: "hex-digests", longest: 64, item: hexDigest, record: appendManifestLine}.
			family("digests in a list of files: hurts byte filters, as sixteen letters rule out little"),
		job{name: "uuids", longest: 36, item: uuid, record: appendEvent}.
			family("UUIDs in JSON events: hurts filters, as every UUID has the same dashes"),
		job{name: "signatures", longest: 32, item: signature, record: appendBinary}.
			family("byte signatures in binary data: hurts tables with a column for each byte"),
		job{name: "k-mers", longest: 31, item: kMer, record: appendDNA}.
			family("k-mers in DNA: hurts skip tables and filters, as four letters rule out little"),
		job{name: "utf8-words", longest: 24, item: foreignWord, record: appendSentence}.
			family("Cyrillic, Greek and Chinese words: hurts first-byte scans, as a few lead bytes are everywhere"),
	}
}
