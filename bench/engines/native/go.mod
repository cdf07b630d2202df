module github.com/needlebench/needlebench/bench/engines/native

go 1.26.0

require github.com/needlebench/needlebench v0.0.0

require (
	github.com/BobuSumisu/aho-corasick v1.0.3 // indirect
	github.com/coregx/ahocorasick v0.3.1 // indirect
	github.com/klauspost/compress v1.20.5 // indirect
	github.com/pelletier/go-toml/v2 v2.4.3 // indirect
	github.com/petar-dambovaliev/aho-corasick v0.0.0-20250424160509-463d218d4745 // indirect
	github.com/ulikunitz/xz v0.5.17 // indirect
	golang.org/x/sys v0.50.0 // indirect
	golang.org/x/text v0.44.0 // indirect
)

replace github.com/needlebench/needlebench => ../../..
