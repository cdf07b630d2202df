package generate

import (
	"fmt"
	"strings"
	"unicode/utf8"
)

// Stored results carry the hashes of these texts, so the bytes that they make must never change.

func (s stream) oneOf(choices []string) string { return choices[s.below(len(choices))] }

func (s stream) between(least, most int) int { return least + s.below(most-least+1) }

// skewed favours low numbers, as letters and opcodes are far from equally common.
func (s stream) skewed(limit int) int { return s.below(1 + s.below(limit)) }

func (s stream) from(alphabet string, length int) []byte {
	made := make([]byte, length)
	for i := range made {
		made[i] = alphabet[s.below(len(alphabet))]
	}
	return made
}

const hexDigits = "0123456789abcdef"

var (
	levels   = strings.Fields("INFO INFO INFO INFO DEBUG DEBUG WARN ERROR")
	services = strings.Fields("gateway billing auth search scheduler storage mailer worker")
	nouns    = strings.Fields("user order session token cache queue socket disk index report invoice account image shard lease job")
	events   = strings.Fields("started finished accepted refreshed closed retried expired created updated skipped")
	prefixes = strings.Fields("/api/v1/ /api/v2/ /api/v2/internal/ /static/assets/build/ /shop/catalog/")
	statuses = strings.Fields("200 200 200 200 200 204 301 304 404 500")
	networks = strings.Fields("10.0 10.1 10.20 172.16 172.31 192.168 100.64")
)

func (s stream) appendTime(text []byte) []byte {
	return fmt.Appendf(text, "2026-03-%02dT%02d:%02d:%02d.%03dZ", s.between(1, 28), s.below(24), s.below(60), s.below(60), s.below(1000))
}

const longestKeyword = 24

// keyword is a made-up word, alone or joined to a noun that the log also uses.
func keyword(s stream) []byte {
	word := s.letters(s.between(5, 12))
	switch s.below(4) {
	case 0:
		return fmt.Appendf(nil, "%s_%s", s.oneOf(nouns), word)
	case 1:
		return fmt.Appendf(nil, "%s %s", word, s.oneOf(events))
	case 2:
		return []byte(strings.ToUpper(string(word)))
	}
	return word
}

func appendLogLine(s stream, text, item []byte) []byte {
	text = fmt.Appendf(s.appendTime(text), " %s %s[%d]: %s %s, %s", s.oneOf(levels), s.oneOf(services), s.below(32768), s.oneOf(nouns), s.oneOf(events), item)
	for range s.below(5) {
		text = fmt.Appendf(text, " %s_id=%d", s.oneOf(nouns), s.below(1_000_000))
	}
	return append(text, '\n')
}

func urlPath(s stream) []byte {
	path := fmt.Appendf(nil, "%s%ss/%d", s.oneOf(prefixes), s.oneOf(nouns), s.below(10_000_000))
	for range s.below(3) {
		path = fmt.Appendf(path, "/%ss", s.oneOf(nouns))
	}
	return path
}

func appendRequest(s stream, text, item []byte) []byte {
	text = s.appendTime(fmt.Appendf(text, "%s - - [", ipAddress(s)))
	return fmt.Appendf(text, "] \"GET %s HTTP/1.1\" %s %d\n", item, s.oneOf(statuses), s.skewed(50_000))
}

func ipAddress(s stream) []byte {
	if s.below(2) == 0 {
		return fmt.Appendf(nil, "%s.%d.%d", s.oneOf(networks), s.below(256), s.between(1, 254))
	}
	return fmt.Appendf(nil, "%d.%d.%d.%d", s.between(1, 223), s.below(256), s.below(256), s.between(1, 254))
}

func appendPacketLine(s stream, text, item []byte) []byte {
	return fmt.Appendf(s.appendTime(text), " ACCEPT TCP src=%s sport=%d dst=%s dport=%d len=%d\n",
		item, s.between(1024, 65535), ipAddress(s), s.skewed(1024), s.between(40, 1500))
}

// hexDigest is as long as MD5's, SHA-1's or SHA-256's.
func hexDigest(s stream) []byte { return s.from(hexDigits, []int{32, 40, 64}[s.below(3)]) }

func appendManifestLine(s stream, text, item []byte) []byte {
	return fmt.Appendf(text, "%s  lib/%s/%s.so.%d\n", item, s.oneOf(services), s.word(), s.below(10))
}

func uuid(s stream) []byte {
	id := s.from(hexDigits, 36)
	id[8], id[13], id[18], id[23] = '-', '-', '-', '-'
	id[14], id[19] = '4', "89ab"[s.below(4)]
	return id
}

func appendEvent(s stream, text, item []byte) []byte {
	text = s.appendTime(append(text, `{"time":"`...))
	return fmt.Appendf(text, `","event":"%s.%s","id":"%s","trace":"%s"}`+"\n", s.oneOf(nouns), s.oneOf(events), item, uuid(s))
}

// binaryByte is often zero or one of a few common bytes, as in machine code.
func (s stream) binaryByte() byte {
	const common = "\x00\x00\x00\x00\x48\x48\x89\x8b\xff\x24\x0f\x01\x4c\xe8\x44\x83"
	if s.below(2) == 0 {
		return common[s.below(len(common))]
	}
	return byte(s.below(256))
}

func signature(s stream) []byte {
	made := make([]byte, s.between(8, 32))
	for i := range made {
		made[i] = s.binaryByte()
	}
	return made
}

func appendBinary(s stream, text, item []byte) []byte {
	text = append(text, item...)
	for range s.below(200) {
		text = append(text, s.binaryByte())
	}
	if s.below(8) == 0 { // padding
		text = append(text, make([]byte, s.below(128))...)
	}
	return text
}

// bases are 40% C and G, as in many genomes.
const bases = "AAATTTCCGG"

func kMer(s stream) []byte { return s.from(bases, 31) }

func appendDNA(s stream, text, item []byte) []byte {
	return append(append(text, item...), s.from(bases, s.below(200))...)
}

// A script has so many letters from its first, and so many of them in a word.
type script struct{ first, letters, shortest, longest int }

var scripts = []script{
	{first: 'а', letters: 32, shortest: 4, longest: 12},
	{first: 'а', letters: 32, shortest: 4, longest: 12},
	{first: 'α', letters: 25, shortest: 4, longest: 11},
	{first: '一', letters: 3000, shortest: 2, longest: 4},
}

func foreignWord(s stream) (word []byte) {
	in := scripts[s.below(len(scripts))]
	for range s.between(in.shortest, in.longest) {
		word = utf8.AppendRune(word, rune(in.first+s.skewed(in.letters)))
	}
	return word
}

func appendSentence(s stream, text, item []byte) []byte {
	text = append(text, item...)
	for range s.between(3, 12) {
		text = append(append(text, ' '), foreignWord(s)...)
	}
	return append(text, ".\n"...)
}

func domainSuffix(s stream) []byte {
	return fmt.Appendf(nil, ".%s.%s", s.letters(s.between(4, 14)), s.oneOf([]string{"com", "com", "com", "net", "org", "io", "de", "co.uk"}))
}

func appendQuery(s stream, text, item []byte) []byte {
	return fmt.Appendf(s.appendTime(text), " query[%s] %s%s from %s\n",
		s.oneOf([]string{"A", "A", "AAAA", "HTTPS"}), s.oneOf([]string{"www", "api", "cdn", "static.eu", "mail"}), item, ipAddress(s))
}
