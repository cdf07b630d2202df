module github.com/needlebench/needlebench/bench/engines/strcase

go 1.26.0

require (
	github.com/charlievieth/strcase v0.0.6
	github.com/needlebench/needlebench v0.0.0
)

require (
	github.com/klauspost/compress v1.20.5 // indirect
	github.com/pelletier/go-toml/v2 v2.4.3 // indirect
	github.com/ulikunitz/xz v0.5.17 // indirect
	golang.org/x/sys v0.50.0 // indirect
	golang.org/x/text v0.44.0 // indirect
)

replace github.com/needlebench/needlebench => ../../..
