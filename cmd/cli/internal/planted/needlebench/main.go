// This needlebench also holds the planted matchers, for the trials that the docs report.
package main

import (
	"github.com/needlebench/needlebench/cmd/cli"
	"github.com/needlebench/needlebench/cmd/cli/internal/planted"
)

func main() { cli.Main(planted.All()...) }
