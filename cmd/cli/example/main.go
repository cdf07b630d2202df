// This is needlebench with one more matcher. Copy it into your own module.
package main

import (
	"bytes"

	"github.com/needlebench/needlebench/algorithms"
	"github.com/needlebench/needlebench/cmd/cli"
)

func myIndex(text, pattern []byte) int { return bytes.Index(text, pattern) }

func main() { cli.Main(algorithms.FromIndex("mine", myIndex)) }
